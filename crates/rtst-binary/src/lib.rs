#![doc = include_str!("../README.md")]

mod exact;
mod oracle;
mod problem;
mod program;

pub use exact::{evaluate, solve};
pub use problem::BinaryProgram;
pub use program::{Assignment, Direction, Program, ProgramOutcome, ProgramParts};
pub use {rtst_core, rtst_uncertainty};
