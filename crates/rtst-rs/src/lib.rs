//! Robust two-stage representatives selection: one item of each group.

mod problem;

pub use problem::Representatives;
