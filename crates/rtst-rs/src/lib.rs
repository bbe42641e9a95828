#![doc = include_str!("../README.md")]

mod capped;
mod exact;
mod priced;
mod problem;
mod rounding;
mod sweep;
mod waiting;

pub use capped::fptas;
pub use exact::{evaluate, solve};
pub use problem::Representatives;
pub use rounding::round;
pub use rtst_search::fptas::Grid;
pub use {rtst_core, rtst_uncertainty};
