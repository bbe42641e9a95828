#![doc = include_str!("../README.md")]

mod oracle;
mod problem;
mod program;

pub use problem::BinaryProgram;
pub use program::{Assignment, Direction, Program, ProgramOutcome, ProgramParts};
