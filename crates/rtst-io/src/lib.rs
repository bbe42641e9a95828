#![doc = include_str!("../README.md")]

mod assemble;
mod dimacs;
mod document;
mod draft;
mod error;
mod fingerprint;
mod json;
pub mod limits;
mod lines;
mod model;
mod names;
mod plan_table;
mod read;
mod recipe;
mod source;
mod table;
mod tntp;
mod view;

pub use document::Document;
pub use error::{BadFile, Error};
pub use fingerprint::fingerprint;
pub use json::{
    INSTANCE_SCHEMA, RESULT_SCHEMA, StoredPlan, read_plan, write_instance, write_json,
    write_result, write_stopped,
};
pub use model::{NamedModel, find_conflict, write_lp, write_mps};
pub use names::find_items;
pub use plan_table::{write_dated_table, write_plan_table, write_price_table};
pub use read::{read, read_instance};
pub use recipe::{Format, Goal, Recipe, SetChoice};
pub use source::{Source, extension};
pub use table::{Decimal, Dialect, Prices, Totals, read_prices};
