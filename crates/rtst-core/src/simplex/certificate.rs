//! Bounds and proofs of infeasibility that hold whatever errors the duals have.
//!
//! Any multipliers y give the Lagrangian bound min (c − Aᵀy)·x + y·(row sums) over the finite bounds
//! (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming", 2004). With
//! costs of zero, a positive bound is Farkas's proof that there is no point.

use super::state::Simplex;
use crate::tolerance;

impl Simplex {
    /// A lower bound on the optimum that trusts the duals in nothing, with each column's reduced cost.
    pub fn safe_bound(&self) -> (f64, Vec<f64>) {
        let duals: Vec<f64> = (0..self.row_count()).map(|row| self.dual(row)).collect();
        let (bound, _, reduced) = self.lagrangian(&duals, 1.0);
        (bound, reduced)
    }

    /// After [`Ending::Infeasible`](super::Ending), the direction in which the duals can move without end.
    pub fn ray(&self) -> Vec<f64> {
        let mut ray = vec![0.0; self.row_count()];
        if let Some(&basic) = self.head.get(self.blocked) {
            let is_above = self.values[basic as usize] > self.variables[basic as usize].upper;
            ray[self.blocked] = if is_above { 1.0 } else { -1.0 };
            self.solve_transposed(&mut ray);
        }
        ray
    }

    /// Whether the [`ray`](Self::ray) proves that the LP has no point, by more than rounding can explain.
    pub fn is_proven_infeasible(&self) -> bool {
        let (bound, size, _) = self.lagrangian(&self.ray(), 0.0);
        bound > tolerance::ROUNDING * size
    }

    /// The multipliers of the rows whose sum is the tableau's row for `column`, if that is basic.
    pub fn tableau_multipliers(&self, column: usize) -> Option<Vec<f64>> {
        let mut multipliers = vec![0.0; self.row_count()];
        multipliers[self.head.iter().position(|&basic| basic as usize == column)?] = 1.0;
        self.solve_transposed(&mut multipliers);
        Some(multipliers)
    }

    /// The bound for costs times `weight`, the size of its terms, and the columns' reduced costs.
    fn lagrangian(&self, duals: &[f64], weight: f64) -> (f64, f64, Vec<f64>) {
        let columns = self.column_count();
        let mut reduced: Vec<f64> = self.variables.iter().map(|v| weight * v.cost).collect();
        for (row, &dual) in duals.iter().enumerate().filter(|&(_, &dual)| dual != 0.0) {
            self.rows().add_to(row, -dual, &mut reduced);
            reduced[columns + row] = -dual;
        }
        let (mut bound, mut size) = (0.0, 0.0);
        for (variable, &cost) in self.variables.iter().zip(&reduced) {
            let least = cost * if cost > 0.0 { variable.lower } else { variable.upper };
            (bound, size) = (bound + least, size + least.abs());
        }
        reduced.truncate(columns);
        (bound, size, reduced)
    }
}
