//! A basis as sparse triangular factors, followed by one elementary matrix for each pivot since.
//!
//! A basic variable is known by the row on which it was pivoted, so both sides of a solve are
//! indexed by rows.

use super::sparse::Sparse;

/// An entry of a solution below this is taken for zero.
pub(super) const TINY: f64 = 1e-14;

/// Elementary matrices: each has a pivot row and a sparse vector.
#[derive(Clone, Debug, Default)]
pub(super) struct Etas {
    pub(super) pivots: Vec<(u32, f64)>,
    pub(super) vectors: Sparse,
}

impl Etas {
    pub(super) fn clear(&mut self) {
        self.pivots.clear();
        self.vectors.clear();
    }

    /// Ends the vector being written, as that of `row` with the reciprocal of its `pivot`.
    pub(super) fn finish(&mut self, row: usize, pivot: f64) {
        self.pivots.push((row as u32, pivot.recip()));
        self.vectors.finish();
    }

    /// For each of `order`: divides its row's entry by its pivot, and takes that multiple of its vector away.
    #[inline]
    fn scatter(&self, order: impl Iterator<Item = usize>, dense: &mut [f64]) {
        for at in order {
            let (row, reciprocal) = self.pivots[at];
            let entry = dense[row as usize];
            if entry.abs() > TINY {
                dense[row as usize] = entry * reciprocal;
                self.vectors.add_to(at, -entry * reciprocal, dense);
            } else {
                dense[row as usize] = 0.0;
            }
        }
    }

    /// The transpose of [`scatter`](Self::scatter) in forward order.
    #[inline]
    fn gather(&self, dense: &mut [f64]) {
        for (at, &(row, reciprocal)) in self.pivots.iter().enumerate().rev() {
            dense[row as usize] = (dense[row as usize] - self.vectors.dot(at, dense)) * reciprocal;
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Factor {
    pub(super) lower: Etas,
    /// The upper factor in pivot order, by rows and by columns. Slacks are their own pivots and have
    /// empty columns, so they are left out of the latter.
    pub(super) upper_rows: Etas,
    pub(super) upper_columns: Etas,
    updates: Etas,
}

impl Factor {
    pub(super) fn clear(&mut self) {
        self.lower.clear();
        self.upper_rows.clear();
        self.upper_columns.clear();
        self.updates.clear();
    }

    /// Solves `basis × result = dense` in place.
    pub(super) fn solve(&self, dense: &mut [f64]) {
        self.lower.scatter(0..self.lower.pivots.len(), dense);
        self.upper_columns.scatter((0..self.upper_columns.pivots.len()).rev(), dense);
        self.updates.scatter(0..self.updates.pivots.len(), dense);
    }

    /// Solves `result × basis = dense` in place.
    pub(super) fn solve_transposed(&self, dense: &mut [f64]) {
        self.updates.gather(dense);
        self.upper_rows.scatter(0..self.upper_rows.pivots.len(), dense);
        self.lower.gather(dense);
    }

    /// Replaces the basic variable of `row` by the one whose solved column has these `entries`.
    pub(super) fn update(&mut self, row: usize, pivot: f64, entries: &[(u32, f64)]) {
        for &(other, value) in entries.iter().filter(|entry| entry.0 as usize != row) {
            self.updates.vectors.push(other as usize, value);
        }
        self.updates.finish(row, pivot);
    }

    pub(super) fn update_count(&self) -> usize {
        self.updates.pivots.len()
    }

    /// The number of entries in the triangular factors.
    pub(super) fn size(&self) -> usize {
        self.upper_rows.pivots.len()
            + self.upper_rows.vectors.entry_count()
            + self.lower.vectors.entry_count()
    }

    /// Whether the updates have come to cost more than factorizing anew would.
    pub(super) fn is_worn(&self) -> bool {
        let size = self.size();
        self.update_count() >= 100
            || self.update_count() * self.updates.vectors.entry_count() > 30 * size + 2000
    }
}
