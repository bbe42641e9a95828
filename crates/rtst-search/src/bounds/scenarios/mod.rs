//! Bounds under a finite list of scenarios, where each has a completion of its own.
//!
//! ```text
//! minimize  quotes·now + t   subject to   t ≥ the cheapest completion of `now` in scenario s, for each s
//! ```
//!
//! The adversary may not mix here, so no single mixture of completions will do (Goerigk, Kasperski and
//! Zieliński, Theorem 1). A `master` LP over the first stage bounds t by `extensive` copies of the problem or
//! by `benders` cuts. A problem with no rows is bounded by `wait_and_see`.

mod benders;
mod blocks;
mod extensive;
mod master;
mod wait_and_see;

pub(crate) use benders::Benders;
pub(crate) use blocks::under_each;
pub(crate) use extensive::Extensive;
pub(crate) use master::Master;
pub(crate) use wait_and_see::WaitAndSee;
