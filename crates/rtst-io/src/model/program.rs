//! A linear model as either format states it.

use crate::error::{Fault, quoted};
use crate::limits::{MAX_ITEMS, MAX_TERMS, beyond};
use crate::names::Numbering;

/// Solvers write infinity as a number at least this large.
pub(super) const INFINITE: f64 = 1e30;

#[derive(Clone, Copy)]
pub(super) struct Variable<'a> {
    pub(super) name: &'a str,
    pub(super) cost: f64,
    pub(super) lower: f64,
    pub(super) upper: f64,
    pub(super) is_integer: bool,
    /// Whether the file states a bound.
    pub(super) is_bounded: bool,
    /// Where it first occurs.
    pub(super) line: usize,
}

/// `lower ≤ terms ≤ upper`, where a side that is missing is infinite.
pub(super) struct Constraint<'a> {
    /// It is empty if the file gives none.
    pub(super) name: &'a str,
    pub(super) line: usize,
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) lower: f64,
    pub(super) upper: f64,
}

#[derive(Default)]
pub(crate) struct Program<'a> {
    names: Numbering<'a>,
    pub(super) variables: Vec<Variable<'a>>,
    pub(super) rows: Vec<Constraint<'a>>,
    /// The constant in the objective.
    pub(super) constant: f64,
    /// The line that makes the model a maximization, if one does.
    pub(super) maximized_on: Option<usize>,
    /// How many terms have been read.
    terms: usize,
}

pub(super) fn unsupported(line: usize, what: &str) -> Fault {
    Fault::on_line(line, format!("{what} cannot be read, only linear rows over binary variables"))
}

/// Refuses the first variable at fault, given by its line, its name and the cause.
pub(super) fn refuse_first<'a>(
    mut faults: impl Iterator<Item = (usize, &'a str, String)>,
) -> Result<(), Fault> {
    let Some((line, name, cause)) = faults.next() else { return Ok(()) };
    let others = match faults.count() {
        0 => String::new(),
        more => format!(" ({more} more are refused too)"),
    };
    Err(Fault::on_line(line, format!("the variable {} {cause}{others}", quoted(name))))
}

/// A side of a row or a bound, with a solver's stand-in for infinity made infinite.
pub(super) fn side(value: f64) -> f64 {
    if value.abs() >= INFINITE { f64::INFINITY.copysign(value) } else { value }
}

impl<'a> Program<'a> {
    /// The number of the variable `name`. A new one is continuous, and at least 0.
    pub(super) fn variable(&mut self, name: &'a str, line: usize) -> Result<usize, Fault> {
        let number = self.names.number(name);
        if number == MAX_ITEMS {
            return Err(Fault::on_line(line, beyond(MAX_ITEMS, "variables")));
        }
        if number == self.variables.len() {
            let (cost, lower, upper) = (0.0, 0.0, f64::INFINITY);
            let (is_integer, is_bounded) = (false, false);
            self.variables.push(Variable {
                name,
                cost,
                lower,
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

    /// Adds `row`, unless it has no side.
    pub(super) fn constrain(&mut self, row: Constraint<'a>) -> Result<(), Fault> {
        if self.rows.len() >= MAX_ITEMS {
            return Err(Fault::on_line(row.line, beyond(MAX_ITEMS, "rows")));
        }
        let is_usable = |&(_, coefficient): &(usize, f64)| coefficient.abs() < INFINITE;
        if !(row.terms.iter().all(is_usable) && row.lower < INFINITE && row.upper > -INFINITE) {
            return Err(Fault::on_line(row.line, "the row has a number that is infinite"));
        }
        let row = Constraint { lower: side(row.lower), upper: side(row.upper), ..row };
        if row.lower.is_finite() || row.upper.is_finite() {
            self.rows.push(row);
        }
        Ok(())
    }
}

impl Variable<'_> {
    pub(super) fn is_binary(&self) -> bool {
        self.is_integer
            && self.lower > -1.0
            && self.lower <= 1.0
            && (0.0..2.0).contains(&self.upper)
    }
}
