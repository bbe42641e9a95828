#![doc = include_str!("../README.md")]

mod capped;
mod exact;
mod fill;
mod greedy;
mod problem;
mod rounding;

pub use capped::fptas;
pub use exact::{evaluate, solve};
pub use problem::Selection;
pub use rounding::round;
pub use rtst_search::fptas::Grid;
pub use {rtst_core, rtst_uncertainty};
