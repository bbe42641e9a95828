//! The model of robust two-stage combinatorial optimization, and the traits that its parts meet at.
//!
//! An [`Instance`] joins a [`Problem`] (what must be bought in the end), the prices now, and an
//! [`UncertaintySet`] (what prices may be later). A method answers with an [`Outcome`], whose
//! [`Plan`] carries a proof of its own value that [`verify`] checks.
//!
//! Items are numbered from 0. A set of items is a list of their numbers, ascending.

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
