//! Robust two-stage spanning trees.

mod exact;
mod greedy;
mod kruskal;
mod loads;
mod mixture;
mod problem;
mod subtours;

pub use exact::{evaluate, solve};
pub use problem::SpanningTree;
