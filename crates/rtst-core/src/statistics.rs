//! What a search did.

/// The work behind an [`Outcome`](crate::Outcome). On one thread it is the same on every run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The bound that proved the most, by the name that it has in the docs.
    pub bound: String,
    /// Every bound that ran, in the order of their starts.
    pub bounds_tried: Vec<String>,
    /// The nodes of the branch and bound, over all bounds.
    pub nodes: u64,
    /// The problems at known prices that were solved.
    pub deterministic_solves: u64,
    /// The pivots of the simplex method.
    pub pivots: u64,
    /// Each numerical failure that made one bound give way to another.
    pub failures: Vec<String>,
}
