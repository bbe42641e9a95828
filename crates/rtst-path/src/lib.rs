#![doc = include_str!("../README.md")]

mod capped;
mod cycles;
mod exact;
mod flow;
mod network;
mod problem;
mod reduced_costs;
mod routes;
mod simple;

pub use capped::{acyclic_route, fptas};
pub use exact::{evaluate, solve};
pub use problem::ShortestPath;
pub use rtst_search::fptas::Grid;
pub use {rtst_core, rtst_uncertainty};
