//! One pivot of the dual simplex method.
//!
//! A budget's price is in the rows of all its items, so the vectors of a pivot are seldom very sparse. They
//! are kept dense, in arrays that each pass walks from end to end.

use super::factor::{SPARE_SLOTS, for_each_nonzero};
use super::lp::{DUAL_SLACK, PRIMAL_SLACK, Place};
use super::ratio::{self, Blocker};
use super::state::Simplex;
use super::triangle::Twin;

/// An entry of the pivot row below this blocks no step.
const LEAST_ENTRY: f64 = 1e-11;

/// The least steepest-edge weight that an update gives a row.
const LEAST_WEIGHT: f64 = 0.1;

/// The vectors of a pivot, allocated once for a solve.
#[derive(Default)]
pub(super) struct Work {
    /// The pivot row. Its part for the slacks is the leaving row of the basis's inverse.
    row: Vec<f64>,
    /// The entering column, and beside it the inverse applied to that row of the inverse.
    solved: Vec<Twin>,
    spike: Vec<f64>,
    halfway: Vec<f64>,
    blockers: Vec<Blocker>,
}

impl Simplex {
    /// The row whose violation is steepest.
    pub(super) fn leaving_row(&self) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        let rows = self.basic.iter().zip(&self.ranges).zip(&self.weights);
        for (row, ((value, (lower, upper)), weight)) in rows.enumerate() {
            let (below, above) = (lower - value, value - upper);
            let outside = if below > above { below } else { above };
            // The product is positive only beyond the tolerance, which spares the loop a second branch.
            let violation = (outside - PRIMAL_SLACK) * outside.abs();
            if violation > steepest * weight {
                (best, steepest) = (Some(row), violation / weight);
            }
        }
        best
    }

    /// Moves the basic variable of `row` to the bound that it violates. It fails if nothing can.
    pub(super) fn pivot(&mut self, row: usize, work: &mut Work) -> bool {
        let (leaving, (lower, upper), columns) =
            (self.head[row] as usize, self.ranges[row], self.column_count());
        self.blocked = row;
        let (sign, bound, place) = match self.basic[row] > upper {
            true => (1.0, upper, Place::Upper),
            false => (-1.0, lower, Place::Lower),
        };
        self.weights[row] = self.compute_pivot_row(row, work);
        self.collect_blockers(sign, work);
        let Some((blocker, flips)) =
            ratio::choose(&mut work.blockers, (self.basic[row] - bound).abs())
        else {
            return false;
        };
        let entering = blocker.variable as usize;
        work.solved.clear();
        work.solved.extend(work.row[columns..].iter().map(|&entry| [0.0, entry]));
        self.add_column(entering, 1.0, &mut work.solved);
        self.factor.solve(&mut work.solved, Some(&mut work.spike));
        let pivot = work.solved[row][0];
        if (pivot.abs() - blocker.size).abs() > 1e-7 * blocker.size
            && self.factor.update_count() > 0
        {
            self.refactor();
            return true;
        }
        if pivot == 0.0 {
            return false;
        }
        self.flip(&work.blockers[..flips]);
        self.step_duals(entering, leaving, pivot, blocker, work);
        self.step_values(row, entering, (self.basic[row] - bound) / pivot, pivot, work);
        self.values[leaving] = bound;
        self.set_place(leaving, place);
        self.set_place(entering, Place::Basic);
        self.factor.update(row, pivot, &work.spike, &work.halfway);
        self.pivots += 1;
        self.work +=
            (300 + 3 * self.factor.size() + 2 * self.variables.len() + 20 * work.blockers.len())
                as u64;
        if self.factor.is_worn() {
            self.refactor();
        }
        true
    }

    /// Fills in the tableau's `row`, and returns its steepest-edge weight.
    fn compute_pivot_row(&mut self, row: usize, work: &mut Work) -> f64 {
        work.row.clear();
        work.row.resize(self.variables.len() + SPARE_SLOTS, 0.0);
        let (entries, inverse_row) = work.row.split_at_mut(self.column_count());
        inverse_row[row] = 1.0;
        self.factor.solve_transposed(inverse_row, Some(&mut work.halfway));
        let (mut weight, mut read) = (0.0, 0);
        for_each_nonzero(&inverse_row[..self.head.len()], |row, factor| {
            weight += factor * factor;
            read += 8 + self.rows().get(row).len();
            self.rows().add_to(row, factor, entries);
        });
        self.work += read as u64;
        weight
    }

    fn collect_blockers(&self, sign: f64, work: &mut Work) {
        work.blockers.clear();
        for (from, (entries, sides)) in
            (0..).step_by(64).zip(work.row.chunks(64).zip(self.sides.chunks(64)))
        {
            let blocks =
                entries.iter().zip(sides).map(|(entry, side)| entry * side * sign > LEAST_ENTRY);
            let mut mask =
                blocks.enumerate().fold(0_u64, |mask, (at, blocks)| mask | u64::from(blocks) << at);
            while mask != 0 {
                let at = from + mask.trailing_zeros() as usize;
                let (variable, size) = (&self.variables[at], work.row[at].abs());
                let (ratio, relief) = (
                    self.reduced[at] * self.sides[at] / size,
                    size * (variable.upper - variable.lower),
                );
                work.blockers.push(Blocker { variable: at as u32, ratio, size, relief });
                mask &= mask - 1;
            }
        }
    }

    /// Moves `blockers` to their other bounds.
    fn flip(&mut self, blockers: &[Blocker]) {
        if blockers.is_empty() {
            return;
        }
        let mut changes = vec![[0.0; 2]; self.head.len() + SPARE_SLOTS];
        for at in blockers.iter().map(|blocker| blocker.variable as usize) {
            self.set_place(at, self.variables[at].place.mirrored());
            let variable = &self.variables[at];
            let value =
                if variable.place == Place::Lower { variable.lower } else { variable.upper };
            let change = value - std::mem::replace(&mut self.values[at], value);
            self.objective += change * self.reduced[at];
            self.add_column(at, change, &mut changes);
        }
        self.factor.solve(&mut changes, None);
        self.basic.iter_mut().zip(changes).for_each(|(value, change)| *value -= change[0]);
    }

    fn step_duals(
        &mut self,
        entering: usize,
        leaving: usize,
        pivot: f64,
        by: Blocker,
        work: &Work,
    ) {
        if by.ratio < 0.0 && -by.ratio > DUAL_SLACK {
            // A reduced cost that is wrong within the tolerance must not turn the step backwards.
            self.shifts[entering] -= self.reduced[entering];
            self.objective -= self.reduced[entering] * self.values[entering];
            (self.reduced[entering], self.is_shifted) = (0.0, true);
        }
        let step = self.reduced[entering] / pivot;
        self.reduced.iter_mut().zip(&work.row).for_each(|(cost, entry)| *cost -= step * entry);
        (self.reduced[entering], self.reduced[leaving]) = (0.0, -step);
    }

    /// Moves the entering variable by `step`, puts it in `row`, and updates the rows' weights.
    fn step_values(&mut self, row: usize, entering: usize, step: f64, pivot: f64, work: &Work) {
        self.objective -= step * pivot * self.reduced[self.head[row] as usize];
        let (weight, twice) = (self.weights[row] / (pivot * pivot), 2.0 / pivot);
        // A weight that began as a guess can cancel to nothing, and its row would then always seem steepest.
        let kept = 0.3 / (pivot * pivot);
        for ((value, own), [entry, product]) in
            self.basic.iter_mut().zip(&mut self.weights).zip(&work.solved)
        {
            *value -= step * entry;
            let updated = *own + entry * (entry * weight - twice * product);
            let least = LEAST_WEIGHT + entry * entry * kept;
            *own = if updated > least { updated } else { least };
        }
        let variable = &self.variables[entering];
        (self.head[row], self.ranges[row]) = (entering as u32, (variable.lower, variable.upper));
        (self.basic[row], self.weights[row]) = (self.values[entering] + step, weight.max(1e-4));
    }
}
