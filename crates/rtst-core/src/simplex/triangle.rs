//! A triangular matrix with a unit diagonal, as a list of steps `x[row] −= value × x[column]`.
//!
//! Most columns have two or three entries, and the solved vectors are fairly dense. A loop over each
//! column would then spend its time on mispredicted branches, so the short ones run as one flat list.

use std::ops::Range;

/// A column with this many entries gets a loop of its own, which is skipped where it has nothing to do.
const LONG: usize = 8;

/// An entry of a solution below this is taken for zero.
pub(super) const TINY: f64 = 1e-14;

/// Two right-hand sides side by side, which a processor solves for in the time of one.
pub(super) type Twin = [f64; 2];

#[derive(Clone, Copy, Debug)]
struct Step {
    row: u32,
    column: u32,
    value: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Triangle {
    steps: Vec<Step>,
    /// Runs of steps, each either one long column or several short ones.
    runs: Vec<(Range<u32>, bool)>,
}

impl Triangle {
    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.runs.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    /// Adds an entry to the column that is being written.
    #[inline]
    pub(super) fn push(&mut self, row: u32, column: u32, value: f64) {
        self.steps.push(Step { row, column, value });
    }

    /// Ends the column that is being written, and returns where its steps lie.
    #[inline]
    pub(super) fn finish(&mut self) -> Range<u32> {
        let column = self.runs.last().map_or(0, |run| run.0.end)..self.steps.len() as u32;
        match self.runs.last_mut() {
            Some((run, false)) if column.len() < LONG => run.end = column.end,
            _ => self.runs.push((column.clone(), column.len() >= LONG)),
        }
        column
    }

    /// Makes a column's steps do nothing.
    pub(super) fn erase(&mut self, column: Range<u32>) {
        self.steps[column.start as usize..column.end as usize]
            .iter_mut()
            .for_each(|step| step.value = 0.0);
    }

    /// Takes the steps, from the last if `BACKWARD`.
    #[inline]
    pub(super) fn apply<const BACKWARD: bool>(&self, x: &mut [Twin]) {
        let take = |x: &mut [Twin], step: &Step, by: Twin| {
            let entry = &mut x[step.row as usize];
            *entry = [entry[0] - step.value * by[0], entry[1] - step.value * by[1]];
        };
        in_order::<BACKWARD, _>(&self.runs, |(run, is_long)| {
            let steps = &self.steps[run.start as usize..run.end as usize];
            if !is_long {
                return in_order::<BACKWARD, _>(steps, |step| {
                    take(x, step, x[step.column as usize])
                });
            }
            let by = x[steps[0].column as usize];
            if by[0].abs() + by[1].abs() > TINY {
                steps.iter().for_each(|step| take(x, step, by));
            }
        });
    }

    /// Takes the steps with rows and columns swapped, from the last if `BACKWARD`.
    #[inline]
    pub(super) fn apply_transposed<const BACKWARD: bool>(&self, x: &mut [f64]) {
        in_order::<BACKWARD, _>(&self.runs, |(run, is_long)| {
            let steps = &self.steps[run.start as usize..run.end as usize];
            if !is_long {
                return in_order::<BACKWARD, _>(steps, |step| {
                    x[step.column as usize] -= step.value * x[step.row as usize]
                });
            }
            let product = |step: &Step| step.value * x[step.row as usize];
            let (pairs, last) = steps.as_chunks::<2>();
            let sums =
                pairs.iter().fold((0.0, 0.0), |(a, b), [p, q]| (a + product(p), b + product(q)));
            let sum = sums.0 + sums.1 + last.first().map_or(0.0, product);
            x[steps[0].column as usize] -= sum;
        });
    }
}

#[inline(always)]
fn in_order<const BACKWARD: bool, T>(list: &[T], mut visit: impl FnMut(&T)) {
    for at in 0..list.len() {
        visit(&list[if BACKWARD { list.len() - 1 - at } else { at }]);
    }
}
