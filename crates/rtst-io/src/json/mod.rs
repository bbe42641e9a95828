//! The formats `rtst/1` and `rtst-result/1`.

mod fields;
mod layout;
mod parse;
mod read;
mod result;
mod write;

pub use layout::write_json;
pub(crate) use read::read_instance;
pub use result::{StoredPlan, read_plan, write_result};
pub use write::write_instance;

const INSTANCE_FORMAT: &str = "rtst/1";
const RESULT_FORMAT: &str = "rtst-result/1";
