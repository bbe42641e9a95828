//! Robust two-stage selection of p items out of n.

mod exact;
mod fill;
mod priced;
mod problem;

pub use exact::{evaluate, solve};
pub use problem::Selection;
