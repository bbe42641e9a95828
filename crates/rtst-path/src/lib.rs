//! Robust two-stage shortest paths.

mod flow;
mod network;
mod problem;
mod routes;
mod simple;
mod surcharge;

pub use problem::ShortestPath;
