#![doc = include_str!("../README.md")]

mod kind;
mod prices;
mod problems;
mod programs;
mod random;
mod recipe;
mod sets;
pub mod worst_case;

pub use kind::{ProblemKind, ProgramKind, SetKind};
pub use programs::ProgramRecipe;
pub use recipe::Recipe;
