//! Robust two-stage selection of p items out of n.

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
