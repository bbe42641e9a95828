//! The formats `rtst/1`, `rtst-program/1` and `rtst-result/1`.

mod fields;
mod layout;
mod parse;
mod program;
mod read;
mod result;
mod stored;
mod write;

pub use layout::write_json;
pub(crate) use parse::Content;
pub(crate) use program::{is_program, read_program};
pub use program::{program_schema, write_instance};
pub(crate) use read::read_instance;
pub use result::{write_result, write_stopped};
pub use stored::{StoredPlan, read_plan};

/// The JSON Schema of `rtst/1`.
pub const INSTANCE_SCHEMA: &str = include_str!("../../schemas/instance.schema.json");

/// The JSON Schema of `rtst-result/1`.
pub const RESULT_SCHEMA: &str = include_str!("../../schemas/result.schema.json");

const INSTANCE_FORMAT: &str = "rtst/1";
const PROGRAM_FORMAT: &str = "rtst-program/1";
const RESULT_FORMAT: &str = "rtst-result/1";
