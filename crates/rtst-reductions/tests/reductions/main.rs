//! The reductions, from outside the crate.

mod brute_force;
mod optima;
mod refusals;
mod snapshots;

use rtst_core::Context;

fn with_solver() -> Context {
    Context::new().with_solver(rtst_mip::Native)
}
