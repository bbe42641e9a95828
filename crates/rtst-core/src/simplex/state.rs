//! An LP with a basis, and what can be read from it.

use super::factor::Factor;
use super::lp::{DUAL_SLACK, Place, Variable};
use super::sparse::Sparse;

/// An LP in the course of being solved. A clone goes on from the same basis.
#[derive(Clone, Debug)]
pub struct Simplex {
    pub(super) matrix: std::sync::Arc<(Sparse, Sparse)>,
    /// The columns, then a slack for each row, which brings its sum to zero.
    pub(super) variables: Vec<Variable>,
    /// What has been added to each cost to get past a degenerate basis.
    pub(super) shifts: Vec<f64>,
    pub(super) is_shifted: bool,
    /// During a solve, those of the basic variables are out of date.
    pub(super) values: Vec<f64>,
    pub(super) reduced: Vec<f64>,
    /// The way that each variable can move: up from its lower bound, down from its upper, or neither.
    pub(super) sides: Vec<f64>,
    /// For each row: its basic variable, and that variable's value, bounds and steepest-edge weight.
    pub(super) head: Vec<u32>,
    pub(super) basic: Vec<f64>,
    pub(super) ranges: Vec<(f64, f64)>,
    pub(super) weights: Vec<f64>,
    pub(super) factor: Factor,
    pub(super) objective: f64,
    pub(super) pivots: usize,
    /// The row that no pivot could mend, after [`Ending::Infeasible`](super::Ending).
    pub(super) blocked: usize,
    /// About how many numbers have been read so far.
    pub(super) work: u64,
}

impl Simplex {
    /// Holds a variable at `value`, within its bounds, from now on.
    pub fn fix(&mut self, column: usize, value: f64) {
        (self.variables[column].lower, self.variables[column].upper) = (value, value);
    }

    /// Gives a variable new bounds, within those that it was written with.
    pub fn set_bounds(&mut self, column: usize, (lower, upper): (f64, f64)) {
        let variable = &mut self.variables[column];
        (variable.lower, variable.upper) = (lower, upper);
        // A variable that was fixed may stand on the wrong side for its reduced cost.
        if variable.place != Place::Basic && self.reduced[column].abs() > DUAL_SLACK {
            variable.place = if self.reduced[column] > 0.0 { Place::Lower } else { Place::Upper };
        }
    }

    /// A variable's bounds.
    pub fn bounds(&self, column: usize) -> (f64, f64) {
        (self.variables[column].lower, self.variables[column].upper)
    }

    /// A variable's reduced cost, unchecked.
    pub fn reduced_cost(&self, column: usize) -> f64 {
        if self.variables[column].place == Place::Basic { 0.0 } else { self.reduced[column] }
    }

    /// A row's sum.
    pub fn activity(&self, row: usize) -> f64 {
        -self.values[self.column_count() + row]
    }

    /// A row's columns with their coefficients, and the range of its sum.
    pub fn row(&self, row: usize) -> (&[(u32, f64)], (f64, f64)) {
        let slack = &self.variables[self.column_count() + row];
        (self.rows().get(row), (-slack.upper, -slack.lower))
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.head.len()
    }

    /// The number of columns, rows and coefficients.
    pub fn shape(&self) -> [usize; 3] {
        [self.column_count(), self.row_count(), self.rows().entry_count()]
    }

    /// A measure of the time spent so far that is the same on every run. A unit is about a nanosecond.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The objective at the current basis. Until the optimum, it is a lower bound.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// A variable's value.
    pub fn value(&self, column: usize) -> f64 {
        self.values[column]
    }

    /// The rate at which the objective grows with a row's binding side.
    pub fn dual(&self, row: usize) -> f64 {
        -self.reduced_cost(self.column_count() + row)
    }

    /// Where a variable stands.
    pub fn column_place(&self, column: usize) -> Place {
        self.variables[column].place
    }

    /// Where a row's sum stands.
    pub fn row_place(&self, row: usize) -> Place {
        self.variables[self.column_count() + row].place.mirrored()
    }

    /// The basic variables, where the rows' sums follow the columns, with their steepest-edge weights.
    pub fn basic_weights(&self) -> impl Iterator<Item = (usize, f32)> {
        self.head.iter().zip(&self.weights).map(|(&at, &weight)| (at as usize, weight as f32))
    }

    /// The pivots so far.
    pub fn pivots(&self) -> usize {
        self.pivots
    }

    pub(super) fn rows(&self) -> &Sparse {
        &self.matrix.0
    }

    pub(super) fn columns(&self) -> &Sparse {
        &self.matrix.1
    }

    /// The number of variables.
    pub fn column_count(&self) -> usize {
        self.columns().len()
    }
}
