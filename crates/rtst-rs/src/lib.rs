//! Robust two-stage representatives selection: one item of each group.

mod exact;
mod priced;
mod problem;
mod sweep;

pub use exact::{evaluate, solve};
pub use problem::Representatives;
