//! A [`Model`] without integers or cones, solved by the crate's own simplex method.
//!
//! This is what a context without a solver falls back on, so that sets which need an LP work in pure Rust.
//! It suits models whose numbers are scaled to about 1.

use crate::model::Model;
use crate::simplex::{Ending, Lp, Place, Simplex};
use crate::{Answer, Error, Row, Sense, Stop, Termination, dot, tolerance};

/// The simplex method needs finite bounds. An open side gets each of these in turn while it binds.
const BOXES: [f64; 3] = [1e4, 1e8, 1e13];

/// Minimizes `model`, for as long as `check` allows.
pub(crate) fn solve(model: &Model, check: &dyn Fn() -> Result<(), Stop>) -> Result<Answer, Error> {
    let columns = model.columns();
    if columns.iter().any(|column| column.integer) || !model.cones().is_empty() {
        return Err(Error::Unsupported("this needs a solver, and the context has none".into()));
    }
    let unit = columns.iter().fold(f64::MIN_POSITIVE, |most, column| most.max(column.cost.abs()));
    let mut termination = None;
    for size in BOXES {
        let (mut simplex, row_units) = boxed(model, unit, size);
        let is_held = |simplex: &Simplex, at: usize| {
            let (cost, column) = (simplex.reduced_cost(at), &columns[at]);
            let side = if cost > 0.0 { column.lower } else { column.upper };
            cost.abs() > tolerance::FEASIBILITY && side.is_infinite()
        };
        termination = match simplex.solve_while(f64::INFINITY, usize::MAX, check) {
            Err(stop) => return Ok(Answer::new(Termination::Stopped(stop))),
            Ok(Ending::Infeasible) if simplex.is_proven_infeasible() => {
                Some(Termination::Infeasible)
            }
            Ok(Ending::Optimal) if (0..columns.len()).any(|at| is_held(&simplex, at)) => {
                Some(Termination::Unbounded)
            }
            Ok(Ending::Optimal) => return Ok(optimum(model, &simplex, unit, &row_units)),
            Ok(_) => None,
        };
    }
    let failed = || Error::Numerical("the simplex method did not solve an LP".into());
    termination.map(Answer::new).ok_or_else(failed)
}

/// The model within ±`size`, with each row divided by its largest coefficient, which is returned too.
fn boxed(model: &Model, unit: f64, size: f64) -> (Simplex, Vec<f64>) {
    let mut lp = Lp::default();
    for column in model.columns() {
        let lower =
            if column.lower.is_finite() { column.lower } else { column.upper.min(0.0) - size };
        let upper = if column.upper.is_finite() { column.upper } else { lower.max(0.0) + size };
        // Starting from the finite side keeps the values, and so their rounding errors, small.
        let place = if column.lower.is_finite() { Place::Lower } else { Place::Upper };
        lp.column(column.cost / unit, lower, upper, place);
    }
    let mut row_units = Vec::new();
    for row in model.constraints() {
        let terms = row.terms.iter().map(|&(var, a)| (var.index(), a));
        let terms = Row::new(terms, Sense::Equal, 0.0).merged().terms;
        let largest = terms.iter().map(|term| term.1.abs()).reduce(f64::max).unwrap_or(1.0);
        let range = (row.lower / largest, row.upper / largest);
        lp.row(terms.iter().map(|&(column, a)| (column, a / largest)), range, Place::Basic);
        row_units.push(largest);
    }
    (Simplex::new(lp), row_units)
}

fn optimum(model: &Model, simplex: &Simplex, unit: f64, row_units: &[f64]) -> Answer {
    let values: Vec<f64> = (0..model.columns().len()).map(|at| simplex.value(at)).collect();
    let costs: Vec<f64> = model.columns().iter().map(|column| column.cost).collect();
    let duals = row_units.iter().enumerate().map(|(row, size)| simplex.dual(row) * unit / size);
    let bound = dot(&costs, &values);
    Answer {
        termination: Termination::Optimal,
        values: Some(values),
        duals: duals.collect(),
        bound,
    }
}
