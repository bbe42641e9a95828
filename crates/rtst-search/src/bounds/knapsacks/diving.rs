//! Plans from the relaxation: one knapsack after another keeps its packing, and the multipliers adjust.
//!
//! Each cap is so filled as well as whole bids allow, which rounding bid by bid does not achieve (Sadykov and
//! others, "Primal heuristics for branch and price: the assets of diving methods", 2019).

use rtst_core::Stop;

use super::assignment::Assignment;
use super::packing::Knapsack;
use super::relaxation::Relaxation;
use super::volume::{Aim, Multipliers, ascend};
use crate::choice::{Choice, bought};

/// With more knapsacks than this, several are settled at a time.
const ROUNDS: usize = 32;

/// The most steps of the ascent in each round, and the most doublings of the push against a broken side.
const STEPS: usize = 30;
const DOUBLINGS: usize = 12;

/// Offers the incumbent a plan that keeps `choices`, unless the dive becomes too dear on the way.
pub(super) fn dive(
    assignment: &Assignment,
    (mut choices, ends): (Vec<Choice>, [f64; 2]),
    mut multipliers: Multipliers,
    precision: f64,
) -> Result<(), Stop> {
    while let Some(mut relaxation) = Relaxation::new(assignment, &choices, ends) {
        if relaxation.open.is_empty() {
            assignment.offer(bought(&choices));
            break;
        }
        let target = assignment.presolved.job.incumbent.value();
        let aim = Aim { target, precision, steps: STEPS };
        let (bound, shares) = ascend(&mut relaxation, &mut multipliers, aim)?;
        if bound >= target {
            break;
        }
        let is_blamed = appease(&mut relaxation, &multipliers, precision);
        // The packing that is nearest to the mean of all so far is the least likely to be regretted.
        let doubt = |knapsack: &Knapsack| {
            let apart = |item: usize| (relaxation.now[item] - shares[item]).abs();
            let size = |item: usize| assignment.scales[assignment.group_of[item]];
            knapsack.entries.iter().map(|entry| apart(entry.item) * size(entry.item)).sum::<f64>()
        };
        let ranked = relaxation.knapsacks.iter().zip(is_blamed);
        let mut order =
            Vec::from_iter(ranked.map(|(k, is_blamed)| (is_blamed, doubt(k), &k.entries)));
        order.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut is_served = vec![false; assignment.groups.len()];
        let surest = order.iter().take(assignment.caps.len().div_ceil(ROUNDS));
        for entry in surest.flat_map(|(.., entries)| *entries) {
            let is_served = &mut is_served[assignment.group_of[entry.item]];
            let is_bought = entry.is_taken && !std::mem::replace(is_served, true);
            choices[entry.item] = if is_bought { Choice::Now } else { Choice::NotNow };
        }
    }
    Ok(())
}

/// Raises the multipliers of the broken sides by ever more, until a knapsack has no part in any of them. It
/// returns for each knapsack whether it has.
fn appease(relaxation: &mut Relaxation, multipliers: &Multipliers, precision: f64) -> Vec<bool> {
    let Assignment { groups, sides, scales, .. } = relaxation.assignment;
    let (mut values, mut gain) = (multipliers.values.clone(), 0.1 * precision);
    let mut tries = 0..DOUBLINGS;
    loop {
        let excess = |at: usize| relaxation.subgradient[at];
        let broken = Vec::from_iter((groups.len()..scales.len()).filter(|&at| excess(at) > 0.0));
        let mut has_part = vec![false; relaxation.now.len()];
        let terms = broken.iter().flat_map(|&at| &sides[at - groups.len()].row.terms);
        terms.for_each(|term| has_part[term.0] = true);
        let is_blamed = |knapsack: &Knapsack| knapsack.entries.iter().any(|e| has_part[e.item]);
        let is_blamed = Vec::from_iter(relaxation.knapsacks.iter().map(is_blamed));
        if is_blamed.contains(&false) || tries.next().is_none() {
            return is_blamed;
        }
        let length = gain / broken.iter().map(|&at| scales[at] * excess(at).powi(2)).sum::<f64>();
        broken.iter().for_each(|&at| values[at] += length * scales[at] * excess(at));
        relaxation.solve(&values, 0.5 * precision);
        gain *= 2.0;
    }
}
