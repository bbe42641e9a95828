//! Robust two-stage spanning trees.

mod kruskal;
mod mixture;
mod problem;
mod subtours;

pub use problem::SpanningTree;
