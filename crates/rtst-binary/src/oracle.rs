//! The cheapest solution of a 0-1 program, from a solver whose tolerances are not to be trusted.

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Problem, Row, Termination, cost_of};

use crate::BinaryProgram;
use crate::quick::{Finding, Side};

/// How much dearer than the optimum an item may be before it blurs the costs that matter.
const SPREAD: f64 = 64.0;

/// From this size, or this ratio to the smallest, a coefficient strains a solver's tolerances.
const LARGE: f64 = 1e6;

/// How far a row with such coefficients is loosened, against the largest.
const LOOSENING: f64 = 3e-8;

/// How many of the solver's points may fail the rows before it is given up on.
const MAX_REJECTED: usize = 200;

/// As [`rtst_core::Problem::cheapest`].
///
/// A solver tells costs apart only down to a fraction of the largest. So items that cost more than
/// the whole solution are ruled out, and the rest are solved again at their own scale.
pub(crate) fn cheapest(
    program: &BinaryProgram,
    costs: &[f64],
    forced: &[usize],
    context: &Context,
) -> Result<Option<Vec<usize>>, Halt> {
    let mut model = Model::new();
    let chosen: Vec<Var> = costs.iter().map(|_| model.binary(0.0)).collect();
    let mut open_costs = costs.to_vec();
    for &item in forced {
        open_costs[item] = 0.0;
        model.column_mut(chosen[item]).lower = 1.0;
    }
    let (mut best, mut ceiling) = (None, f64::MAX);
    loop {
        let dearest = open_costs.iter().copied().filter(|&c| c <= ceiling).fold(0.0, f64::max);
        for (&var, &cost) in chosen.iter().zip(&open_costs) {
            let column = model.column_mut(var);
            (column.cost, column.upper) = if cost <= ceiling { (cost, 1.0) } else { (0.0, 0.0) };
        }
        let Some(solution) = solve(program, &mut model, &chosen, context)? else {
            return Ok(best);
        };
        let value = cost_of(&solution, &open_costs);
        if value <= ceiling {
            (best, ceiling) = (Some(solution), value);
        }
        if ceiling == 0.0 || dearest <= SPREAD * ceiling {
            return Ok(best);
        }
    }
}

/// Adds `row`, or a looser one if a solver cannot tell meeting it from nearly meeting it.
///
/// A solver that stumbles on such a near miss drops the solutions beside it too. Under the looser
/// row it returns the near miss instead, which is then cut off.
fn add_with_care(model: &mut Model, row: &Row, chosen: &[Var]) {
    let terms = row.merged().terms;
    let smallest = terms.iter().fold(1.0, |least: f64, (_, a)| least.min(a.abs()));
    if terms.iter().all(|(_, a)| a.abs() < LARGE * smallest) {
        model.add_row(row, chosen);
        return;
    }
    let (lower, upper) = row.range();
    for (sign, side) in [(1.0, lower), (-1.0, -upper)] {
        let Some((terms, least)) = tightened(&terms, sign, side) else { continue };
        let loosening = LOOSENING * largest(&terms);
        let terms = terms.into_iter().map(|(item, a)| (chosen[item], a));
        model.constrain(terms, least - loosening, f64::INFINITY);
    }
}

/// The size of the largest coefficient.
pub(crate) fn largest(terms: &[(usize, f64)]) -> f64 {
    terms.iter().fold(0.0, |most, (_, a)| most.max(a.abs()))
}

/// `sign × terms ≥ side` with the same 0-1 points and smaller coefficients, unless it always holds.
pub(crate) fn tightened(terms: &[(usize, f64)], sign: f64, side: f64) -> Option<Side> {
    // No item needs to give more than the row lacks at its lowest.
    let lack = side - terms.iter().map(|(_, a)| (sign * a).min(0.0)).sum::<f64>();
    (lack > 0.0).then(|| {
        let clip = |&(item, a): &(usize, f64)| (item, (sign * a).clamp(-lack, lack));
        let clipped: Vec<(usize, f64)> = terms.iter().map(clip).collect();
        let lowest: f64 = clipped.iter().map(|(_, a)| a.min(0.0)).sum();
        (clipped, lowest + lack)
    })
}

/// The optimum over the columns of `model`, which gets its rows when the solver first needs them.
///
/// A point that meets the rows only within the solver's tolerance is cut off.
fn solve(
    program: &BinaryProgram,
    model: &mut Model,
    chosen: &[Var],
    context: &Context,
) -> Result<Option<Vec<usize>>, Halt> {
    if let Some(quick) = &program.quick
        && let Finding::Settled(cheapest) =
            quick.solve(model.columns(), |items| program.is_solution(items), context)?
    {
        return Ok(cheapest);
    }
    if model.constraints().is_empty() {
        program.constraints().iter().for_each(|row| add_with_care(model, row, chosen));
    }
    for _ in 0..MAX_REJECTED {
        let answer = context.solve_fully(model)?;
        if answer.termination == Termination::Infeasible {
            return Ok(None);
        }
        let values = answer.values.ok_or_else(|| Halt::numerical("the solver gave no point"))?;
        let point: Vec<f64> = chosen.iter().map(|var| values[var.index()].round()).collect();
        let Some(broken) = program.constraints().iter().find(|row| !row.holds(|i| point[i])) else {
            return Ok(Some((0..point.len()).filter(|&item| point[item] == 1.0).collect()));
        };
        // Some item of the broken row must change.
        let items: Vec<usize> = broken.merged().terms.iter().map(|&(item, _)| item).collect();
        let taken: f64 = items.iter().map(|&item| point[item]).sum();
        let changes = items.iter().map(|&item| (chosen[item], 1.0 - 2.0 * point[item]));
        model.constrain(changes, 1.0 - taken, f64::INFINITY);
    }
    Err(Halt::numerical("the rows' coefficients differ too much in size for the solver"))
}
