//! Checks that an implementation of [`Problem`](crate::Problem) or
//! [`UncertaintySet`](crate::UncertaintySet) keeps the promises on which the methods rely.
//!
//! rtst's own problems and sets pass these checks. Run them in a test on small examples of yours,
//! with a context that has a solver. They draw the same inputs on every run.

mod problem;
mod query;
mod set;
mod structure;
mod support;

pub use problem::{MOST_ITEMS, check_problem};
pub use set::check_set;
pub use support::Violation;
