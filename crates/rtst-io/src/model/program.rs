//! A model as either format states it, and the check that it is a 0-1 program.

use rtst_core::{Row, Sense};

use crate::draft::Draft;
use crate::error::{Fault, quoted};
use crate::limits::{MAX_ITEMS, MAX_TERMS, beyond};
use crate::names::Numbering;

/// Solvers write infinity as a number at least this large.
const INFINITE: f64 = 1e30;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) cost: f64,
    pub(super) lower: f64,
    pub(super) upper: f64,
    pub(super) is_integer: bool,
    /// Whether the file states a bound.
    pub(super) is_bounded: bool,
    /// Where it first occurs.
    line: usize,
}

#[derive(Default)]
pub(super) struct Program<'a> {
    names: Numbering<'a>,
    pub(super) variables: Vec<Variable>,
    rows: Vec<Row>,
    /// The constant in the objective.
    pub(super) constant: f64,
    /// How many terms have been read.
    terms: usize,
}

pub(super) fn maximization(line: usize) -> Fault {
    Fault::on_line(line, "the model is a maximization, but only costs can be minimized")
}

pub(super) fn unsupported(line: usize, what: &str) -> Fault {
    Fault::on_line(line, format!("{what} cannot be read, only linear rows over binary variables"))
}

impl<'a> Program<'a> {
    /// The number of the variable `name`. A new one is continuous, and at least 0.
    pub(super) fn variable(&mut self, name: &'a str, line: usize) -> Result<usize, Fault> {
        let number = self.names.number(name);
        if number == MAX_ITEMS {
            return Err(Fault::on_line(line, beyond(MAX_ITEMS, "variables")));
        }
        if number == self.variables.len() {
            let (is_integer, is_bounded, upper) = (false, false, f64::INFINITY);
            self.variables.push(Variable {
                cost: 0.0,
                lower: 0.0,
                upper,
                is_integer,
                is_bounded,
                line,
            });
        }
        Ok(number)
    }

    /// Refuses `more` terms on `line` if they pass the limit.
    pub(super) fn count_terms(&mut self, more: usize, line: usize) -> Result<(), Fault> {
        self.terms += more;
        if self.terms > MAX_TERMS {
            return Err(Fault::on_line(line, beyond(MAX_TERMS, "terms")));
        }
        Ok(())
    }

    pub(super) fn has_variable(&self, name: &str) -> bool {
        self.names.has(name)
    }

    /// Adds `lower ≤ terms ≤ upper`, which `line` states.
    pub(super) fn constrain(
        &mut self,
        line: usize,
        terms: Vec<(usize, f64)>,
        lower: f64,
        upper: f64,
    ) -> Result<(), Fault> {
        if self.rows.len() >= MAX_ITEMS {
            return Err(Fault::on_line(line, beyond(MAX_ITEMS, "rows")));
        }
        let is_usable = |&(_, coefficient): &(usize, f64)| coefficient.abs() < INFINITE;
        if !(terms.iter().all(is_usable) && lower < INFINITE && upper > -INFINITE) {
            return Err(Fault::on_line(line, "the row has a number that is infinite"));
        }
        let mut add = |terms, sense, rhs| self.rows.push(Row { terms, sense, rhs });
        match (lower > -INFINITE, upper < INFINITE) {
            (true, true) if lower == upper => add(terms, Sense::Equal, lower),
            (true, true) => {
                add(terms.clone(), Sense::AtLeast, lower);
                add(terms, Sense::AtMost, upper);
            }
            (true, false) => add(terms, Sense::AtLeast, lower),
            (false, true) => add(terms, Sense::AtMost, upper),
            (false, false) => {}
        }
        Ok(())
    }

    /// The program as items, if all its variables are binary and no cost is negative.
    pub(super) fn into_draft(mut self, warnings: &mut Vec<String>) -> Result<Draft, Fault> {
        let names = self.names.into_names();
        if names.is_empty() {
            return Err(Fault::whole("the model has no variables"));
        }
        for check in [Variable::why_not_binary, Variable::why_not_a_cost] {
            let named = self.variables.iter().zip(&names);
            let mut faults = named.filter_map(|(own, name)| Some((own.line, name, check(own)?)));
            if let Some((line, name, cause)) = faults.next() {
                let others = match faults.count() {
                    0 => String::new(),
                    more => format!(" ({more} more are refused too)"),
                };
                let cause = format!("the variable {} {cause}{others}", quoted(name));
                return Err(Fault::on_line(line, cause));
            }
        }
        for (item, variable) in self.variables.iter().enumerate() {
            let ones = (variable.lower > 0.0).then_some(1.0);
            let zeros = (variable.upper < 1.0).then_some(0.0);
            let fixed = ones.into_iter().chain(zeros);
            self.rows.extend(fixed.map(|value| Row::count([item], Sense::Equal, value)));
        }
        if self.constant != 0.0 {
            warnings.push(format!("the constant {} in the objective is left out", self.constant));
        }
        Ok(Draft {
            nominal: Some(self.variables.iter().map(|variable| variable.cost + 0.0).collect()),
            constraints: Some(self.rows),
            names: Some(names),
            ..Draft::new(self.variables.len())
        })
    }
}

impl Variable {
    fn why_not_binary(&self) -> Option<String> {
        let (lower, upper) = (self.lower, self.upper);
        let is_fixed = lower == upper && (lower == 0.0 || lower == 1.0);
        if !self.is_integer && !is_fixed {
            return Some("is continuous, but all must be binary".into());
        }
        let fits = lower > -1.0 && lower <= 1.0 && (0.0..2.0).contains(&upper);
        (!fits).then(|| format!("is an integer from {lower} to {upper}, but all must be binary"))
    }

    fn why_not_a_cost(&self) -> Option<String> {
        match self.cost {
            0.0..INFINITE => None,
            ..0.0 => Some(format!("has the cost {}, but none may be negative", self.cost)),
            _ => Some("has an infinite cost".into()),
        }
    }
}
