//! The choices that one query leaves open, with their costs.

use std::array;
use std::ops::Range;

use super::blocks::Blocks;
use crate::oracle::query::Query;

/// A choice under a query's costs. Knapsacks beyond the program's own are empty.
#[derive(Clone, Copy)]
pub(super) struct Entry<const K: usize> {
    pub(super) cost: f64,
    pub(super) weights: [f64; K],
    /// Its number among the program's choices.
    pub(super) choice: usize,
}

/// A multiple-choice knapsack problem with `K` knapsacks, in which every block has several entries.
pub(super) struct Menu<const K: usize> {
    pub(super) entries: Vec<Entry<K>>,
    pub(super) blocks: Vec<Range<usize>>,
    /// The choices of the blocks that have only one, what they cost, and the capacities that they leave.
    pub(super) settled: Vec<usize>,
    pub(super) settled_cost: f64,
    pub(super) capacities: [f64; K],
}

impl<const K: usize> Menu<K> {
    /// There is none if the query leaves some block no choice.
    pub(super) fn new(blocks: &Blocks, query: &Query) -> Option<Self> {
        let padded = |numbers: &[f64]| array::from_fn(|k| numbers.get(k).copied().unwrap_or(0.0));
        let mut forced = vec![0; blocks.starts.len() - 1];
        for (fixed, &block) in query.fixed.iter().zip(&blocks.block_of) {
            forced[block] += usize::from(*fixed == Some(true));
        }
        let mut menu = Self {
            entries: Vec::with_capacity(blocks.choices.len()),
            blocks: Vec::with_capacity(forced.len()),
            settled: Vec::with_capacity(forced.len()),
            settled_cost: 0.0,
            capacities: padded(&blocks.capacities),
        };
        for (ends, &forced) in blocks.starts.windows(2).zip(&forced) {
            let start = menu.entries.len();
            for choice in ends[0]..ends[1] {
                let (mut cost, mut held, mut is_barred) = (0.0, 0, false);
                for &item in &blocks.choices[choice].items {
                    cost += query.costs[item];
                    held += usize::from(query.fixed[item] == Some(true));
                    is_barred |= query.fixed[item] == Some(false);
                }
                if held == forced && !is_barred {
                    let weights = padded(&blocks.choices[choice].weights);
                    menu.add(start, Entry { cost, weights, choice });
                }
            }
            match menu.entries.len() - start {
                0 => return None,
                1 => menu.settle_last(),
                _ => menu.blocks.push(start..menu.entries.len()),
            }
        }
        Some(menu)
    }

    /// Adds `entry` to the block that begins at `start`, unless the entry before it is as good in every way.
    fn add(&mut self, start: usize, entry: Entry<K>) {
        match self.entries[start..].last_mut() {
            Some(last) if last.cost <= entry.cost && is_within(last.weights, entry.weights) => {}
            Some(last) if last.weights == entry.weights => *last = entry,
            _ => self.entries.push(entry),
        }
    }

    fn settle_last(&mut self) {
        if let Some(entry) = self.entries.pop() {
            self.settled.push(entry.choice);
            self.settled_cost += entry.cost;
            self.capacities = minus(self.capacities, entry.weights);
        }
    }

    /// The capacities that these entries leave.
    pub(super) fn room(&self, chosen: &[usize]) -> [f64; K] {
        chosen.iter().fold(self.capacities, |room, &at| minus(room, self.entries[at].weights))
    }
}

#[inline]
pub(super) fn minus<const K: usize>(a: [f64; K], b: [f64; K]) -> [f64; K] {
    array::from_fn(|k| a[k] - b[k])
}

#[inline]
pub(super) fn dot<const K: usize>(a: [f64; K], b: [f64; K]) -> f64 {
    (1..K).fold(a[0] * b[0], |sum, k| sum + a[k] * b[k])
}

/// Whether `a ≤ b` in every knapsack.
#[inline]
pub(super) fn is_within<const K: usize>(a: [f64; K], b: [f64; K]) -> bool {
    (0..K).all(|k| a[k] <= b[k])
}
