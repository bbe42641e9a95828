//! Every format, as it is written well and badly.

mod damage;
mod devices;
mod instances;
mod model_dialects;
mod models;
mod network_dialects;
mod networks;
mod parsers;
mod prices;
mod round_trips;
mod support;
mod tables;
mod workbooks;
