#![doc = include_str!("../README.md")]

mod dice;
mod kind;
mod prices;
mod problems;
mod recipe;
mod sets;
pub mod worst_case;

pub use kind::{ProblemKind, SetKind};
pub use recipe::Recipe;
