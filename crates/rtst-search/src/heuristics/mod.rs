//! Ways to find plans. Each offers the incumbent what it finds, and none bears on a bound.

mod diving;
mod exchanges;
mod filling;
pub(crate) mod first;
mod rounding;
mod schedule;

pub(crate) use schedule::Heuristics;
