#![doc = include_str!("../README.md")]

pub mod check;
pub mod conformance;
mod context;
mod error;
mod instance;
pub mod model;
mod outcome;
mod plan;
mod problem;
mod proof;
mod row;
mod set;
mod solver;
mod stages;
pub mod tolerance;

pub use context::{Cancel, Context, Progress};
pub use error::{Error, Halt, Invalid, Stop};
pub use instance::Instance;
pub use outcome::{Outcome, Status};
pub use plan::{Completions, Plan, Recourse, Weighted};
pub use problem::{Estimate, Problem, Structure};
pub use proof::{Rejection, Verdict, verify};
pub use row::{Row, Sense};
pub use set::{Scenario, UncertaintySet, Worst};
pub use solver::{Answer, Solver, Termination};
pub use stages::{Purchase, all_now, all_now_in_time, cost_of, dot, incremental, two_stage};
