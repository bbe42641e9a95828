//! Every format, as it is written well and badly.

mod damage;
mod instances;
mod models;
mod networks;
mod parsers;
mod prices;
mod round_trips;
mod support;
mod tables;
mod workbooks;
