//! Robust two-stage selection of p items out of n.

mod problem;

pub use problem::Selection;
