//! Instances, results, tables, networks and models of rtst as files.

mod document;
mod error;
mod fingerprint;
mod json;
pub mod limits;
mod names;
mod plan_table;
mod source;
mod view;

pub use document::Document;
pub use error::{BadFile, Error};
pub use fingerprint::fingerprint;
pub use json::{StoredPlan, read_plan, write_instance, write_json, write_result};
pub use names::find_items;
pub use plan_table::{write_plan_table, write_price_table};
pub use source::{Source, extension};

/// Reads an instance in the format `rtst/1`. The context's solver checks a general polytope.
pub fn read_instance(source: Source, context: &rtst_core::Context) -> Result<Document, Error> {
    let file = source.name().to_owned();
    let text = source.into_text(None, &mut Vec::new()).map_err(|fault| fault.in_file(&file))?;
    json::read_instance(&file, text, context)
}
