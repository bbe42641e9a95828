//! Checking a plan's value from its proof, with the problem and the set and nothing of any search.
//!
//! The worst scenario bounds the value from below, by one deterministic solve. The recourse bounds
//! it from above, by arithmetic.

use crate::{
    Completions, Context, Halt, Instance, Plan, Recourse, Scenario, Weighted, check, cost_of,
    incremental, tolerance,
};

/// Why a proof does not hold.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The first stage is none of this instance's.
    #[error("the first stage is not valid: {0}")]
    FirstStage(String),
    /// The worst scenario is not in the set.
    #[error("the worst scenario is not in the set: {0}")]
    Scenario(String),
    /// The recourse does not complete the first stage.
    #[error("the recourse is not valid: {0}")]
    Recourse(String),
    /// The parts are valid, but do not prove the value.
    #[error(
        "the value is given as {claimed}, but the proof shows only that it lies between {lower} and {upper}"
    )]
    Value {
        /// The plan's value.
        claimed: f64,
        /// The total under the worst scenario.
        lower: f64,
        /// The total that the recourse never exceeds.
        upper: f64,
    },
}

/// The judgement of [`verify`].
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// The first stage costs between these two at worst, and both agree with the plan's value.
    Proven {
        /// The total under the worst scenario.
        lower: f64,
        /// The total that the recourse never exceeds.
        upper: f64,
    },
    /// The proof does not hold.
    Rejected(Rejection),
}

/// Checks that `plan` costs its value at worst, to [`tolerance::VERIFICATION`].
///
/// It does not check that the plan is optimal.
pub fn verify(instance: &Instance, plan: &Plan, context: &Context) -> Result<Verdict, Halt> {
    let (lower, upper) = match plan.proven_range(instance, context)? {
        Ok(range) => range,
        Err(rejection) => return Ok(Verdict::Rejected(rejection)),
    };
    let claimed = plan.value;
    let agrees = |side: f64| are_close(instance, side, claimed, tolerance::VERIFICATION);
    let is_zero = || claimed == 0.0 && is_negligible(instance, lower, upper);
    Ok(if agrees(lower) && agrees(upper) || is_zero() {
        Verdict::Proven { lower, upper }
    } else {
        Verdict::Rejected(Rejection::Value { claimed, lower, upper })
    })
}

/// Whether two totals agree to a relative `tolerance`.
fn are_close(instance: &Instance, a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.abs().min(b.abs()).max(instance.least_magnitude())
}

fn is_negligible(instance: &Instance, lower: f64, upper: f64) -> bool {
    lower.abs().max(upper.abs()) <= instance.set().negligible()
}

impl Plan {
    /// The plan that a scenario and a recourse prove, with its value recomputed from them.
    ///
    /// It is a numerical failure if they do not agree to [`tolerance::VALUE`].
    pub fn proven(
        instance: &Instance,
        first_stage: Vec<usize>,
        worst_scenario: Scenario,
        recourse: Recourse,
        context: &Context,
    ) -> Result<Self, Halt> {
        let plan = Self::new(first_stage, f64::NAN, worst_scenario, recourse);
        let (lower, upper) = plan
            .proven_range(instance, context)?
            .map_err(|rejection| Halt::numerical(rejection.to_string()))?;
        if is_negligible(instance, lower, upper) {
            return Ok(Self { value: 0.0, ..plan });
        }
        if are_close(instance, lower, upper, tolerance::VALUE) {
            return Ok(Self { value: upper, ..plan });
        }
        Err(Halt::numerical(format!("a plan's value stays between {lower} and {upper}")))
    }

    fn proven_range(
        &self,
        instance: &Instance,
        context: &Context,
    ) -> Result<Result<(f64, f64), Rejection>, Halt> {
        let upper = match self.ceiling(instance) {
            Ok(upper) => upper,
            Err(rejection) => return Ok(Err(rejection)),
        };
        let best = incremental(instance, &self.first_stage, &self.worst_scenario.costs, context)?;
        let no_completion = || Rejection::FirstStage("it has no completion".into());
        Ok(best.map(|purchase| (purchase.total(), upper)).ok_or_else(no_completion))
    }

    /// Checks all that arithmetic can, and returns the upper side of the proof.
    fn ceiling(&self, instance: &Instance) -> Result<f64, Rejection> {
        let first_stage = instance
            .check_first_stage(&self.first_stage)
            .map_err(|invalid| Rejection::FirstStage(invalid.to_string()))?;
        if let Some(broken) = instance.broken_limit(&first_stage) {
            return Err(Rejection::FirstStage(broken));
        }
        (instance.check_costs("worst_scenario", &self.worst_scenario.costs))
            .map_err(|invalid| invalid.to_string())
            .and_then(|()| instance.set().admits(&self.worst_scenario))
            .map_err(Rejection::Scenario)?;
        self.recourse.ceiling(instance, &first_stage)
    }
}

impl Recourse {
    /// A total that `first_stage`, whose items exist, exceeds in no scenario.
    pub fn ceiling(&self, instance: &Instance, first_stage: &[usize]) -> Result<f64, Rejection> {
        let worst_of = |shares: Vec<f64>| instance.set().ceiling(&shares, &self.prices);
        let later = match &self.completions {
            Completions::Mixture(mixture) => mixed(instance, first_stage, mixture).map(worst_of),
            Completions::Shares(shares) => spread(instance, first_stage, shares).map(worst_of),
            Completions::PerScenario(each) => dearest(instance, first_stage, each),
        };
        Ok(instance.cost_now(first_stage) + later.map_err(Rejection::Recourse)?)
    }
}

fn can_wait(instance: &Instance, item: usize) -> Result<(), String> {
    match instance.not_later().binary_search(&item) {
        Ok(_) => Err(format!("item {item} cannot be bought later")),
        Err(_) => Ok(()),
    }
}

fn completes(instance: &Instance, first_stage: &[usize], later: &[usize]) -> Result<(), String> {
    later.iter().try_for_each(|&item| can_wait(instance, item))?;
    let both = check::item_set("completion", &[first_stage, later].concat(), instance.items())
        .map_err(|invalid| invalid.to_string())?;
    if instance.problem().is_solution(&both) {
        return Ok(());
    }
    Err("a completion and the first stage do not make a solution".into())
}

/// Each item's share in a mixture of completions.
fn mixed(
    instance: &Instance,
    first_stage: &[usize],
    mixture: &[Weighted],
) -> Result<Vec<f64>, String> {
    let total: f64 = mixture.iter().map(|part| part.weight).sum();
    let is_whole = (total - 1.0).abs() <= tolerance::FEASIBILITY;
    if !is_whole || mixture.iter().any(|part| part.weight < 0.0) {
        return Err("the weights must not be negative, and must add up to 1".into());
    }
    let mut shares = vec![0.0; instance.items()];
    for part in mixture {
        completes(instance, first_stage, &part.items)?;
        for &item in &part.items {
            shares[item] += part.weight / total;
        }
    }
    Ok(shares)
}

/// Each item's share, from a list of those that are not zero.
fn spread(
    instance: &Instance,
    first_stage: &[usize],
    listed: &[(usize, f64)],
) -> Result<Vec<f64>, String> {
    listed.iter().try_for_each(|&(item, _)| can_wait(instance, item))?;
    let mut shares = vec![0.0; instance.items()];
    for (item, share) in first_stage.iter().map(|&item| (item, 1.0)).chain(listed.iter().copied()) {
        match shares.get_mut(item) {
            Some(slot) if *slot == 0.0 && (0.0..=1.0).contains(&share) => *slot = share,
            _ => return Err(format!("item {item} cannot have the share {share}")),
        }
    }
    if !instance.problem().is_mixture(&shares) {
        return Err("the shares are no mixture of completions".into());
    }
    for &item in first_stage {
        shares[item] = 0.0;
    }
    Ok(shares)
}

/// The most that a scenario's own completion costs.
fn dearest(instance: &Instance, first_stage: &[usize], each: &[Vec<usize>]) -> Result<f64, String> {
    let scenarios = instance.set().listed().filter(|listed| listed.len() == each.len());
    let scenarios = scenarios.ok_or("the set is not a list of as many scenarios")?;
    scenarios.iter().zip(each).try_fold(f64::NEG_INFINITY, |most: f64, (costs, later)| {
        completes(instance, first_stage, later)?;
        Ok(most.max(cost_of(later, costs)))
    })
}
