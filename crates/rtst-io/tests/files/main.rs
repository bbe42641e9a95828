//! Every format, as it is written well and badly.

mod damage;
mod devices;
mod histories;
mod instances;
mod meanings;
mod model_dialects;
mod models;
mod network_dialects;
mod networks;
mod parsers;
mod prices;
mod programs;
mod round_trips;
mod ruled_out;
mod support;
mod table_dialects;
mod tables;
mod tenders;
mod workbooks;
