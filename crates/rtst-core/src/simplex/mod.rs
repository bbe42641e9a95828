//! A dual simplex method for the small LPs of a search, which start from a neighbour's basis.
//!
//! It lies in this crate because a polytope needs LPs to check itself. It serves the sibling crates, and
//! is outside the promise of compatibility.
//!
//! Every variable has two finite bounds. Any basis can then be made dual feasible by moving
//! variables to their other bound, so there is no first phase, and a basis survives changed
//! coefficients and added or dropped rows and columns. The method prices by steepest edge, and its
//! ratio test flips bounds (Koberstein, "The dual simplex method: techniques for a fast and stable
//! implementation", 2005). Setting up an LP costs about as much as ten pivots.
//!
//! It expects costs and coefficients near 1. Nothing relies on it being right: callers recompute
//! their bounds from its duals, and check its ray where it finds no point.

mod basis;
mod certificate;
mod eliminate;
mod factor;
mod lp;
mod pivot;
mod ratio;
mod solve;
mod sparse;
mod state;
mod triangle;

pub use lp::{Lp, Place};
pub use solve::Ending;
pub use state::Simplex;
