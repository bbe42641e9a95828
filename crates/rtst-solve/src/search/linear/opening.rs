//! A rough worst mixture of a hull's scenarios, found without an LP.
//!
//! From it, most items of a large solution are sure of their stage, and the LP needs no columns for them.

use rtst_core::{Context, Halt, cost_of};

use crate::search::shortlist::Shortlist;
use crate::search::valuation::{Scope, Valuation};

/// One step is worth its time for each this many items of a solution.
const ITEMS_PER_STEP: f64 = 16.0;
const MOST_STEPS: usize = 24;

/// `sum += weight × part`, where an empty sum is zero.
pub(super) fn add_scaled(sum: &mut Vec<f64>, weight: f64, part: &[f64]) {
    sum.resize(part.len(), 0.0);
    sum.iter_mut().zip(part).for_each(|(sum, entry)| *sum += weight * entry);
}

/// Raises the bound by multiplicative updates of the scenarios' weights, with steps that grow while they
/// succeed. It returns the best weights and their costs.
pub(super) fn climb(
    shortlist: &Shortlist,
    scenarios: &[&[f64]],
    context: &Context,
) -> Result<(Vec<f64>, Vec<f64>), Halt> {
    let mixed = |weights: &[f64]| {
        let mut costs = Vec::new();
        scenarios
            .iter()
            .zip(weights)
            .for_each(|(part, &weight)| add_scaled(&mut costs, weight, part));
        costs
    };
    let mut weights = vec![(scenarios.len() as f64).recip(); scenarios.len()];
    let (mut best, mut bound, mut gains, mut step) = (weights.clone(), -1.0, Vec::new(), 1.0);
    let steps = (shortlist.value / shortlist.unit / ITEMS_PER_STEP) as usize;
    let is_quick = shortlist.problem().structure().is_some();
    for _ in (0..steps.min(MOST_STEPS)).filter(|_| is_quick) {
        context.check()?;
        let (choices, valuation) = (&shortlist.choices, Valuation::of(shortlist, mixed(&weights)));
        let Some(appraisal) =
            valuation.appraise(shortlist, choices, Scope::Estimated(0.0), context)?
        else {
            break;
        };
        if appraisal.bound > bound {
            let waits = |&item: &usize| !appraisal.valuation.is_now(item, choices[item]);
            let later: Vec<usize> = appraisal.solution.iter().copied().filter(waits).collect();
            let costs: Vec<f64> = scenarios.iter().map(|costs| cost_of(&later, costs)).collect();
            let most = costs.iter().copied().fold(0.0, f64::max);
            // The first step is about 1 between the extremes.
            step *= match gains.is_empty() {
                true => (most - costs.iter().copied().fold(most, f64::min))
                    .max(f64::MIN_POSITIVE)
                    .recip(),
                false => 1.3,
            };
            (best, bound, gains) =
                (weights, appraisal.bound, costs.iter().map(|cost| cost - most).collect());
        } else {
            step /= 2.5;
        }
        let factors = gains.iter().map(|gain| (step * gain).max(-30.0).exp());
        weights = best.iter().zip(factors).map(|(weight, factor)| weight * factor).collect();
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
    }
    let costs = mixed(&best);
    Ok((best, costs))
}
