//! A rough worst mixture of a hull's scenarios, found without an LP.
//!
//! From it, most items of a large solution are sure of their stage, and the LP needs no columns for them.

use rtst_core::{Halt, cost_of};

use crate::bounds::valuation::{Scope, Valuation};
use crate::presolve::Presolved;

/// One step is worth its time for each this many items of a solution.
const ITEMS_PER_STEP: usize = 16;
const MOST_STEPS: usize = 24;

/// `sum += weight × part`, where an empty sum is zero.
pub(super) fn add_scaled(sum: &mut Vec<f64>, weight: f64, part: &[f64]) {
    sum.resize(part.len(), 0.0);
    sum.iter_mut().zip(part).for_each(|(sum, entry)| *sum += weight * entry);
}

/// Raises the bound by multiplicative updates of the scenarios' weights, with steps that grow while they
/// succeed. It returns the best weights and their costs.
pub(super) fn climb(
    presolved: &Presolved,
    scenarios: &[Vec<f64>],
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
    let (mut best, mut bound, mut gains, mut step) = (weights.clone(), f64::MIN, Vec::new(), 1.0);
    let steps = presolved.size / ITEMS_PER_STEP;
    let is_quick = presolved.problem().structure().is_some();
    for _ in (0..steps.min(MOST_STEPS)).filter(|_| is_quick) {
        presolved.job.context.check()?;
        let (choices, valuation) = (&presolved.choices, Valuation::of(presolved, mixed(&weights)));
        let Some(appraisal) = valuation.appraise(presolved, choices, Scope::Estimated(0.0))? else {
            break;
        };
        if appraisal.bound > bound {
            let waits = |&item: &usize| !appraisal.valuation.is_now(item, choices[item]);
            let later: Vec<usize> = appraisal.solution.iter().copied().filter(waits).collect();
            let costs: Vec<f64> = scenarios.iter().map(|costs| cost_of(&later, costs)).collect();
            let most = costs.iter().copied().fold(f64::MIN, f64::max);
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
