//! Rows rewritten as knapsacks with whole weights, on which all later reasoning is exact.
//!
//! Every solution meets every side. The converse can fail where a row's numbers span more digits than a
//! float has, so a point counts only once the rows themselves have accepted it.

use std::cmp::Reverse;
use std::ops::Not;

use rtst_core::{Row, tolerance};

use super::step::common_step;

/// What the weights of a row with no common step add up to. Their sums are still exact as floats.
const RESOLUTION: f64 = (1_u64 << 51) as f64;

/// The statement that an item is taken, or that it is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal(u32);

impl Literal {
    pub(super) fn new(item: usize, takes: bool) -> Self {
        Self(2 * item as u32 + u32::from(takes))
    }

    pub(super) fn item(self) -> usize {
        self.index() / 2
    }

    pub(super) fn takes(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its number among all literals.
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// How true it is where the items have these `shares`.
    pub(super) fn share(self, shares: &[f64]) -> f64 {
        if self.takes() { shares[self.item()] } else { 1.0 - shares[self.item()] }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The weights of the true literals add up to at most the capacity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    /// Positive weights, the heaviest first.
    pub(super) terms: Vec<(Literal, i64)>,
    pub(super) capacity: i64,
}

impl Side {
    pub(super) fn new(mut terms: Vec<(Literal, i64)>, capacity: i64) -> Self {
        terms.retain(|term| term.1 > 0);
        terms.sort_unstable_by_key(|&(literal, weight)| (Reverse(weight), literal));
        Self { terms, capacity }
    }

    /// The sides of `row` that some 0-1 point fails.
    pub(super) fn all_of(row: &Row) -> impl Iterator<Item = Self> {
        let (lower, upper) = row.range();
        let merged = row.merged();
        // Terms of one item that cancel widen the row's tolerance, though they leave no coefficient.
        let size = |row: &Row| row.terms.iter().map(|term| term.1.abs()).sum::<f64>();
        let cancelled = if merged.terms.len() < row.terms.len() {
            slack((size(row) - size(&merged)).max(0.0))
        } else {
            0.0
        };
        let ends = [(1.0, upper), (-1.0, -lower)].into_iter().filter(|end| end.1.is_finite());
        ends.filter_map(move |(sign, most)| {
            let terms = merged.terms.iter().map(|&(item, a)| (item, sign * a)).collect();
            Self::at_most(terms, most + cancelled).tightened()
        })
    }

    pub(super) fn heaviest(&self) -> i64 {
        self.terms.first().map_or(1, |term| term.1)
    }

    pub(super) fn total(&self) -> i64 {
        self.terms.iter().map(|term| term.1).sum()
    }

    fn at_most(mut terms: Vec<(usize, f64)>, most: f64) -> Self {
        clip(&mut terms, most);
        let size: f64 = terms.iter().map(|term| term.1.abs()).sum();
        if size == 0.0 || most.abs() > 2.0 * size {
            return Self::new(Vec::new(), if most < 0.0 { -1 } else { 0 });
        }
        let step = common_step(terms.iter().map(|term| term.1));
        let (weights, capacity): (Vec<f64>, f64) = match step {
            Some(step) => {
                let weights = terms.iter().map(|term| (term.1 / step).round());
                (weights.collect(), (most + slack(size)) / step)
            }
            None => {
                // Rounding each coefficient down, after its part of the tolerance, loses no solution.
                let lowered = |a: f64| (a - tolerance::ROUNDING * a.abs()) / size * RESOLUTION;
                let most = (most + tolerance::FEASIBILITY * size.min(1.0)) / size * RESOLUTION;
                let weights = terms.iter().map(|term| lowered(term.1).floor());
                (weights.collect(), most + terms.len() as f64 + 2.0)
            }
        };
        let freed: i64 = weights.iter().map(|&weight| (-weight as i64).max(0)).sum();
        let literal = |(&(item, _), &weight): (&(usize, f64), &f64)| {
            (Literal::new(item, weight > 0.0), weight.abs() as i64)
        };
        Self::new(
            terms.iter().zip(&weights).map(literal).collect(),
            capacity.floor() as i64 + freed,
        )
    }

    /// No literal needs to weigh more than all together exceed the capacity by.
    fn tightened(mut self) -> Option<Self> {
        let excess = Some(self.total() - self.capacity).filter(|&excess| excess > 0)?;
        self.terms.iter_mut().for_each(|term| term.1 = term.1.min(excess));
        let capacity = self.total() - excess;
        Some(Self::new(self.terms, capacity))
    }
}

/// A little more than [`Row::holds`] forgives in a sum of this `size`.
fn slack(size: f64) -> f64 {
    tolerance::FEASIBILITY * size.min(1.0) + 2.0 * tolerance::ROUNDING * size
}

/// Shrinks each coefficient that settles `terms ≤ most` alone, so that it does not drown the others.
fn clip(terms: &mut [(usize, f64)], most: f64) {
    let sum = |terms: &[(usize, f64)], sign: f64| -> f64 {
        terms.iter().map(|term| (sign * term.1).max(0.0)).sum()
    };
    let too_much = 2.0 * (most.abs() + sum(terms, -1.0));
    terms
        .iter_mut()
        .for_each(|term| term.1 = if too_much > 0.0 { term.1.min(too_much) } else { 1.0 });
    let enough = 2.0 * (most.abs() + sum(terms, 1.0));
    terms.iter_mut().for_each(|term| term.1 = term.1.max(-enough));
}
