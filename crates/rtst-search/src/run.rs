//! What the paper's methods share: a first plan, the best plan so far, the bound, and the ending.

use rtst_core::{
    Context, Error, Halt, Instance, Outcome, Plan, Purchase, all_now_in_time, tolerance, two_stage,
};

use crate::driver::infeasible;
use crate::job::overtime;

/// A function that computes the paper's Eval, or `None` for a first stage with no completion.
pub type Evaluator = fn(&Instance, &[usize], &Context) -> Result<Option<Plan>, Halt>;

/// Evaluates by the problem's own way where it has one that works, and otherwise by `general`.
pub fn evaluate_by(
    general: Evaluator,
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    // A problem's own way may know nothing of limits, or of items that cannot wait.
    if instance.broken_limit(&instance.check_first_stage(first_stage)?).is_some() {
        return Ok(None);
    }
    let own = instance.problem().structure().filter(|_| instance.not_later().is_empty());
    match own.map(|own| own.evaluate(instance, first_stage, context)) {
        None | Some(Err(Halt::Failed(Error::Unsupported(_) | Error::Numerical(_)))) => {
            general(instance, first_stage, context)
        }
        Some(result) => result,
    }
}

/// The best purchase under some scenario of the set, which brackets the optimum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opening {
    /// The scenario's costs.
    pub costs: Vec<f64>,
    /// The purchase, which may break the limits. No plan costs less than its total.
    pub purchase: Purchase,
    /// A cost that this purchase, or a better one, exceeds in no scenario. Where it breaks a limit, a
    /// positive cost that no plan exceeds.
    pub ceiling: f64,
}

impl Opening {
    /// Solves one deterministic problem. There is `None` if the instance has no solution even
    /// without its limits.
    pub fn new(instance: &Instance, context: &Context) -> Result<Option<Self>, Halt> {
        let costs = instance.set().worst(&vec![0.0; instance.items()], context)?.scenario.costs;
        let Some(purchase) = two_stage(instance, &costs, context)? else { return Ok(None) };
        if instance.broken_limit(&purchase.first_stage).is_some() {
            let all_later = instance.set().ceiling(&vec![1.0; instance.items()], &[]);
            let all = instance.first_stage_costs().iter().sum::<f64>() + all_later;
            return Ok(Some(Self { ceiling: if all > 0.0 { all } else { 1.0 }, costs, purchase }));
        }
        let shares = whole_shares(&purchase.second_stage, instance.items());
        let cost_later = match worst_cost(instance, &shares, context) {
            // Without a solver, the set still bounds the cost by arithmetic.
            Err(Halt::Failed(Error::Unsupported(_))) => instance.set().ceiling(&shares, &[]),
            cost => cost?,
        };
        Ok(Some(Self { ceiling: purchase.cost_now + cost_later, costs, purchase }))
    }
}

/// A share of 1 for each of `chosen`, and of 0 for the other `items`.
pub fn whole_shares(chosen: &[usize], items: usize) -> Vec<f64> {
    let mut shares = vec![0.0; items];
    chosen.iter().for_each(|&item| shares[item] = 1.0);
    shares
}

/// The most that `shares` cost in any scenario.
pub fn worst_cost(instance: &Instance, shares: &[f64], context: &Context) -> Result<f64, Halt> {
    let set = instance.set();
    Ok(set.ceiling(shares, &set.worst(shares, context)?.prices))
}

/// One run of a method on an instance that has a solution.
///
/// It starts with the plan that buys everything now. If the method is stopped, the outcome has the
/// best plan that it evaluated and the best bound that it proved.
#[derive(Debug)]
pub struct Run<'a> {
    /// The instance.
    pub instance: &'a Instance,
    /// The settings.
    pub context: &'a Context,
    evaluator: Evaluator,
    best: Option<Plan>,
    bound: f64,
    /// The least that a plan with a loose proof may cost. A method passes it over for its upper side.
    doubt: f64,
    steps: u64,
}

impl<'a> Run<'a> {
    /// Runs a method that goes on until its best plan meets its bound. If it ends with no plan, it has
    /// shown that none meets the limits.
    pub fn exact(
        instance: &'a Instance,
        evaluator: Evaluator,
        context: &'a Context,
        method: impl FnOnce(&mut Self, &Opening) -> Result<(), Halt>,
    ) -> Result<Outcome, Error> {
        Self::conduct(instance, evaluator, context, |run, opening| {
            if opening.ceiling > 0.0 {
                method(run, opening)?;
            } else {
                run.free_plan(opening)?;
            }
            match run.best.take() {
                Some(plan) => Ok(Outcome::finished(plan, run.proven_bound(), context.gap())),
                None if instance.limits().is_empty() => Err(Halt::numerical("no plan was found")),
                None => Ok(infeasible(instance, context)?),
            }
        })
    }

    /// Runs a method that returns its own plan, and the factor that it promises over its bound.
    ///
    /// A promise that the plan and the bound do not bear out gives way to their ratio.
    pub fn approximate(
        instance: &'a Instance,
        evaluator: Evaluator,
        context: &'a Context,
        method: impl FnOnce(&mut Self, &Opening) -> Result<(Plan, Option<f64>), Halt>,
    ) -> Result<Outcome, Error> {
        Self::check_uncommitted(instance)?;
        Self::conduct(instance, evaluator, context, |run, opening| {
            let (plan, promise) = match opening.ceiling > 0.0 {
                true => method(run, opening)?,
                false => (run.free_plan(opening)?, Some(1.0)),
            };
            let is_kept = |factor| plan.value <= factor * run.bound * (1.0 + tolerance::VALUE);
            let proven = promise.map(|f| if is_kept(f) { f } else { plan.value / run.bound });
            let outcome = Outcome::finished(plan, run.bound, context.gap());
            Ok(outcome.with_guarantee(proven.filter(|factor| factor.is_finite())))
        })
    }

    /// Refuses limits and items that cannot wait, which void the approximations' promises. It is outside the
    /// promise of compatibility.
    #[doc(hidden)]
    pub fn check_unlimited(instance: &Instance) -> Result<(), Error> {
        let cause = if !instance.limits().is_empty() {
            "its promise does not hold under `limits`, which only the exact methods take"
        } else if !instance.not_later().is_empty() {
            "its promise does not hold with `not_later`, which only the exact methods take"
        } else {
            return Ok(());
        };
        Err(Error::Unsupported(cause.into()))
    }

    /// Refuses commitments, limits and items that cannot wait, for which no approximation's promise is proven.
    pub fn check_uncommitted(instance: &Instance) -> Result<(), Error> {
        Self::check_unlimited(instance)?;
        if !instance.has_commitments() {
            return Ok(());
        }
        let cause = "only the exact methods take items that must, or may not, be bought now";
        Err(Error::Unsupported(cause.into()))
    }

    fn conduct(
        instance: &'a Instance,
        evaluator: Evaluator,
        context: &'a Context,
        method: impl FnOnce(&mut Self, &Opening) -> Result<Outcome, Halt>,
    ) -> Result<Outcome, Error> {
        let mut run = Self {
            instance,
            context,
            evaluator,
            best: None,
            bound: 0.0,
            doubt: f64::INFINITY,
            steps: 0,
        };
        let ending = run.open().and_then(|opening| match opening {
            Some(opening) => method(&mut run, &opening),
            None => Ok(Outcome::infeasible(instance)),
        });
        let bound = run.proven_bound();
        ending.or_else(|halt| Outcome::halted(halt, run.best, bound))
    }

    fn proven_bound(&self) -> f64 {
        self.bound.min(self.doubt)
    }

    fn open(&mut self) -> Result<Option<Opening>, Halt> {
        self.best = all_now_in_time(self.instance, self.context)?;
        let Some(mut opening) = Opening::new(self.instance, self.context)? else { return Ok(None) };
        self.raise(opening.purchase.total());
        let instance = self.instance;
        if self.best.is_none() && instance.broken_limit(&opening.purchase.first_stage).is_some() {
            // Limits mostly cap what is bought now, and then buying the least is allowed.
            let must = |item: &usize| {
                let lists = [instance.buy_now(), instance.not_later()];
                lists.iter().any(|list| list.binary_search(item).is_ok())
            };
            self.evaluate(&Vec::from_iter(
                opening.purchase.first_stage.iter().copied().filter(must),
            ))?;
        }
        opening.ceiling = opening.ceiling.min(self.value());
        Ok(Some(opening))
    }

    /// A plan that costs nothing, where the opening shows one. No method has a scale to work at then.
    fn free_plan(&mut self, opening: &Opening) -> Result<Plan, Halt> {
        let all_now = self.best.clone().filter(|plan| plan.value == 0.0);
        all_now.map_or_else(|| self.plan_for(&opening.purchase.first_stage), Ok)
    }

    /// The best plan's value, or infinity.
    pub fn value(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |plan| plan.value)
    }

    /// Whether the best plan is proven optimal within the gap.
    pub fn is_closed(&self) -> bool {
        self.best.is_some() && self.value() - self.bound <= self.context.gap() * self.value()
    }

    /// Records a proven bound on the optimum.
    pub fn raise(&mut self, bound: f64) {
        // An infinite bound says that there is no plan, which the outcome will tell.
        self.bound = if bound.is_finite() { self.bound.max(bound) } else { self.bound };
        let best = self.best.as_ref().map(|plan| (plan.value, plan.first_stage.len()));
        self.context.report(best, self.bound.min(self.value()), self.steps);
    }

    /// Counts a round of the method, and says whether there may be another.
    pub fn step(&mut self) -> Result<(), Halt> {
        self.steps += 1;
        self.raise(0.0);
        Ok(self.context.check()?)
    }

    /// Evaluates `first_stage`, and keeps it if it is the best so far.
    pub fn evaluate(&mut self, first_stage: &[usize]) -> Result<Option<Plan>, Halt> {
        self.evaluate_under(first_stage, &self.context.silent())
    }

    /// As [`evaluate`](Self::evaluate), for a first stage that is known to have a completion.
    pub fn plan_for(&mut self, first_stage: &[usize]) -> Result<Plan, Halt> {
        self.evaluate(first_stage)?
            .ok_or_else(|| Halt::numerical("the method's first stage has no completion"))
    }

    /// Gives `first_stage` a moment to become the best plan, although the run has been stopped.
    pub fn salvage(&mut self, first_stage: &[usize]) {
        let overtime = overtime(self.context);
        // If this fails, the earlier plan stands.
        let _ = self.evaluate_under(first_stage, &overtime);
    }

    /// The best purchase under `costs`, a scenario of the set. Its total is recorded as a bound.
    pub fn foresee(&mut self, costs: &[f64]) -> Result<Purchase, Halt> {
        let purchase = self.purchase(costs)?;
        self.raise(purchase.total());
        Ok(purchase)
    }

    /// The paper's TSt for any `costs`.
    pub fn purchase(&self, costs: &[f64]) -> Result<Purchase, Halt> {
        two_stage(self.instance, costs, self.context)?
            .ok_or_else(|| Halt::numerical("the problem has a solution at some costs only"))
    }

    fn evaluate_under(
        &mut self,
        first_stage: &[usize],
        context: &Context,
    ) -> Result<Option<Plan>, Halt> {
        let plan = evaluate_by(self.evaluator, self.instance, first_stage, context)?;
        self.doubt = plan.iter().filter_map(|plan| plan.least_value).fold(self.doubt, f64::min);
        if let Some(better) = plan.as_ref().filter(|plan| plan.value < self.value()) {
            self.best = Some(better.clone());
            self.raise(0.0);
        }
        Ok(plan)
    }
}
