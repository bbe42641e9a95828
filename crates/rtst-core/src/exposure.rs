//! How the items' later costs follow from the factors that a set describes.

use crate::{Invalid, Scenario, check};

/// A sparse matrix with a row for each item and a column for each factor. An item's later cost is its
/// offset plus the sum of weight × factor.
#[derive(Clone, Debug, PartialEq)]
pub struct Exposure {
    factors: usize,
    /// `weights[starts[item]..starts[item + 1]]` are the item's factors, ascending, with their weights.
    starts: Vec<usize>,
    weights: Vec<(usize, f64)>,
    /// Empty where all are zero.
    offsets: Vec<f64>,
}

impl Exposure {
    /// The matrix of `(item, factor, weight)` triples. The weights of a pair that occurs twice add up.
    pub fn new(
        items: usize,
        factors: usize,
        triples: &[(usize, usize, f64)],
    ) -> Result<Self, Invalid> {
        check::size("exposure", items, check::MAX_ITEMS)?;
        for (at, &(item, factor, weight)) in triples.iter().enumerate() {
            let place = || format!("exposure[{at}]");
            check::index(place, "item", item, items)?;
            check::index(place, "factor", factor, factors)?;
            check::number(place, weight).map_err(|invalid| invalid.for_item(item))?;
        }
        let mut sorted = triples.to_vec();
        sorted.sort_by_key(|&(item, factor, _)| (item, factor));
        let (mut starts, mut weights) = (vec![0; items + 1], Vec::with_capacity(sorted.len()));
        for same in sorted.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            starts[same[0].0 + 1] += 1;
            weights.push((same[0].1, same.iter().map(|triple| triple.2).sum()));
        }
        (0..items).for_each(|item| starts[item + 1] += starts[item]);
        Ok(Self { factors, starts, weights, offsets: Vec::new() })
    }

    /// Gives each item a part of its later cost that no factor moves.
    pub fn with_offsets(self, offsets: Vec<f64>) -> Result<Self, Invalid> {
        check::numbers("costs", &offsets, self.items())?;
        Ok(Self { offsets, ..self })
    }

    /// The number of items.
    pub fn items(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of factors.
    pub fn factors(&self) -> usize {
        self.factors
    }

    /// An item's factors, ascending, with its weight in each.
    #[inline]
    pub fn of(&self, item: usize) -> &[(usize, f64)] {
        &self.weights[self.starts[item]..self.starts[item + 1]]
    }

    /// The part of an item's later cost that no factor moves.
    #[inline]
    pub fn offset(&self, item: usize) -> f64 {
        self.offsets.get(item).copied().unwrap_or(0.0)
    }

    /// Every `(item, factor, weight)`, by item and then by factor.
    pub fn triples(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.items()).flat_map(|item| self.of(item).iter().map(move |&(f, w)| (item, f, w)))
    }

    /// An item's later cost where the factors have these `values`.
    #[inline]
    pub fn cost(&self, item: usize, values: &[f64]) -> f64 {
        self.of(item).iter().fold(self.offset(item), |sum, &(f, weight)| sum + weight * values[f])
    }

    /// Each item's later cost where the factors have these `values`.
    pub fn costs(&self, values: &[f64]) -> Vec<f64> {
        (0..self.items()).map(|item| self.cost(item, values)).collect()
    }

    /// The items' scenario at a `point` of the factors' set.
    pub fn scenario(&self, point: Scenario) -> Scenario {
        Scenario::new(self.costs(&point.costs), [point.costs, point.coordinates].concat())
    }

    /// How much of each factor the items' `shares` buy.
    pub fn amounts(&self, shares: &[f64]) -> Vec<f64> {
        let mut amounts = vec![0.0; self.factors];
        for (item, &share) in shares.iter().enumerate().filter(|&(_, &share)| share != 0.0) {
            self.of(item).iter().for_each(|&(factor, weight)| amounts[factor] += weight * share);
        }
        amounts
    }

    /// Whether an item's later cost can be negative although no factor is.
    pub fn is_signed(&self) -> bool {
        self.weights.iter().map(|entry| &entry.1).chain(&self.offsets).any(|&number| number < 0.0)
    }
}
