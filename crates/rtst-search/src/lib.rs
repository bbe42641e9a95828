#![doc = include_str!("../README.md")]

mod bounds;
mod bracket;
mod choice;
mod compat;
mod completions;
mod conflict;
mod decisions;
mod driver;
mod evaluate;
pub mod fptas;
mod heuristics;
mod incumbent;
mod job;
mod lp;
mod meter;
mod packed;
mod presolve;
mod prover;
mod region;
mod run;
mod select;
mod sync;
#[cfg(test)]
mod tests;
mod tree;

pub use choice::{Choice, bought};
#[doc(hidden)]
#[allow(deprecated)]
pub use compat::*;
#[doc(hidden)]
pub use driver::conclude;
pub use driver::solve;
pub use evaluate::evaluate;
pub use lp::game::{Equilibrium, Game};
pub use run::{Evaluator, Opening, Run, evaluate_by, whole_shares, worst_cost};

/// What the problems' crates implement to get the engine's fast paths. It is outside the promise of
/// compatibility.
// It is not hidden: `cargo-semver-checks` would then count the released traits in it as sealed.
pub mod fast {
    pub use crate::bounds::price_boxes::{
        Bases, Boxed, CostSegments, FastPath, Filling, Matroid, Pricing, Reply, Request, Segment,
        Separable, Tangent,
    };
}
