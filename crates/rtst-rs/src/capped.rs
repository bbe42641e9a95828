//! The approximation scheme for representatives under group budgets (Theorem 17).

use rtst_core::{Context, Error, Instance, Outcome};
use rtst_search::fptas::{self, Capped, Grid, Optimum};

use crate::problem::groups_of;
use crate::rounding::cheapest_now;

/// A plan within 1 + `epsilon` of the optimum, for [`Representatives`](crate::Representatives) under
/// group budgets. It needs no solver.
///
/// After one sort, each choice of the K budgets' prices costs O(n), and about (2K/ε)ᴷ are tried at
/// worst.
pub fn fptas(
    instance: &Instance,
    epsilon: f64,
    grid: Grid,
    context: &Context,
) -> Result<Outcome, Error> {
    let mut groups = groups_of(instance)?.to_vec();
    let nominal = fptas::groups_of(instance)?.nominal();
    for group in &mut groups {
        group.sort_by(|&a, &b| nominal[a].total_cmp(&nominal[b]));
    }
    let cheapest = |capped: Capped| Ok(cheapest(&groups, capped));
    fptas::solve(instance, (epsilon, grid), cheapest, context)
}

/// Each group, sorted by nominal price, is bought now or filled from its cheapest items.
fn cheapest(groups: &[Vec<usize>], capped: Capped) -> Optimum {
    let (mut total, mut first_stage) = (0.0, Vec::new());
    for group in groups {
        let (mut missing, mut later) = (capped.whole, 0.0);
        for &item in group {
            let steps = capped.caps[item].min(missing);
            missing -= steps;
            later += capped.nominal[item] * capped.share(steps);
        }
        match cheapest_now(group, capped.now) {
            Some(item) if missing > 0 || capped.now[item] <= later => {
                total += capped.now[item];
                first_stage.push(item);
            }
            _ => total += later,
        }
    }
    (total, first_stage)
}
