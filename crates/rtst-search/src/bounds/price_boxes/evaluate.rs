//! A first stage's worst-case cost, by cutting planes in the space of prices.

use rtst_core::{Halt, Plan, Recourse, tolerance};
use rtst_uncertainty::Budgets;

use super::separable::{Cut, Pricing, Separable, dearest};
use crate::completions::completions;
use crate::job::Job;
use crate::lp::game::Game;
use crate::region::PriceBox;

const MOST_CUTS: usize = 2000;

/// The paper's Eval with its proof, by Kelley's method.
///
/// With the first stage fixed, the cost is convex in the prices and each tangent is linear. The
/// mixture of tangents that proves the minimum is the worst scenario.
pub(super) fn evaluate<S: Separable>(
    job: Job,
    (problem, budgets): (&S, &Budgets),
    first_stage: &[usize],
) -> Result<Plan, Halt> {
    let (instance, context, first_stage) = (job.instance, job.context, first_stage.to_vec());
    let stage = problem.fixed(&first_stage);
    let stage = stage.ok_or_else(|| Halt::numerical("a first stage has lost its completions"))?;
    let (mut best, mut least) = (vec![0.0; budgets.count()], dearest(budgets));
    least += rtst_core::cost_of(&first_stage, instance.first_stage_costs());
    // The box and the ceiling follow from a bound on the value. Once that has fallen by orders of
    // magnitude, starting again with tighter ones regains the precision.
    let (tried, weights, ceiling) = loop {
        let (scale, ceiling) = (least, 2.0 * least);
        let region = PriceBox::enclosing(budgets, scale, 1.25);
        let (mut game, mut tried) = (Game::new(region.corners()), Vec::new());
        let mut prices: Vec<f64> =
            (0..budgets.count()).map(|budget| region.middle(budget)).collect();
        let weights = loop {
            context.check()?;
            let cut = Cut::new(
                job,
                (problem, budgets),
                (&stage, &region),
                Pricing { prices: &prices, ceiling },
            );
            if cut.at_point < least {
                (best, least) = (prices.clone(), cut.at_point.max(0.0));
            }
            game.add_row(cut.payoffs());
            tried.push(prices);
            let equilibrium = game.solve(-least, context)?;
            prices = region.mix(&equilibrium.columns);
            let is_closed = -equilibrium.value >= least * (1.0 - tolerance::EVALUATION);
            let is_stuck = tried.contains(&prices) || tried.len() >= MOST_CUTS;
            if is_closed || is_stuck || least < 1e-3 * scale {
                break equilibrium.rows;
            }
        };
        if least >= 1e-3 * scale {
            break (tried, weights, ceiling);
        }
    };

    // Each list over the items goes as soon as it can, since a million of them make these the peak of memory.
    let mut shares = problem
        .reply(&stage, Pricing { prices: &best, ceiling: ceiling.max(f64::MIN_POSITIVE) })
        .shares;
    first_stage.iter().for_each(|&item| shares[item] = 1.0);
    let solutions = instance.problem().structure().and_then(|s| s.decompose(&shares));
    first_stage.iter().for_each(|&item| shares[item] = 0.0);
    let completions = completions(instance.problem(), &first_stage, shares, solutions);
    let mut deviations = Vec::new();
    for (prices, &weight) in tried.iter().zip(&weights).filter(|&(_, &weight)| weight > 0.0) {
        let mut parts = problem.reply(&stage, Pricing { prices, ceiling }).deviations;
        parts.iter_mut().for_each(|part| *part *= weight);
        parts.iter_mut().zip(deviations).for_each(|(part, sum)| *part += sum);
        deviations = parts;
    }
    drop(stage);
    let recourse = Recourse::new(completions, budgets.source_prices(&best));
    Plan::proven(instance, first_stage, budgets.scenario(deviations), recourse, context)
}
