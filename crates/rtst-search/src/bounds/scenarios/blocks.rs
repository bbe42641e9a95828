//! Which items are of use in which scenario, and what a first stage costs in each.
//!
//! One who knew the scenario would pay no more than any plan does in it. So a plan no dearer than the
//! known one uses, in that scenario, only items through which he pays no more than that either.

use rtst_core::{Completions, Halt, Plan, Recourse, Scenario, incremental};

use crate::bounds::bound::Unproven;
use crate::bounds::valuation::Valuation;
use crate::choice::Choice;
use crate::job::Job;
use crate::presolve::Presolved;

/// A scenario's costs, and whether each item can be of use later in it.
pub(crate) struct Block {
    pub(super) costs: Vec<f64>,
    pub(super) is_usable: Vec<bool>,
}

pub(crate) struct Blocks<'a> {
    pub(super) presolved: &'a Presolved<'a>,
    pub(super) each: Vec<Block>,
    /// The choices, less the items that some scenario cannot use if they are bought now.
    pub(super) choices: Vec<Choice>,
    /// The scenarios, by what they cost even one who knows them, the dearest first.
    pub(super) hardest: Vec<usize>,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(presolved: &'a Presolved<'a>) -> Result<Self, Halt> {
        let (mut each, mut choices, mut least) =
            (Vec::new(), presolved.choices.clone(), Vec::new());
        for costs in presolved.listed_costs() {
            presolved.job.context.check()?;
            let mut later = Valuation::of(presolved, costs.clone()).later;
            least.push(presolved.narrow(&mut choices, &mut later)?);
            each.push(Block {
                costs,
                is_usable: later.iter().map(|cost| cost.is_finite()).collect(),
            });
        }
        let mut hardest: Vec<usize> = (0..each.len()).collect();
        hardest.sort_by(|&a, &b| least[b].total_cmp(&least[a]));
        Ok(Self { presolved, each, choices, hardest })
    }

    /// The worst-case cost of `first_stage`, which is infinite if it has no completion, and its worst
    /// scenario. A plan is offered to the incumbent. The first scenario that shows it to be no better ends
    /// the look, and the cost is then only a bound.
    pub(super) fn worst_case(&self, first_stage: &[usize]) -> Result<(f64, usize), Halt> {
        let (presolved, job) = (self.presolved, self.presolved.job);
        let choices = Choice::exactly(presolved.len(), first_stage);
        let mut worst = (f64::NEG_INFINITY, 0);
        for &at in &self.hardest {
            job.context.check()?;
            let valuation = Valuation::of(presolved, self.each[at].costs.clone());
            let cutoff = job.incumbent.value();
            let cost = valuation
                .appraise_below(presolved, &choices, (0.0, cutoff))?
                .map_or(f64::INFINITY, |a| a.bound);
            worst = if cost > worst.0 { (cost, at) } else { worst };
            if cost >= cutoff {
                return Ok(worst);
            }
        }
        job.incumbent.offer(worst.0, || presolved.originals(first_stage.iter().copied()));
        Ok(worst)
    }
}

/// The plan of `first_stage`, which has a completion, by one deterministic solve for each scenario.
pub(crate) fn under_each(job: Job, first_stage: &[usize]) -> Result<Plan, Unproven> {
    let (instance, set) = (job.instance, job.instance.set());
    let scenarios = set.listed().unwrap_or_default();
    let (mut completions, mut worst) = (Vec::new(), (f64::NEG_INFINITY, 0));
    for (at, costs) in scenarios.iter().enumerate() {
        job.context.check()?;
        job.meter.solved(60 * costs.len());
        let best = incremental(instance, first_stage, costs, job.context)?;
        let best = best.ok_or_else(|| Halt::numerical("a first stage has lost its completions"))?;
        worst = if best.total() > worst.0 { (best.total(), at) } else { worst };
        completions.push(best.second_stage);
    }
    let values = set.factors().and_then(|(_, factors)| Some(factors.listed()?[worst.1].to_vec()));
    let scenario = Scenario::new(scenarios[worst.1].to_vec(), values.unwrap_or_default());
    let recourse = Recourse::new(Completions::PerScenario(completions), Vec::new());
    Ok(Plan::new(first_stage.to_vec(), worst.0, scenario, recourse))
}
