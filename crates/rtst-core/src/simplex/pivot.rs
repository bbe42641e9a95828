//! One pivot of the dual simplex method.

use super::factor::TINY;
use super::lp::{DUAL_SLACK, Place};
use super::ratio::{self, Blocker};
use super::state::Simplex;

/// An entry of the pivot row below this blocks no step.
const LEAST_ENTRY: f64 = 1e-11;

/// The vectors of a pivot, allocated once for a solve.
pub(super) struct Work {
    /// The leaving row of the basis's inverse, and then the inverse applied to that.
    inverse_row: Vec<f64>,
    column: Vec<f64>,
    column_entries: Vec<(u32, f64)>,
    /// The pivot row. It is gathered in `sums`, which is zero between pivots.
    sums: Vec<f64>,
    touched: Vec<u32>,
    row_entries: Vec<(u32, f64)>,
    blockers: Vec<Blocker>,
}

impl Work {
    pub(super) fn new(simplex: &Simplex) -> Self {
        let (rows, columns) = (simplex.head.len(), simplex.column_count());
        Self {
            inverse_row: vec![0.0; rows],
            column: vec![0.0; rows],
            column_entries: Vec::with_capacity(rows),
            sums: vec![0.0; columns],
            touched: Vec::with_capacity(columns),
            row_entries: Vec::with_capacity(columns),
            blockers: Vec::with_capacity(columns),
        }
    }
}

impl Simplex {
    /// The row whose violation is steepest.
    pub(super) fn leaving_row(&self) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        for (row, (&violation, &weight)) in self.violations.iter().zip(&self.weights).enumerate() {
            if violation > steepest * weight {
                (best, steepest) = (Some(row), violation / weight);
            }
        }
        best
    }

    /// Moves the basic variable of `row` to the bound that it violates. It fails if nothing can.
    pub(super) fn pivot(&mut self, row: usize, work: &mut Work) -> bool {
        let leaving = self.head[row] as usize;
        self.blocked = row;
        let variable = self.variables[leaving];
        let (sign, bound, place) = match self.values[leaving] > variable.upper {
            true => (1.0, variable.upper, Place::Upper),
            false => (-1.0, variable.lower, Place::Lower),
        };
        self.weights[row] = self.compute_pivot_row(row, work);
        self.collect_blockers(sign, work);
        let violation = (self.values[leaving] - bound).abs();
        let Some((blocker, flips)) = ratio::choose(&mut work.blockers, violation) else {
            return false;
        };
        let entering = blocker.variable as usize;
        work.column.fill(0.0);
        self.add_column(entering, 1.0, &mut work.column);
        self.factor.solve(&mut work.column);
        let pivot = work.column[row];
        if (pivot.abs() - blocker.size).abs() > 1e-7 * blocker.size
            && self.factor.update_count() > 0
        {
            self.refactor();
            return true;
        }
        if pivot == 0.0 {
            return false;
        }
        work.column_entries.clear();
        let nonzero = (0..).zip(work.column.iter().copied()).filter(|entry| entry.1.abs() > TINY);
        work.column_entries.extend(nonzero);

        self.flip(flips, work);
        self.step_duals(entering, leaving, pivot, blocker, work);
        self.step_values(row, entering, (self.values[leaving] - bound) / pivot, pivot, work);
        self.values[leaving] = bound;
        self.variables[leaving].place = place;
        self.variables[entering].place = Place::Basic;
        self.factor.update(row, pivot, &work.column_entries);
        self.pivots += 1;
        self.work += (5 * self.factor.size() + 20 * work.row_entries.len()) as u64;
        if self.factor.is_worn() {
            self.refactor();
        }
        true
    }

    /// Fills in the nonbasic entries of the tableau's `row`, and returns its steepest-edge weight.
    fn compute_pivot_row(&self, row: usize, work: &mut Work) -> f64 {
        work.inverse_row.fill(0.0);
        work.inverse_row[row] = 1.0;
        self.factor.solve_transposed(&mut work.inverse_row);
        work.row_entries.clear();
        let is_nonbasic = |variable: u32| self.variables[variable as usize].place != Place::Basic;
        let mut weight = 0.0;
        for (row, &factor) in work.inverse_row.iter().enumerate().filter(|e| e.1.abs() > TINY) {
            weight += factor * factor;
            let slack = (self.column_count() + row) as u32;
            work.row_entries.extend(is_nonbasic(slack).then_some((slack, factor)));
            for &(column, coefficient) in self.rows().get(row) {
                let sum = &mut work.sums[column as usize];
                if *sum == 0.0 {
                    work.touched.push(column);
                }
                *sum += factor * coefficient;
            }
        }
        for column in work.touched.drain(..) {
            let sum = std::mem::take(&mut work.sums[column as usize]);
            if sum.abs() > TINY && is_nonbasic(column) {
                work.row_entries.push((column, sum));
            }
        }
        weight
    }

    fn collect_blockers(&self, sign: f64, work: &mut Work) {
        work.blockers.clear();
        for &(at, entry) in &work.row_entries {
            let variable = &self.variables[at as usize];
            let side = if variable.place == Place::Lower { 1.0 } else { -1.0 };
            let (size, range) = (entry * sign * side, variable.upper - variable.lower);
            if size > LEAST_ENTRY && range > 0.0 {
                let ratio = self.reduced[at as usize] * side / size;
                work.blockers.push(Blocker { variable: at, ratio, size, relief: size * range });
            }
        }
    }

    /// Moves the first `count` blockers to their other bounds.
    fn flip(&mut self, count: usize, work: &mut Work) {
        if count == 0 {
            return;
        }
        work.column.fill(0.0);
        for at in work.blockers[..count].iter().map(|blocker| blocker.variable as usize) {
            let variable = &mut self.variables[at];
            variable.place = variable.place.mirrored();
            let value =
                if variable.place == Place::Lower { variable.lower } else { variable.upper };
            let change = value - std::mem::replace(&mut self.values[at], value);
            self.objective += change * self.reduced[at];
            self.add_column(at, change, &mut work.column);
        }
        self.factor.solve(&mut work.column);
        for (row, &change) in work.column.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
            self.set_basic_value(row, self.values[self.head[row] as usize] - change);
        }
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
        for &(at, entry) in &work.row_entries {
            self.reduced[at as usize] -= step * entry;
        }
        (self.reduced[entering], self.reduced[leaving]) = (0.0, -step);
    }

    /// Moves the entering variable by `step`, puts it in `row`, and updates the rows' weights.
    fn step_values(&mut self, row: usize, entering: usize, step: f64, pivot: f64, work: &mut Work) {
        self.objective -= step * pivot * self.reduced[self.head[row] as usize];
        self.factor.solve(&mut work.inverse_row);
        let weight = self.weights[row] / (pivot * pivot);
        for &(other, entry) in &work.column_entries {
            let other = other as usize;
            self.set_basic_value(other, self.values[self.head[other] as usize] - step * entry);
            let change = entry * (entry * weight - 2.0 * work.inverse_row[other] / pivot);
            self.weights[other] = (self.weights[other] + change).max(1e-4);
        }
        self.head[row] = entering as u32;
        self.weights[row] = weight.max(1e-4);
        self.set_basic_value(row, self.values[entering] + step);
    }
}
