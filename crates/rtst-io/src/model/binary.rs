//! A model once it is presolved, and checked to have only binary variables.

use rtst_core::{Row, Sense};

use super::presolve::{Fate, presolve};
use super::program::{Program, Variable, refuse_first};
use crate::error::{Fault, quoted, some_of};

/// Linear rows over 0-1 variables, and the objective as the file has it, whatever its signs.
pub(super) struct BinaryModel<'a> {
    /// Their bounds are among the `rows`.
    pub(super) variables: Vec<Variable<'a>>,
    pub(super) rows: Vec<Row>,
    /// How a message refers to each of the `rows`.
    pub(super) row_names: Vec<String>,
    /// The constant in the objective.
    pub(super) constant: f64,
    /// The fixed variables that carried a part of the constant.
    pub(super) carriers: Vec<&'a str>,
}

impl<'a> BinaryModel<'a> {
    pub(super) fn new(mut program: Program<'a>, warnings: &mut Vec<String>) -> Result<Self, Fault> {
        let fates = presolve(&mut program);
        let with_fate = |wanted: Fate| {
            let all = program.variables.iter().zip(&fates);
            all.filter(move |(_, fate)| **fate == wanted).map(|(variable, _)| *variable)
        };
        refuse_first(
            with_fate(Fate::Kept)
                .filter_map(|own| Some((own.line, own.name, why_not_binary(&own)?))),
        )?;
        if fates.contains(&Fate::Slack) {
            let slacks = some_of(with_fate(Fate::Slack).map(|own| own.name));
            warnings.push(format!("continuous variables with no cost and one row are taken for that row's slack: {slacks}"));
        }
        // A misspelt name in a bound, or in a row of its own, looks just like these.
        let is_carrier = |own: &Variable| own.cost * own.lower != 0.0;
        let idle =
            with_fate(Fate::Fixed).filter(|own| !is_carrier(own)).chain(with_fate(Fate::Unused));
        let idle = some_of(idle.map(|own| own.name));
        if !idle.is_empty() {
            warnings.push(format!(
                "variables that are not binary, and are fixed or unused, are no items: {idle}"
            ));
        }
        let carriers = with_fate(Fate::Fixed).filter(is_carrier);
        let mut model = Self {
            variables: with_fate(Fate::Kept).collect(),
            rows: Vec::new(),
            row_names: Vec::new(),
            constant: program.constant,
            carriers: carriers.map(|own| own.name).collect(),
        };
        if model.variables.is_empty() {
            return Err(Fault::whole("the model has no variables that are binary"));
        }
        let is_kept = fates.iter().map(|&fate| usize::from(fate == Fate::Kept));
        let numbers =
            Vec::from_iter(is_kept.scan(0, |next, own| Some(std::mem::replace(next, *next + own))));
        for mut row in program.rows {
            row.terms.iter_mut().for_each(|term| term.0 = numbers[term.0]);
            let name = match row.name {
                "" => format!("the row on line {}", row.line),
                name => format!("the row {}", quoted(name)),
            };
            model.add(name, row.terms, row.lower, row.upper);
        }
        for item in 0..model.variables.len() {
            let own = model.variables[item];
            for (value, is_forced) in [(1.0, own.lower > 0.0), (0.0, own.upper < 1.0)] {
                if is_forced {
                    let name = format!("the bound that fixes {} at {value}", quoted(own.name));
                    model.add(name, vec![(item, 1.0)], value, value);
                }
            }
        }
        Ok(model)
    }

    /// Adds `lower ≤ terms ≤ upper` as rows of one side each.
    fn add(&mut self, name: String, terms: Vec<(usize, f64)>, lower: f64, upper: f64) {
        let (sense, rhs) = match (lower.is_finite(), upper.is_finite()) {
            (true, true) if lower == upper => (Sense::Equal, lower),
            (true, true) => {
                self.add(name.clone(), terms.clone(), lower, f64::INFINITY);
                (Sense::AtMost, upper)
            }
            (true, false) => (Sense::AtLeast, lower),
            (false, true) => (Sense::AtMost, upper),
            (false, false) => return,
        };
        self.rows.push(Row::new(terms, sense, rhs));
        self.row_names.push(name);
    }
}

fn why_not_binary(variable: &Variable) -> Option<String> {
    let Variable { lower, upper, .. } = variable;
    match variable.is_integer {
        _ if variable.is_binary() => None,
        true => Some(format!("is an integer from {lower} to {upper}, but all must be binary")),
        false => Some("is continuous, but all must be binary".into()),
    }
}
