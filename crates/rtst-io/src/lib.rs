#![doc = include_str!("../README.md")]

mod assemble;
mod dialect;
mod dimacs;
mod document;
mod draft;
mod error;
mod findings;
mod fingerprint;
mod frame;
mod grid;
mod json;
mod later_prices;
mod limit_rule;
pub mod limits;
mod lines;
mod model;
mod names;
mod origin;
mod plan_table;
mod pricing;
mod read;
mod recipe;
mod ruled_out;
mod source;
mod table;
mod tntp;
mod view;

pub use dialect::{DateOrder, Decimal, Dialect, Totals};
pub use document::Document;
pub use error::{BadFile, Error};
pub use findings::{Cover, Figure, Findings, Tally};
pub use fingerprint::fingerprint;
pub use frame::{Datum, Frame};
pub use json::{
    INSTANCE_SCHEMA, RESULT_SCHEMA, StoredPlan, program_schema, read_plan, write_instance,
    write_json, write_result, write_stopped,
};
pub use later_prices::read_prices;
pub use limit_rule::LimitRule;
pub use model::{NamedModel, find_conflict, write_lp, write_mps};
pub use names::find_items;
pub use origin::{Origin, Reopened, Snapshot};
pub use plan_table::{write_dated_table, write_plan_table, write_price_table};
pub use read::{read, read_instance};
pub use recipe::{Format, Goal, Recipe, SetChoice};
pub use ruled_out::ruled_out;
pub use source::{Source, extension};
pub use table::{ItemTable, Prices};
