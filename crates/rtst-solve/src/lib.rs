#![doc = include_str!("../README.md")]

mod bases;
mod enumerate;
mod models;
pub mod needs;
mod scenario;
mod search;

pub use bases::bases;
pub use enumerate::enumerate;
pub use models::{
    CompactModel, Relaxation, compact, generation, linearize, min_max, relaxation, rounding,
};
pub use scenario::scenario;
pub use search::{evaluate, search};
