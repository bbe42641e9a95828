//! What the checks share: their verdict, comparisons and random inputs.

use crate::model::Model;
use crate::{Context, Halt, dot, tolerance};

/// How many inputs each promise is tried on.
pub(super) const TRIALS: usize = 24;

/// Why a check did not pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// A method broke its promise.
    #[error("`{method}` {fault}")]
    Broken {
        /// The trait's method.
        method: &'static str,
        /// What it did, and on which input.
        fault: String,
    },
    /// The check could not be finished.
    #[error(transparent)]
    Halted(#[from] Halt),
}

pub(super) fn require(
    holds: bool,
    method: &'static str,
    fault: impl FnOnce() -> String,
) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(Violation::Broken { method, fault: fault() }) }
}

/// Whether `a` is at most `b`, but for rounding in numbers of this `size`.
pub(super) fn at_most(a: f64, b: f64, size: f64) -> bool {
    a <= b + tolerance::VALUE * size
}

pub(super) fn agree(a: f64, b: f64, size: f64) -> bool {
    at_most(a, b, size) && at_most(b, a, size)
}

/// The optimum of `model`, or infinity if it has none.
pub(super) fn optimum(model: &Model, context: &Context) -> Result<f64, Halt> {
    let costs: Vec<f64> = model.columns().iter().map(|column| column.cost).collect();
    Ok(context.solve_fully(model)?.values.map_or(f64::INFINITY, |values| dot(&costs, &values)))
}

/// A linear congruential generator, which spares every user of this crate a dependency.
pub(super) struct Draws(pub(super) u64);

impl Draws {
    /// A number from 0 up to 1.
    pub(super) fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Numbers from 0 to 1, many of which are 0, ½ or 1.
    pub(super) fn with_ties(&mut self, count: usize) -> Vec<f64> {
        let mut draw = |_| match self.unit() {
            kind if kind < 0.5 => (6.0 * kind).floor() / 2.0,
            _ => self.unit(),
        };
        (0..count).map(&mut draw).collect()
    }
}
