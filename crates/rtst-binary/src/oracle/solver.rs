//! The context's MIP solver, for the queries that its presolve and its cuts suit better than our tree.

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Termination};

use super::query::Query;

/// Numbers that are further apart than this strain a solver's tolerances.
const WIDEST_SPREAD: f64 = 1e5;

/// Whether there is a solver, and the rows and costs of `query` are tame enough for it.
pub(super) fn suits(query: &Query, context: &Context) -> bool {
    let is_tame = |numbers: &mut dyn Iterator<Item = f64>| {
        let sizes = numbers.map(f64::abs).filter(|&size| size > 0.0);
        let (least, most) = sizes.fold((f64::MAX, 0.0_f64), |(l, m), s| (l.min(s), m.max(s)));
        most / WIDEST_SPREAD <= least
    };
    let dearest = query.costs.iter().fold(0.0, |most: f64, cost| most.max(cost.abs()));
    context.has_solver()
        && dearest / WIDEST_SPREAD <= query.size()
        && query.rows.iter().all(|row| is_tame(&mut row.terms.iter().map(|term| term.1)))
}

/// Offers the solver's point to `query`, and returns whether that settles it.
pub(super) fn solve(query: &mut Query, context: &Context) -> Result<bool, Halt> {
    let mut model = Model::new();
    let chosen: Vec<Var> = query.costs.iter().map(|&cost| model.binary(cost)).collect();
    for (&var, fixed) in chosen.iter().zip(&query.fixed) {
        if let &Some(takes) = fixed {
            let column = model.column_mut(var);
            (column.lower, column.upper) = (f64::from(takes), f64::from(takes));
        }
    }
    query.rows.iter().for_each(|row| _ = model.add_row(row, &chosen));
    let answer = context.solve(&model, 0.0)?;
    let taken = |values: Vec<f64>| (0..chosen.len()).filter(|&item| values[item] > 0.5).collect();
    let is_sound = answer.values.is_some_and(|values| query.offer(taken(values)).is_ok());
    match answer.termination {
        Termination::Stopped(stop) => Err(stop.into()),
        // A solver that finds no point can be wrong, so the tree has to confirm that.
        _ => Ok(is_sound && suits(query, context)),
    }
}
