//! Computing all that follows from a basis: its factors, its duals and its values.

use std::cell::RefCell;

use super::eliminate::{Elimination, NONE};
use super::lp::{DUAL_SLACK, PRIMAL_SLACK, Place};
use super::state::Simplex;

thread_local! {
    static ELIMINATION: RefCell<Elimination> = RefCell::default();
}

impl Simplex {
    /// Factorizes the basis, mends it if it is none, and recomputes everything from it.
    pub(super) fn refactor(&mut self) {
        let columns = self.column_count();
        let mut weight_of = vec![1.0; self.variables.len()];
        for (&variable, &weight) in self.head.iter().zip(&self.weights).filter(|(v, _)| **v != NONE)
        {
            weight_of[variable as usize] = weight;
        }
        while !self.try_factor() {
            for (row, _) in self.head.iter().enumerate().filter(|&(_, &basic)| basic == NONE) {
                self.variables[columns + row].place = Place::Basic;
            }
        }
        for (weight, &variable) in self.weights.iter_mut().zip(&self.head) {
            *weight = weight_of[variable as usize];
        }
        self.compute_reduced_costs();
        self.compute_values();
        self.work += (40 * self.factor.size() + 4 * self.rows().entry_count()) as u64;
    }

    /// Keeps the independent basic variables, and says whether they are one for each row.
    fn try_factor(&mut self) -> bool {
        let columns = self.column_count();
        let is_basic = |variable: usize| self.variables[variable].place == Place::Basic;
        let candidates: Vec<u32> =
            (0..columns).filter(|&c| is_basic(c)).map(|c| c as u32).collect();
        for (slack, basic) in (columns..).zip(&mut self.head) {
            *basic = if is_basic(slack) { slack as u32 } else { NONE };
        }
        ELIMINATION.with_borrow_mut(|elimination| {
            elimination.run(&self.matrix.1, &candidates, &mut self.head, &mut self.factor);
        });
        candidates.iter().for_each(|&column| self.variables[column as usize].place = Place::Lower);
        for &variable in self.head.iter().filter(|&&variable| variable != NONE) {
            self.variables[variable as usize].place = Place::Basic;
        }
        !self.head.contains(&NONE)
    }

    /// Recomputes the reduced costs, and moves each variable to the bound that suits its own.
    pub(super) fn compute_reduced_costs(&mut self) {
        let cost = |variable: usize| self.variables[variable].cost + self.shifts[variable];
        let mut duals: Vec<f64> = self.head.iter().map(|&basic| cost(basic as usize)).collect();
        self.factor.solve_transposed(&mut duals);
        let columns = &self.matrix.1;
        for (at, variable) in self.variables.iter_mut().enumerate() {
            self.reduced[at] = match (variable.place, at.checked_sub(columns.len())) {
                (Place::Basic, _) => 0.0,
                (_, Some(row)) => self.shifts[at] - duals[row],
                (_, None) => variable.cost + self.shifts[at] - columns.dot(at, &duals),
            };
            if self.reduced[at].abs() > 2.0 * DUAL_SLACK {
                variable.place = if self.reduced[at] > 0.0 { Place::Lower } else { Place::Upper };
            }
        }
    }

    pub(super) fn compute_values(&mut self) {
        let mut basic = vec![0.0; self.head.len()];
        for at in 0..self.variables.len() {
            self.values[at] = match self.variables[at].place {
                Place::Basic => continue,
                Place::Lower => self.variables[at].lower,
                Place::Upper => self.variables[at].upper,
            };
            if self.values[at] != 0.0 {
                self.add_column(at, -self.values[at], &mut basic);
            }
        }
        self.factor.solve(&mut basic);
        basic.iter().enumerate().for_each(|(row, &value)| self.set_basic_value(row, value));
        self.compute_objective();
    }

    fn compute_objective(&mut self) {
        let costs = self.variables.iter().zip(&self.shifts).map(|(v, shift)| v.cost + shift);
        self.objective = costs.zip(&self.values).map(|(cost, value)| cost * value).sum();
    }

    #[inline]
    pub(super) fn set_basic_value(&mut self, row: usize, value: f64) {
        let basic = self.head[row] as usize;
        self.values[basic] = value;
        let (below, above) =
            (self.variables[basic].lower - value, value - self.variables[basic].upper);
        let outside = if below > above { below } else { above };
        self.violations[row] = if outside > PRIMAL_SLACK { outside * outside } else { 0.0 };
    }

    /// `dense += factor ×` the variable's column.
    #[inline]
    pub(super) fn add_column(&self, variable: usize, factor: f64, dense: &mut [f64]) {
        match variable.checked_sub(self.column_count()) {
            Some(row) => dense[row] += factor,
            None => self.columns().add_to(variable, factor, dense),
        }
    }

    /// Moves the costs of nonbasic variables apart a little, which ends a run of idle pivots.
    pub(super) fn perturb(&mut self) {
        for (at, variable) in self.variables.iter().enumerate() {
            let noise = (at + self.pivots).wrapping_mul(0x9E37_79B9) % 1024;
            let size = 1e-7 * (1.0 + noise as f64 / 1024.0);
            let shift = match variable.place {
                Place::Basic => continue,
                Place::Lower => size,
                Place::Upper => -size,
            };
            self.shifts[at] += shift;
            self.reduced[at] += shift;
        }
        self.is_shifted = true;
        self.compute_objective();
    }
}
