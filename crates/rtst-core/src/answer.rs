//! What an LP, MIP or cone solver returns.

use crate::Stop;

/// Why a [`Solver`](crate::Solver) returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Termination {
    /// The values are optimal within the gap.
    Optimal,
    /// No point meets the constraints.
    Infeasible,
    /// The objective falls without end.
    Unbounded,
    /// The context asked for a stop.
    Stopped(Stop),
}

/// What a [`Solver`](crate::Solver) found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// Why it returned.
    pub termination: Termination,
    /// The best point, by [`Var::index`](crate::model::Var::index), if there is one.
    pub values: Option<Vec<f64>>,
    /// For an optimal model without integers, the rate at which the optimum grows with each
    /// constraint's binding side. Otherwise empty.
    pub duals: Vec<f64>,
    /// A lower bound on the optimum, or minus infinity.
    pub bound: f64,
}

impl Answer {
    /// An answer with no point, duals or bound.
    pub fn new(termination: Termination) -> Self {
        Self { termination, values: None, duals: Vec::new(), bound: f64::NEG_INFINITY }
    }
}
