//! Computing all that follows from a basis: its factors, its duals and its values.

use std::cell::RefCell;

use super::eliminate::{Elimination, NONE};
use super::factor::SPARE_SLOTS;
use super::lp::{DUAL_SLACK, Place};
use super::state::Simplex;
use super::triangle::Twin;

thread_local! {
    static ELIMINATION: RefCell<Elimination> = RefCell::default();
}

impl Simplex {
    /// Factorizes the basis, mends it if it is none, and recomputes everything from it.
    pub(super) fn refactor(&mut self) {
        let columns = self.column_count();
        for (&variable, &weight) in self.head.iter().zip(&self.weights).filter(|(v, _)| **v != NONE)
        {
            self.variables[variable as usize].weight = weight as f32;
        }
        while !self.try_factor() {
            for (row, _) in self.head.iter().enumerate().filter(|&(_, &basic)| basic == NONE) {
                self.variables[columns + row].place = Place::Basic;
            }
        }
        for (weight, &variable) in self.weights.iter_mut().zip(&self.head) {
            *weight = self.variables[variable as usize].weight.into();
        }
        self.compute_reduced_costs();
        self.compute_values();
        self.work += (30 * self.factor.size() + 4 * self.rows().entry_count()) as u64;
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
        self.solve_transposed(&mut duals);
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
        let mut basic = vec![[0.0; 2]; self.head.len() + SPARE_SLOTS];
        for at in 0..self.variables.len() {
            self.set_place(at, self.variables[at].place);
            self.values[at] = match self.variables[at].place {
                Place::Basic => continue,
                Place::Lower => self.variables[at].lower,
                Place::Upper => self.variables[at].upper,
            };
            if self.values[at] != 0.0 {
                self.add_column(at, -self.values[at], &mut basic);
            }
        }
        self.factor.solve(&mut basic, None);
        for (row, &variable) in self.head.iter().enumerate() {
            let variable = &self.variables[variable as usize];
            (self.basic[row], self.ranges[row]) = (basic[row][0], (variable.lower, variable.upper));
        }
        self.work += (10 * self.variables.len() + 2 * self.factor.size()) as u64;
        self.compute_objective();
    }

    /// Copies the basic variables' values to where they are read.
    pub(super) fn publish_values(&mut self) {
        self.head
            .iter()
            .zip(&self.basic)
            .for_each(|(&at, &value)| self.values[at as usize] = value);
    }

    /// Solves `result × basis = dense` in place.
    pub(super) fn solve_transposed(&self, dense: &mut Vec<f64>) {
        dense.resize(self.head.len() + SPARE_SLOTS, 0.0);
        self.factor.solve_transposed(dense, None);
        dense.truncate(self.head.len());
    }

    fn compute_objective(&mut self) {
        self.publish_values();
        let costs = self.variables.iter().zip(&self.shifts).map(|(v, shift)| v.cost + shift);
        self.objective = costs.zip(&self.values).map(|(cost, value)| cost * value).sum();
    }

    #[inline]
    pub(super) fn set_place(&mut self, at: usize, place: Place) {
        let variable = &mut self.variables[at];
        variable.place = place;
        self.sides[at] =
            [1.0, -1.0, 0.0][place as usize] * f64::from(variable.upper > variable.lower);
    }

    /// Adds `factor` times the variable's column to the first side of `dense`.
    #[inline]
    pub(super) fn add_column(&self, variable: usize, factor: f64, dense: &mut [Twin]) {
        match variable.checked_sub(self.column_count()) {
            Some(row) => dense[row][0] += factor,
            None => (self.columns().get(variable).iter())
                .for_each(|&(row, a)| dense[row as usize][0] += factor * a),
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
