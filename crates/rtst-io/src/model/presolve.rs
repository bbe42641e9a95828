//! Taking out the variables that a modelling tool adds, which are no decisions.
//!
//! | Device | Written by | Becomes |
//! | --- | --- | --- |
//! | A fixed variable | Pyomo, Gurobi, OR-Tools, PuLP | a constant in its rows and the objective |
//! | A slack, in one row alone | CPLEX, Gurobi, GLPK | the two sides of that row |
//!
//! These are the singleton rules of Andersen and Andersen, "Presolving in linear programming"
//! (1995). They keep the solutions and their costs, and never touch a variable that is binary, so
//! every item of the user's stays one. The work is linear in the model's size.

use rtst_core::{Row, Sense, tolerance};

use super::program::{Constraint, Program, Variable, side};

/// What became of a variable.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Kept,
    /// Its bounds are equal, and its value is in the constants.
    Fixed,
    Slack,
    Unused,
}

/// Rewrites `program` so that only the variables that are [`Fate::Kept`] occur in it.
pub(super) fn presolve(program: &mut Program) -> Vec<Fate> {
    let mut presolve = Presolve::new(program);
    presolve.fix_variables();
    presolve.absorb_slacks();
    presolve.finish()
}

struct Presolve<'p, 'a> {
    program: &'p mut Program<'a>,
    fates: Vec<Fate>,
    /// The rows and coefficients of each variable that is not binary.
    columns: Vec<Vec<(usize, f64)>>,
    /// How many variables each row still has.
    lengths: Vec<usize>,
    is_dropped: Vec<bool>,
}

/// `a − b`, which is exactly zero where the two differ by rounding alone.
fn difference(a: f64, b: f64) -> f64 {
    let is_noise = (a - b).abs() <= tolerance::ROUNDING * a.abs().min(b.abs());
    if is_noise { 0.0 } else { a - b }
}

/// The interval `lower..upper` times `factor`, which is not zero.
fn scaled(lower: f64, upper: f64, factor: f64) -> (f64, f64) {
    if factor > 0.0 { (lower * factor, upper * factor) } else { (upper * factor, lower * factor) }
}

impl<'p, 'a> Presolve<'p, 'a> {
    fn new(program: &'p mut Program<'a>) -> Self {
        for variable in &mut program.variables {
            (variable.lower, variable.upper) = (side(variable.lower), side(variable.upper));
        }
        let is_device = |&(variable, _): &(usize, f64)| !program.variables[variable].is_binary();
        let mut columns = vec![Vec::new(); program.variables.len()];
        for (at, row) in program.rows.iter_mut().enumerate() {
            if row.terms.iter().any(is_device) {
                row.terms = Row::new(row.terms.drain(..), Sense::Equal, 0.0).merged().terms;
                for term in row.terms.iter().filter(|term| is_device(term)) {
                    columns[term.0].push((at, term.1));
                }
            }
        }
        let lengths = program.rows.iter().map(|row| row.terms.len()).collect();
        let (fates, is_dropped) =
            (vec![Fate::Kept; columns.len()], vec![false; program.rows.len()]);
        Self { program, fates, columns, lengths, is_dropped }
    }

    /// Substitutes each fixed variable. That may leave a row with one variable, which it then bounds.
    fn fix_variables(&mut self) {
        let mut singletons =
            Vec::from_iter((0..self.lengths.len()).filter(|&at| self.lengths[at] == 1));
        for variable in 0..self.fates.len() {
            self.substitute_if_fixed(variable, &mut singletons);
        }
        while let Some(at) = singletons.pop() {
            let row = &self.program.rows[at];
            let last = row.terms.iter().find(|term| self.fates[term.0] == Fate::Kept);
            let Some(&(variable, coefficient)) = last else { continue };
            let own = &mut self.program.variables[variable];
            if !own.is_binary() {
                self.is_dropped[at] =
                    tighten(own, scaled(row.lower, row.upper, coefficient.recip()));
                self.substitute_if_fixed(variable, &mut singletons);
            }
        }
    }

    fn substitute_if_fixed(&mut self, variable: usize, singletons: &mut Vec<usize>) {
        let own = self.program.variables[variable];
        if own.is_binary() || own.lower != own.upper || !own.lower.is_finite() {
            return;
        }
        if own.is_integer && own.lower.fract() != 0.0 {
            return;
        }
        self.fates[variable] = Fate::Fixed;
        self.program.constant += own.cost * own.lower;
        for &(at, coefficient) in &self.columns[variable] {
            let (row, shift) = (&mut self.program.rows[at], coefficient * own.lower);
            (row.lower, row.upper) = (difference(row.lower, shift), difference(row.upper, shift));
            self.lengths[at] -= 1;
            match self.lengths[at] {
                // A row that fails stays, with no terms, so that the user learns its name.
                0 => self.is_dropped[at] |= row.lower <= 0.0 && row.upper >= 0.0,
                1 => singletons.push(at),
                _ => {}
            }
        }
    }

    /// Takes out each continuous variable that has no cost, and is in one row or in none.
    fn absorb_slacks(&mut self) {
        for (variable, own) in self.program.variables.iter().enumerate() {
            let is_loose = !own.is_integer && own.cost == 0.0 && own.lower < own.upper;
            if self.fates[variable] != Fate::Kept || !is_loose {
                continue;
            }
            let column = &self.columns[variable];
            let mut entries = column.iter().filter(|entry| !self.is_dropped[entry.0]);
            if column.is_empty() {
                self.fates[variable] = Fate::Unused;
            } else if let (Some(&(at, coefficient)), None) = (entries.next(), entries.next()) {
                let row = &mut self.program.rows[at];
                let (least, most) = scaled(own.lower, own.upper, coefficient);
                let sides = (difference(row.lower, most), difference(row.upper, least));
                // A variable that would void its row is more likely a misspelt name than a slack.
                if sides.0.is_finite() || sides.1.is_finite() {
                    self.fates[variable] = Fate::Slack;
                    (row.lower, row.upper) = sides;
                }
            }
        }
    }

    fn finish(self) -> Vec<Fate> {
        let mut is_dropped = self.is_dropped.into_iter();
        self.program.rows.retain_mut(|row: &mut Constraint| {
            row.terms.retain(|term| self.fates[term.0] == Fate::Kept);
            is_dropped.next() == Some(false)
        });
        self.fates
    }
}

/// Narrows the bounds of `variable` to an interval, and says whether any value lies in both.
///
/// If none does, the variable is fixed at its nearest bound, and the row is left to fail.
fn tighten(variable: &mut Variable, (mut least, mut most): (f64, f64)) -> bool {
    if variable.is_integer {
        least = (least - tolerance::FEASIBILITY).ceil();
        most = (most + tolerance::FEASIBILITY).floor();
    }
    let (lower, upper) = (variable.lower, variable.upper);
    if least > most || lower > upper {
        return false;
    }
    let is_met = difference(least, upper) <= 0.0 && difference(lower, most) <= 0.0;
    (variable.lower, variable.upper) = (least.clamp(lower, upper), most.clamp(lower, upper));
    is_met
}
