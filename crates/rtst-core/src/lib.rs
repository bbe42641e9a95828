#![doc = include_str!("../README.md")]

mod answer;
pub mod check;
mod compat;
pub mod conformance;
mod context;
mod error;
mod exposure;
mod instance;
mod limit;
mod linear;
pub mod model;
mod outcome;
mod plan;
mod problem;
mod proof;
mod row;
mod scenario;
mod set;
#[doc(hidden)]
pub mod simplex;
mod stages;
mod statistics;
mod sums;
pub mod tolerance;

pub use answer::{Answer, Termination};
pub use context::{Cancel, Context, Progress, Solver};
pub use error::{Error, Halt, Invalid, Stop};
pub use exposure::Exposure;
pub use instance::Instance;
pub use limit::Limit;
pub use outcome::{Outcome, Status};
pub use plan::{Completions, Plan, Recourse, Weighted};
pub use problem::{Estimate, Problem, Structure};
pub use proof::{Rejection, Verdict, verify};
pub use row::{Row, Sense};
pub use scenario::Scenario;
pub use set::{UncertaintySet, Worst};
pub use stages::{Purchase, all_now, all_now_in_time, incremental, two_stage};
pub use statistics::Statistics;
pub use sums::{cost_of, dot};
