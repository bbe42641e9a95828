//! The duals of the knapsacks in the LP of a multiple-choice knapsack problem.
//!
//! They maximize L(λ) = Σ over blocks of min (cost + λ·weights) − λ·capacities, over λ ≥ 0. This is the
//! dual simplex method with generalized upper bounds (Dantzig and Van Slyke, 1967): each block has a *key*
//! entry, and the rest of the basis has only one member for each knapsack. A step goes on past every change
//! of key while L still rises, so one knapsack takes one step. Any λ ≥ 0 gives a bound, so nothing relies
//! on the result being optimal.

use std::array;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::menu::{Menu, dot, minus};

/// What counts as zero among shares, and among weights near 1.
const TINY: f64 = 1e-9;

/// How far costs are moved apart, against their size, so that ties cannot make the steps cycle.
const PERTURBATION: f64 = 1e-10;

#[derive(Clone, Copy, PartialEq)]
enum Basic {
    /// A knapsack whose dual is zero.
    Slack(usize),
    /// An entry that ties with the key of its block.
    Entry { block: usize, entry: usize },
}

struct Dual<'a, const K: usize> {
    menu: &'a Menu<K>,
    duals: [f64; K],
    basis: [Basic; K],
    keys: Vec<usize>,
    /// For each entry, cost + λ·weights, and how fast the present step changes that.
    priced: Vec<f64>,
    rates: Vec<f64>,
}

/// The duals, and for each block the entry with the largest share. There are none if the LP seems to have
/// no point.
pub(super) fn solve<const K: usize>(
    menu: &Menu<K>,
    least_cost: f64,
) -> Option<([f64; K], Vec<usize>)> {
    let perturbed = menu.entries.iter().zip(0_u32..).map(|(entry, at)| {
        let noise = f64::from(at.wrapping_mul(at).wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX);
        entry.cost + PERTURBATION * noise * (entry.cost.abs() + least_cost)
    });
    let priced: Vec<f64> = perturbed.collect();
    let cheaper = |a: usize, b: usize| if priced[b] < priced[a] { b } else { a };
    let keys = menu.blocks.iter().map(|block| block.clone().fold(block.start, cheaper)).collect();
    let (basis, rates) = (array::from_fn(Basic::Slack), vec![0.0; priced.len()]);
    let mut dual = Dual { menu, duals: [0.0; K], basis, keys, priced, rates };

    for _ in 0..50 * K {
        let inverse = dual.inverse()?;
        let room = menu.room(&dual.keys);
        let shares = inverse.map(|row| dot(row, room));
        if dual.replace_negative_key(shares) {
            continue;
        }
        let steepness = |at: usize| shares[at] * shares[at] / dot(inverse[at], inverse[at]);
        let negative = (0..K).filter(|&at| shares[at] < -TINY);
        match negative.max_by(|&a, &b| steepness(a).total_cmp(&steepness(b))) {
            Some(leaving) => dual.step(leaving, inverse[leaving], -shares[leaving])?,
            None => return Some(dual.finish(inverse, shares)),
        }
    }
    Some((dual.duals, dual.keys))
}

impl<const K: usize> Dual<'_, K> {
    /// The rows of the basis's inverse, by Gauss–Jordan elimination.
    fn inverse(&self) -> Option<[[f64; K]; K]> {
        let unit = |at: usize| array::from_fn(|k| f64::from(k == at));
        let weights = |entry: usize| self.menu.entries[entry].weights;
        let columns = self.basis.map(|basic| match basic {
            Basic::Slack(knapsack) => unit(knapsack),
            Basic::Entry { block, entry } => minus(weights(entry), weights(self.keys[block])),
        });
        let mut rows: [[[f64; K]; 2]; K] =
            array::from_fn(|k| [columns.map(|column| column[k]), unit(k)]);
        for at in 0..K {
            let size = |row: usize| rows[row][0][at].abs();
            let largest = (at..K).max_by(|&a, &b| size(a).total_cmp(&size(b)))?;
            rows.swap(at, largest);
            let pivot = Some(rows[at][0][at]).filter(|pivot| pivot.is_normal())?;
            let scaled = rows[at].map(|half| half.map(|number| number / pivot));
            for row in rows.iter_mut().filter(|row| row[0][at] != 0.0) {
                let factor = row[0][at];
                *row = [0, 1].map(|half| minus(row[half], scaled[half].map(|n| factor * n)));
            }
            rows[at] = scaled;
        }
        Some(rows.map(|row| row[1]))
    }

    /// Where a block's other entries have more than the whole share, its key changes places with the
    /// largest of them, so that it can leave as any member of the basis does.
    fn replace_negative_key(&mut self, shares: [f64; K]) -> bool {
        for at in 0..K {
            let Basic::Entry { block, entry } = self.basis[at] else { continue };
            let fellows = (0..K).filter(|&other| self.is_in(other, block)).map(|k| shares[k]);
            if fellows.clone().sum::<f64>() > 1.0 + TINY
                && fellows.fold(0.0, f64::max) == shares[at]
            {
                let entry = std::mem::replace(&mut self.keys[block], entry);
                self.basis[at] = Basic::Entry { block, entry };
                return true;
            }
        }
        false
    }

    fn is_in(&self, member: usize, of: usize) -> bool {
        matches!(self.basis[member], Basic::Entry { block, .. } if block == of)
    }

    /// Moves the duals along `direction`, in which L rises at `slope`, for as long as it does.
    fn step(&mut self, leaving: usize, direction: [f64; K], mut slope: f64) -> Option<()> {
        let tiny = TINY * dot(direction, direction).sqrt();
        for (rate, entry) in self.rates.iter_mut().zip(&self.menu.entries) {
            *rate = dot(direction, entry.weights);
        }
        let falling = (0..K).filter(|&k| direction[k] < -tiny);
        let zeros = falling.map(|k| (self.duals[k] / -direction[k], Basic::Slack(k)));
        let mut end = zeros.min_by(|a, b| a.0.total_cmp(&b.0));

        let changes = (0..self.keys.len()).filter_map(|block| self.next_change(block, tiny));
        let mut changes: BinaryHeap<_> = changes.collect();
        while let Some(Reverse((length, block, entry))) = changes.pop() {
            let (length, block, entry) = (f64::from_bits(length), block as usize, entry as usize);
            if end.is_some_and(|end| end.0 <= length) {
                break;
            }
            slope -= self.rates[self.keys[block]] - self.rates[entry];
            if slope <= TINY || (0..K).any(|at| at != leaving && self.is_in(at, block)) {
                end = Some((length, Basic::Entry { block, entry }));
                break;
            }
            self.keys[block] = entry;
            changes.extend(self.next_change(block, tiny));
        }
        let (length, entering) = end?;
        self.basis[leaving] = entering;
        self.duals = array::from_fn(|k| (self.duals[k] + length * direction[k]).max(0.0));
        self.priced.iter_mut().zip(&self.rates).for_each(|(priced, rate)| *priced += length * rate);
        Some(())
    }

    /// The length of step at which another entry undercuts the key of `block`. The bits of lengths are
    /// ordered as the lengths are.
    #[inline]
    fn next_change(&self, block: usize, tiny: f64) -> Option<Reverse<(u64, u32, u32)>> {
        let key = self.keys[block];
        let (mut first, mut least) = (None, f64::INFINITY);
        for entry in self.menu.blocks[block].clone() {
            let fall = self.rates[key] - self.rates[entry];
            let lead = self.priced[entry] - self.priced[key];
            if fall > tiny && lead < least * fall {
                (first, least) = (Some(entry), if lead > 0.0 { lead / fall } else { 0.0 });
            }
        }
        first.map(|entry| Reverse((least.to_bits(), block as u32, entry as u32)))
    }

    /// The basis's duals under the true costs, and its shares rounded.
    fn finish(mut self, inverse: [[f64; K]; K], shares: [f64; K]) -> ([f64; K], Vec<usize>) {
        let mut duals = [0.0; K];
        for (basic, row) in self.basis.into_iter().zip(inverse) {
            if let Basic::Entry { block, entry } = basic {
                let more = self.menu.entries[entry].cost - self.menu.entries[self.keys[block]].cost;
                duals = minus(duals, row.map(|number| more * number));
            }
        }
        for (basic, share) in self.basis.into_iter().zip(shares) {
            match basic {
                Basic::Entry { block, entry } if share > 0.5 => self.keys[block] = entry,
                _ => {}
            }
        }
        (duals.map(|dual| dual.max(0.0)), self.keys)
    }
}
