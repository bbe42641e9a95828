//! Every tolerance that decides an answer. Each is relative to the quantity that it judges.

/// The gap to which exact methods search unless told otherwise.
pub const DEFAULT_GAP: f64 = 1e-4;

/// The least gap that a search tries to prove. A smaller request is raised to it.
pub const LEAST_GAP: f64 = 1e-8;

/// How far apart the two sides of a plan's proof may lie when the plan is made.
pub const VALUE: f64 = 1e-6;

/// How close an evaluation tries to bring the two sides of its proof.
pub const EVALUATION: f64 = 1e-9;

/// How far a claimed value may lie from either side of its proof when it is verified.
pub const VERIFICATION: f64 = 1e-5;

/// How far a scenario may lie outside its set.
pub const MEMBERSHIP: f64 = 1e-7;

/// How far a row may be violated, against the size of its terms, and shares miss their total.
pub const FEASIBILITY: f64 = 1e-9;

/// How far a share may lie from 0 or 1 and count as whole.
pub const INTEGRALITY: f64 = 1e-7;

/// Where costs of both signs cancel, a total below this part of the median cost is judged as if it were
/// that large.
pub const NEAR_ZERO: f64 = 1e-2;

/// What floating-point arithmetic alone can add to a long sum.
pub const ROUNDING: f64 = 1e-12;

/// What counts as zero in a sum of multiples of `numbers`: a billionth of the least that is not zero.
pub fn negligible(numbers: impl IntoIterator<Item = f64>) -> f64 {
    let sizes = numbers.into_iter().filter(|number| number.is_normal()).map(f64::abs);
    FEASIBILITY * sizes.reduce(f64::min).unwrap_or(0.0)
}
