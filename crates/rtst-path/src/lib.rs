//! Robust two-stage shortest paths.

mod capped;
mod flow;
mod network;
mod problem;
mod routes;
mod simple;
mod surcharge;

pub use capped::{acyclic_route, fptas};
pub use problem::ShortestPath;
pub use rtst_search::fptas::Grid;
