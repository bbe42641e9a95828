//! The main loop, and the changes that an LP can take between two runs of it.

use super::eliminate::NONE;
use super::factor::Factor;
use super::lp::{DUAL_SLACK, Lp, Place};
use super::pivot::Work;
use super::sparse::Sparse;
use super::state::Simplex;
use crate::Stop;

/// Why [`Simplex::solve`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The values are optimal.
    Optimal,
    /// The objective has passed the cutoff.
    Cutoff,
    /// No point meets the rows.
    Infeasible,
    /// The allowed pivots are used up.
    Unfinished,
}

impl Simplex {
    /// Prepares `lp` for solving from its guessed basis.
    pub fn new(lp: Lp) -> Self {
        let Lp { columns: mut variables, slacks, rows } = lp;
        let mut columns = Sparse::default();
        columns.transpose_from(&rows, variables.len());
        variables.extend(slacks);
        let zeros = |count: usize| vec![0.0; count];
        let mut simplex = Self {
            shifts: zeros(variables.len()),
            is_shifted: false,
            values: zeros(variables.len()),
            reduced: zeros(variables.len()),
            head: vec![NONE; rows.len()],
            weights: vec![1.0; rows.len()],
            basic: zeros(rows.len()),
            ranges: vec![(0.0, 0.0); rows.len()],
            sides: zeros(variables.len()),
            factor: Factor::default(),
            objective: 0.0,
            pivots: 0,
            blocked: 0,
            work: 0,
            matrix: (rows, columns).into(),
            variables,
        };
        simplex.refactor();
        simplex
    }

    /// As [`solve`](Self::solve), for as long as `check` allows.
    pub(crate) fn solve_while(
        &mut self,
        cutoff: f64,
        most: usize,
        check: &dyn Fn() -> Result<(), Stop>,
    ) -> Result<Ending, Stop> {
        let ending = self.iterate(cutoff, most, check);
        self.publish_values();
        ending
    }

    fn iterate(
        &mut self,
        cutoff: f64,
        most: usize,
        check: &dyn Fn() -> Result<(), Stop>,
    ) -> Result<Ending, Stop> {
        let mut work = Work::default();
        let (mut stalled, mut shakes) = (0, 0);
        for round in 1..=most.min(50 * self.variables.len() + 1000) {
            if round % 32 == 0 {
                check()?;
            }
            let before = self.objective;
            let ending = match self.leaving_row() {
                _ if self.objective >= cutoff => Some(Ending::Cutoff),
                None => Some(Ending::Optimal),
                Some(row) => (!self.pivot(row, &mut work)).then_some(Ending::Infeasible),
            };
            match ending {
                Some(ending) if self.confirms(ending, shakes < 8) => return Ok(ending),
                Some(_) => shakes += 1,
                None if self.objective > before + DUAL_SLACK => stalled = 0,
                None if stalled < 50 => stalled += 1,
                None => (stalled, ()) = (0, self.perturb()),
            }
        }
        Ok(Ending::Unfinished)
    }

    /// Takes the changes of [`fix`](Self::fix) and [`set_bounds`](Self::set_bounds) into account.
    pub fn refresh(&mut self) {
        self.compute_values();
    }

    /// Gives the columns new costs, and keeps the basis. A [`refresh`](Self::refresh) must follow.
    pub fn set_costs(&mut self, costs: &[f64]) {
        self.variables.iter_mut().zip(costs).for_each(|(variable, &cost)| variable.cost = cost);
        self.shifts.fill(0.0);
        self.is_shifted = false;
        self.compute_reduced_costs();
    }

    /// The LP as it stands, with its basis, to be extended and solved again.
    pub fn to_lp(&self) -> Lp {
        let (columns, slacks) = self.variables.split_at(self.column_count());
        Lp { columns: columns.into(), slacks: slacks.into(), rows: self.rows().clone() }
    }

    /// Where every variable stands: the columns, then the rows' slacks.
    pub fn places(&self) -> Vec<Place> {
        self.variables.iter().map(|variable| variable.place).collect()
    }

    /// Returns to earlier [`places`](Self::places), under the present bounds.
    pub fn restore(&mut self, places: &[Place]) {
        self.variables.iter_mut().zip(places).for_each(|(variable, &place)| variable.place = place);
        self.shifts.fill(0.0);
        self.is_shifted = false;
        self.refactor();
    }

    /// Whether `ending` holds for the true costs and freshly computed numbers. If it is in doubt and
    /// the caller is `patient`, those are put in place and the answer is no.
    fn confirms(&mut self, ending: Ending, patient: bool) -> bool {
        let is_fresh = self.factor.update_count() == 0;
        if !patient || (ending == Ending::Infeasible && is_fresh) {
            return true;
        }
        if self.is_shifted || ending == Ending::Infeasible {
            self.shifts.fill(0.0);
            self.is_shifted = false;
            self.refactor();
            return false;
        }
        if ending == Ending::Cutoff || is_fresh {
            return true;
        }
        self.compute_reduced_costs();
        self.compute_values();
        self.leaving_row().is_none()
    }
}
