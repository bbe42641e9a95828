//! A basis as sparse triangular factors, kept up to date as Forrest and Tomlin do ("Updated triangular
//! factors of the basis to maintain sparsity in the product form simplex method", 1972).
//!
//! A basic variable is known by the row on which it was pivoted, so both sides of a solve are indexed by
//! rows. An update moves a row to the end of the upper factor. It gets a new *slot* there, past the last row,
//! and its old slot is left to collect what the stale entries put into it. So nothing is ever deleted.

use std::ops::Range;

use super::sparse::Sparse;
use super::triangle::{TINY, Triangle, Twin};

/// The most updates between two factorizations. A vector for a solve is this much longer than the basis.
pub(super) const SPARE_SLOTS: usize = 96;

#[derive(Clone, Debug, Default)]
pub(super) struct Factor {
    pub(super) lower: Triangle,
    /// The upper factor with each column divided by its pivot, and for each slot the reciprocal of that pivot
    /// and where its column lies.
    pub(super) upper: Triangle,
    pub(super) reciprocals: Vec<f64>,
    pub(super) columns: Vec<Range<u32>>,
    /// For each update: its row and that row's slot before, and the multiples of others that were added to it.
    moves: Vec<(u32, u32)>,
    eliminations: Sparse,
    /// The number of steps in the factors when they were new, and all that the updates have cost since.
    fresh: usize,
    wear: usize,
}

impl Factor {
    /// Makes it the factors of an identity of this many `rows`.
    pub(super) fn clear(&mut self, rows: usize) {
        self.lower.clear();
        self.upper.clear();
        self.eliminations.clear();
        self.moves.clear();
        self.reciprocals.clear();
        self.reciprocals.resize(rows, 1.0);
        self.columns.clear();
        self.columns.resize(rows, 0..0);
    }

    fn rows(&self) -> usize {
        self.reciprocals.len() - self.moves.len()
    }

    /// Solves `basis × result = x` in place. `spike` gets what an update would need of the first side.
    pub(super) fn solve(&self, x: &mut [Twin], spike: Option<&mut Vec<f64>>) {
        self.lower.apply::<false>(x);
        for (at, &(_, old)) in self.moves.iter().enumerate() {
            let add = |sum: Twin, &(slot, by): &(u32, f64)| {
                [sum[0] + by * x[slot as usize][0], sum[1] + by * x[slot as usize][1]]
            };
            let moved = self.eliminations.get(at).iter().fold(x[old as usize], add);
            (x[self.rows() + at], x[old as usize]) = (moved, [0.0; 2]);
        }
        if let Some(spike) = spike {
            spike.clear();
            spike.extend(x[..self.reciprocals.len()].iter().map(|entry| entry[0]));
        }
        self.upper.apply::<true>(x);
        x.iter_mut()
            .zip(&self.reciprocals)
            .for_each(|(entry, by)| *entry = [entry[0] * by, entry[1] * by]);
        for (slot, &(row, _)) in (self.rows()..).zip(&self.moves) {
            x[row as usize] = x[slot];
        }
    }

    /// Solves `result × basis = x` in place. `halfway` gets what an update would need, if `x` is a unit vector.
    pub(super) fn solve_transposed(&self, x: &mut [f64], halfway: Option<&mut Vec<f64>>) {
        for (slot, &(row, _)) in (self.rows()..).zip(&self.moves) {
            x[slot] = x[row as usize];
        }
        x.iter_mut().zip(&self.reciprocals).for_each(|(entry, by)| *entry *= by);
        self.upper.apply_transposed::<false>(x);
        if let Some(halfway) = halfway {
            halfway.clear();
            halfway.extend_from_slice(&x[..self.reciprocals.len()]);
        }
        for (at, &(_, old)) in self.moves.iter().enumerate().rev() {
            let entry = x[self.rows() + at];
            x[old as usize] = entry;
            if entry.abs() > TINY {
                self.eliminations.add_to(at, entry, x);
            }
        }
        self.lower.apply_transposed::<true>(x);
    }

    /// Replaces the basic variable of `row` by one whose solved column has `pivot` there. The other two are
    /// from the solves for that column and for that row.
    pub(super) fn update(&mut self, row: usize, pivot: f64, spike: &[f64], halfway: &[f64]) {
        if self.moves.is_empty() {
            (self.fresh, self.wear) = (self.size(), 0);
        }
        let earlier = self.moves.iter().rposition(|moved| moved.0 as usize == row);
        let (old, new) = (earlier.map_or(row, |at| self.rows() + at), self.reciprocals.len());
        let old_pivot = self.reciprocals[old].recip();
        for_each_nonzero(halfway, |slot, entry| {
            if slot != old {
                self.eliminations.push(slot, entry * old_pivot);
            }
        });
        self.eliminations.finish();
        let reciprocal = (old_pivot * pivot).recip();
        for_each_nonzero(spike, |slot, entry| {
            if slot != old {
                self.upper.push(slot as u32, new as u32, entry * reciprocal);
            }
        });
        self.upper.erase(self.columns[old].clone());
        self.columns.push(self.upper.finish());
        self.reciprocals[old] = 0.0;
        self.reciprocals.push(reciprocal);
        self.moves.push((row as u32, old as u32));
        self.wear += self.size() - self.fresh;
    }

    pub(super) fn update_count(&self) -> usize {
        self.moves.len()
    }

    /// The number of entries in the factors.
    pub(super) fn size(&self) -> usize {
        self.reciprocals.len()
            + self.lower.len()
            + self.upper.len()
            + self.eliminations.entry_count()
    }

    /// Whether the updates have come to cost more than factorizing anew would.
    pub(super) fn is_worn(&self) -> bool {
        self.update_count() >= SPARE_SLOTS || self.wear > 40 * self.fresh + 2000
    }
}

/// Visits the entries of `dense` that are not taken for zero. Runs of zeros are passed over in blocks.
#[inline]
pub(super) fn for_each_nonzero(dense: &[f64], mut visit: impl FnMut(usize, f64)) {
    let (blocks, rest) = dense.as_chunks::<16>();
    for (from, block) in (0..).step_by(16).zip(blocks) {
        let mut mask =
            (0..16).fold(0_u32, |mask, at| mask | u32::from(block[at].abs() > TINY) << at);
        while mask != 0 {
            let at = mask.trailing_zeros() as usize % 16;
            visit(from + at, block[at]);
            mask &= mask - 1;
        }
    }
    for (at, &entry) in
        (dense.len() - rest.len()..).zip(rest).filter(|(_, entry)| entry.abs() > TINY)
    {
        visit(at, entry);
    }
}
