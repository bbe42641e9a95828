//! Gaussian elimination that keeps the factors sparse.
//!
//! Rows and columns with a single entry go first, and cause no fill. The bases of the search are
//! little else. The nucleus that remains is eliminated by Markowitz's rule with a threshold.

use super::factor::Factor;
use super::sparse::Sparse;
use super::triangle::TINY;

/// No pivot is smaller than this, nor, in the nucleus, than this share of its column's largest entry.
const LEAST_PIVOT: f64 = 1e-10;
const THRESHOLD: f64 = 0.1;

/// A row of the nucleus is searched while it and the pivot's row have up to this many entries, and else mapped.
const SHORT: usize = 10;

/// Marks a row or column that has been pivoted on, and a row that has no basic variable.
pub(super) const NONE: u32 = u32::MAX;

/// The working memory of a factorization. Columns are numbered by their place among the candidates.
#[derive(Debug, Default)]
pub(super) struct Elimination {
    by_column: Sparse,
    by_row: Sparse,
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    singles: Vec<u32>,
    /// The pivots in order, as `(row, column, value)`, and the rest of their rows.
    pivots: Vec<(u32, u32, f64)>,
    upper: Sparse,
    nucleus_rows: Vec<Vec<(u32, f64)>>,
    /// A column's rows, which may include some that have been pivoted on.
    nucleus_columns: Vec<Vec<u32>>,
    open_columns: Vec<u32>,
    /// The last long row that was changed, and where each of its columns lies in it. A row over all items is
    /// changed by every pivot, so searching it each time would take quadratic time.
    mapped: u32,
    slot: Vec<u32>,
}

impl Elimination {
    /// Factorizes a basis of the slacks of the rows that `head` gives one, and of as many of
    /// `candidates` as are independent. It fills `head` with these. Rows still without a basic
    /// variable are left at [`NONE`], and factorized as if they had their slack.
    pub(super) fn run(
        &mut self,
        columns: &Sparse,
        candidates: &[u32],
        head: &mut [u32],
        factor: &mut Factor,
    ) {
        factor.clear(head.len());
        self.load(columns, candidates, head);
        self.column_singletons();
        self.row_singletons(factor);
        self.nucleus(factor);
        self.store(columns, candidates, head, factor);
    }

    fn load(&mut self, columns: &Sparse, candidates: &[u32], head: &[u32]) {
        self.by_column.clear();
        for &candidate in candidates {
            let open =
                columns.get(candidate as usize).iter().filter(|e| head[e.0 as usize] == NONE);
            open.for_each(|&(row, value)| self.by_column.push(row as usize, value));
            self.by_column.finish();
        }
        self.by_row.transpose_from(&self.by_column, head.len());
        self.row_counts.clear();
        self.row_counts.extend((0..head.len()).map(|row| self.by_row.get(row).len() as u32));
        self.column_counts.clear();
        self.column_counts
            .extend((0..candidates.len()).map(|c| self.by_column.get(c).len() as u32));
        self.pivots.clear();
        self.upper.clear();
    }

    fn record(&mut self, row: u32, column: u32, value: f64) {
        self.pivots.push((row, column, value));
        self.upper.finish();
        self.row_counts[row as usize] = NONE;
        self.column_counts[column as usize] = NONE;
    }

    fn column_singletons(&mut self) {
        let counts = &self.column_counts;
        self.singles.extend((0..counts.len() as u32).filter(|&c| counts[c as usize] == 1));
        while let Some(column) = self.singles.pop() {
            let Some((row, value)) = single(self.by_column.get(column as usize), &self.row_counts)
            else {
                continue;
            };
            for &(other, entry) in self.by_row.get(row as usize) {
                let count = &mut self.column_counts[other as usize];
                if other != column && *count != NONE {
                    self.upper.push(other as usize, entry);
                    *count -= 1;
                    self.singles.extend((*count == 1).then_some(other));
                }
            }
            self.record(row, column, value);
        }
    }

    fn row_singletons(&mut self, factor: &mut Factor) {
        let counts = &self.row_counts;
        self.singles.extend((0..counts.len() as u32).filter(|&row| counts[row as usize] == 1));
        while let Some(row) = self.singles.pop() {
            let Some((column, value)) = single(self.by_row.get(row as usize), &self.column_counts)
            else {
                continue;
            };
            for &(other, entry) in self.by_column.get(column as usize) {
                let count = &mut self.row_counts[other as usize];
                if other != row && *count != NONE {
                    factor.lower.push(other, row, entry / value);
                    *count -= 1;
                    self.singles.extend((*count == 1).then_some(other));
                }
            }
            factor.lower.finish();
            self.record(row, column, value);
        }
    }

    fn nucleus(&mut self, factor: &mut Factor) {
        let (rows, columns) = (self.row_counts.len(), self.column_counts.len());
        self.nucleus_rows.resize_with(rows.max(self.nucleus_rows.len()), Vec::new);
        self.nucleus_columns.resize_with(columns.max(self.nucleus_columns.len()), Vec::new);
        self.nucleus_rows[..rows].iter_mut().for_each(Vec::clear);
        self.slot.clear();
        self.slot.resize(columns, NONE);
        self.mapped = NONE;
        let open =
            (0..columns as u32).filter(|&column| self.column_counts[column as usize] != NONE);
        self.open_columns.extend(open);
        for column in self.open_columns.iter().map(|&column| column as usize) {
            self.nucleus_columns[column].clear();
            for &(row, value) in self.by_column.get(column) {
                if self.row_counts[row as usize] != NONE {
                    self.nucleus_rows[row as usize].push((column as u32, value));
                    self.nucleus_columns[column].push(row);
                }
            }
            self.column_counts[column] = self.nucleus_columns[column].len() as u32;
        }
        while let Some(column) = self.sparsest_column() {
            let open = &self.row_counts;
            self.nucleus_columns[column as usize].retain(|&row| open[row as usize] != NONE);
            match self.pivot_in(column) {
                Some((row, value)) => self.eliminate(row, column, value, factor),
                None => self.column_counts[column as usize] = NONE,
            }
        }
    }

    /// Takes a column with few entries off the open ones. Two entries are few enough.
    fn sparsest_column(&mut self) -> Option<u32> {
        let (mut best, mut fewest) = (None, u32::MAX);
        for (at, &column) in self.open_columns.iter().enumerate().rev() {
            let count = self.column_counts[column as usize];
            if count < fewest {
                (best, fewest) = (Some(at), count);
                if count <= 2 {
                    break;
                }
            }
        }
        Some(self.open_columns.swap_remove(best?))
    }

    /// The shortest row whose entry in `column` is large enough.
    fn pivot_in(&self, column: u32) -> Option<(u32, f64)> {
        let entries = self.nucleus_columns[column as usize].iter().filter_map(|&row| {
            Some((row, self.nucleus_rows[row as usize][self.position(row, column)?].1))
        });
        let largest = entries.clone().fold(0.0, |most: f64, (_, value)| most.max(value.abs()));
        let stable = entries.filter(|entry| entry.1.abs() >= LEAST_PIVOT.max(THRESHOLD * largest));
        stable.min_by_key(|&(row, _)| self.nucleus_rows[row as usize].len())
    }

    /// Where `column` lies in a `row` of the nucleus.
    #[inline]
    fn position(&self, row: u32, column: u32) -> Option<usize> {
        let (entries, at) = (&self.nucleus_rows[row as usize], self.slot[column as usize] as usize);
        match row == self.mapped {
            true => entries.get(at).is_some_and(|entry| entry.0 == column).then_some(at),
            false => entries.iter().position(|entry| entry.0 == column),
        }
    }

    /// Takes `column` out of `row`, and subtracts the multiple of `pivot_row` that cancels it.
    fn cancel(
        &mut self,
        row: u32,
        (column, value): (u32, f64),
        pivot_row: &[(u32, f64)],
    ) -> Option<f64> {
        let entries = &self.nucleus_rows[row as usize];
        if entries.len() + pivot_row.len() > SHORT && self.mapped != row {
            (0..).zip(entries).for_each(|(at, entry)| self.slot[entry.0 as usize] = at);
            self.mapped = row;
        }
        let (at, is_mapped) = (self.position(row, column)?, self.mapped == row);
        let mut entries = std::mem::take(&mut self.nucleus_rows[row as usize]);
        let multiple = entries.swap_remove(at).1 / value;
        if let Some(moved) = entries.get(at).filter(|_| is_mapped) {
            self.slot[moved.0 as usize] = at as u32;
        }
        let is_felt = multiple.abs() > TINY * TINY;
        for &(other, entry) in if is_felt { pivot_row } else { &[] } {
            let held = match is_mapped {
                true => {
                    entries.get_mut(self.slot[other as usize] as usize).filter(|e| e.0 == other)
                }
                false => entries.iter_mut().find(|held| held.0 == other),
            };
            if let Some(held) = held {
                held.1 -= multiple * entry;
                continue;
            }
            if is_mapped {
                self.slot[other as usize] = entries.len() as u32;
            }
            entries.push((other, -multiple * entry));
            self.nucleus_columns[other as usize].push(row);
            self.column_counts[other as usize] += 1;
        }
        self.nucleus_rows[row as usize] = entries;
        is_felt.then_some(multiple)
    }

    fn eliminate(&mut self, row: u32, column: u32, value: f64, factor: &mut Factor) {
        let mut pivot_row = std::mem::take(&mut self.nucleus_rows[row as usize]);
        pivot_row.retain(|entry| self.column_counts[entry.0 as usize] != NONE && entry.0 != column);
        for &(other, entry) in &pivot_row {
            self.upper.push(other as usize, entry);
            self.column_counts[other as usize] -= 1;
        }
        let holders = std::mem::take(&mut self.nucleus_columns[column as usize]);
        for &holder in holders.iter().filter(|&&holder| holder != row) {
            if let Some(multiple) = self.cancel(holder, (column, value), &pivot_row) {
                factor.lower.push(holder, row, multiple);
            }
        }
        factor.lower.finish();
        self.nucleus_rows[row as usize] = pivot_row;
        self.nucleus_columns[column as usize] = holders;
        self.record(row, column, value);
    }

    /// Writes the upper factor, with each column renamed after the row of its pivot.
    fn store(
        &mut self,
        columns: &Sparse,
        candidates: &[u32],
        head: &mut [u32],
        factor: &mut Factor,
    ) {
        self.by_column.transpose_from(&self.upper, candidates.len());
        for &(row, column, value) in &self.pivots {
            let (whole, reciprocal) =
                (columns.get(candidates[column as usize] as usize), value.recip());
            for &(other, entry) in whole.iter().filter(|entry| head[entry.0 as usize] != NONE) {
                factor.upper.push(other, row, entry * reciprocal);
            }
            for &(earlier, entry) in self.by_column.get(column as usize) {
                factor.upper.push(self.pivots[earlier as usize].0, row, entry * reciprocal);
            }
            factor.columns[row as usize] = factor.upper.finish();
            factor.reciprocals[row as usize] = reciprocal;
        }
        for &(row, column, _) in &self.pivots {
            head[row as usize] = candidates[column as usize];
        }
    }
}

/// The one entry of `entries` whose index is still open, if it is fit for a pivot.
fn single(entries: &[(u32, f64)], counts: &[u32]) -> Option<(u32, f64)> {
    let open = entries.iter().find(|entry| counts[entry.0 as usize] != NONE);
    open.copied().filter(|entry| entry.1.abs() >= LEAST_PIVOT)
}
