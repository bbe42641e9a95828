//! Writing a point of a problem's rows as a mixture of solutions, by Carathéodory's construction.
//!
//! A vertex of the least face that holds the point gets as much weight as keeps the rest inside the rows.
//! The rest then lies on a smaller face, so there are no more steps than fractional items. It fails where
//! a vertex is fractional, which costs little: the caller then generates solutions instead.

use rtst_core::simplex::{Ending, Lp, Place, Simplex};
use rtst_core::{Halt, Problem, Weighted, tolerance};

use super::rows::Rows;
use crate::job::Job;

/// Solutions whose mixture is `shares`, if they are found.
pub(crate) fn decompose(
    (problem, rows): (&dyn Problem, &Rows),
    shares: &[f64],
    job: Job,
) -> Result<Option<Vec<Weighted>>, Halt> {
    let support: Vec<usize> = (0..shares.len()).filter(|&item| shares[item] > 0.0).collect();
    let mut lp = Lp::default();
    for &item in &support {
        lp.column(-shares[item], 0.0, 1.0, Place::Upper);
    }
    // What is left to be mixed: each item's share, and then each row's slack, which is minus its sum.
    let mut rest: Vec<f64> = support.iter().map(|&item| shares[item]).collect();
    for row in &rows.rows {
        let terms =
            row.terms.iter().filter_map(|&(i, a)| Some((support.binary_search(&i).ok()?, a)));
        rest.push(-terms.clone().map(|(column, a)| a * rest[column]).sum::<f64>());
        lp.row(terms, row.range(), Place::Basic);
    }
    let (mut face, mut left, mut parts) = (Simplex::new(lp), 1.0, Vec::new());
    let is_integral = problem.is_integral();
    for _ in 0..=rest.len() {
        for (at, &rest) in rest.iter().enumerate() {
            let (lower, upper) = face.bounds(at);
            let is_met =
                |side: &f64| (rest - left * side).abs() <= tolerance::ROUNDING * (1.0 + side.abs());
            [lower, upper].into_iter().find(is_met).into_iter().for_each(|side| face.fix(at, side));
        }
        face.refresh();
        let ending = face.solve(f64::INFINITY, usize::MAX, job.context)?;
        let vertex: Vec<f64> = (0..rest.len()).map(|at| face.value(at)).collect();
        let is_whole = |share: &f64| (share - share.round()).abs() <= tolerance::FEASIBILITY;
        let taken = support.iter().zip(&vertex).filter(|(_, share)| **share > 0.5);
        let items: Vec<usize> = taken.map(|(&item, _)| item).collect();
        if ending != Ending::Optimal
            || !vertex[..support.len()].iter().all(is_whole)
            || !is_integral && !problem.is_solution(&items)
        {
            break;
        }
        let room = |at: usize| {
            let (lower, upper) = face.bounds(at);
            let sides = [
                (rest[at] - left * lower, vertex[at] - lower),
                (left * upper - rest[at], upper - vertex[at]),
            ];
            sides
                .into_iter()
                .filter(|side| side.1 > tolerance::FEASIBILITY)
                .map(|(room, step)| room / step)
        };
        let weight = (0..rest.len()).flat_map(room).fold(left, f64::min).max(0.0);
        rest.iter_mut().zip(&vertex).for_each(|(rest, value)| *rest -= weight * value);
        parts.push(Weighted { weight, items });
        left -= weight;
        if left <= 10.0 * tolerance::ROUNDING {
            break;
        }
    }
    job.meter.work.add(face.work() + (20 * parts.len() * rest.len()) as u64);
    parts.iter_mut().for_each(|part| part.weight /= 1.0 - left);
    Ok((left <= tolerance::FEASIBILITY).then_some(parts))
}
