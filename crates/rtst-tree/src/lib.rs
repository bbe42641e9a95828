//! Robust two-stage spanning trees.

mod kruskal;
mod problem;
mod subtours;

pub use problem::SpanningTree;
