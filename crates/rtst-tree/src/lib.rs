#![doc = include_str!("../README.md")]

mod exact;
mod graph;
mod greedy;
mod kruskal;
mod loads;
mod mixture;
mod problem;
mod subtours;

pub use exact::{evaluate, solve};
pub use graph::SpanningTree;
pub use {rtst_core, rtst_uncertainty};
