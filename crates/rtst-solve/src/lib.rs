#![doc = include_str!("../README.md")]

mod bases;
mod compat;
mod conditions;
mod enumerate;
mod models;
pub mod needs;
mod scenario;

pub use bases::bases;
#[doc(hidden)]
#[allow(deprecated)]
pub use compat::*;
pub use enumerate::enumerate;
pub use models::{
    CompactModel, Relaxation, compact, generation, linearize, min_max, relaxation, rounding,
};
pub use scenario::scenario;
