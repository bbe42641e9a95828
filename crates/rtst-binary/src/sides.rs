//! Rows rewritten to have the same 0-1 points and tamer numbers.

use rtst_core::Row;
use rtst_core::model::{Model, Var};

/// From this size, or this ratio to the smallest, a coefficient strains a solver's tolerances.
const LARGE: f64 = 1e6;

/// How far a row with such coefficients is loosened, against the largest.
const LOOSENING: f64 = 3e-8;

/// Terms, and the least that they must add up to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Side {
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) least: f64,
}

/// The sides of `row`, which is merged, that some 0-1 point fails.
pub(crate) fn sides(row: &Row) -> impl Iterator<Item = Side> {
    let (lower, upper) = row.range();
    [(1.0, lower), (-1.0, -upper)].into_iter().filter_map(|(sign, least)| {
        // No item needs to give more than the row lacks at its lowest.
        let lack = least - row.terms.iter().map(|(_, a)| (sign * a).min(0.0)).sum::<f64>();
        (lack > 0.0).then(|| {
            let clip = |&(item, a): &(usize, f64)| (item, (sign * a).clamp(-lack, lack));
            let terms: Vec<(usize, f64)> = row.terms.iter().map(clip).collect();
            Side { least: lack + terms.iter().map(|(_, a)| a.min(0.0)).sum::<f64>(), terms }
        })
    })
}

/// The size of the largest coefficient.
pub(crate) fn largest(terms: &[(usize, f64)]) -> f64 {
    terms.iter().fold(0.0, |most, (_, a)| most.max(a.abs()))
}

/// Adds `row`, or a looser one if a solver cannot tell meeting it from nearly meeting it.
///
/// A solver that stumbles on such a near miss drops the solutions beside it too. Under the looser
/// row it returns the near miss instead, which is then cut off.
pub(crate) fn add_with_care(model: &mut Model, row: &Row, chosen: &[Var]) {
    let row = row.merged();
    let smallest = row.terms.iter().fold(1.0, |least: f64, (_, a)| least.min(a.abs()));
    if largest(&row.terms) < LARGE * smallest {
        model.add_row(&row, chosen);
        return;
    }
    for Side { terms, least } in sides(&row) {
        let least = least - LOOSENING * largest(&terms);
        model.constrain(terms.into_iter().map(|(item, a)| (chosen[item], a)), least, f64::INFINITY);
    }
}
