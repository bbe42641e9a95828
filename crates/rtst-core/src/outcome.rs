//! How a method ended: why it stopped, its plan and its bound.

use crate::{Error, Halt, Instance, Plan, Statistics, Stop};

/// Why a method returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The plan is proven optimal within the gap.
    Optimal,
    /// The method finished with a wider gap, or its plan's value is known only [within a range](Plan::least_value).
    Approximate,
    /// The plan is the caller's own first stage, evaluated.
    Evaluated,
    /// The deadline passed.
    TimeLimit,
    /// The caller cancelled.
    Interrupted,
    /// The problem has no solution, or the given first stage no completion.
    Infeasible,
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::Interrupted => Self::Interrupted,
        }
    }
}

/// The answer of a method.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Why the method returned.
    pub status: Status,
    /// The best plan that it evaluated.
    pub plan: Option<Plan>,
    /// A proven bound on the optimum, never above the plan's value. From an approximate evaluation, it
    /// bounds that first stage's cost instead.
    pub lower_bound: Option<f64>,
    /// The factor over the optimum that an approximation promises for this instance.
    pub guarantee: Option<f64>,
    /// Why there is no solution, if there is none.
    pub reason: Option<String>,
    /// What the default method's search did.
    pub statistics: Option<Statistics>,
    /// As [`Instance::least_magnitude`].
    least_magnitude: f64,
}

impl Outcome {
    /// An outcome with no plan and no bound.
    pub fn new(status: Status) -> Self {
        Self {
            status,
            plan: None,
            lower_bound: None,
            guarantee: None,
            reason: None,
            statistics: None,
            least_magnitude: 0.0,
        }
    }

    /// The outcome of a method that ran to its end: optimal if the bound is within `gap`.
    pub fn finished(plan: Plan, lower_bound: f64, gap: f64) -> Self {
        Self::new(Status::Approximate).with(Some(plan), lower_bound.max(0.0)).judged(gap)
    }

    /// The outcome of a search of `instance` that ran to its end or to `stop`, for costs of any sign.
    pub fn searched(
        instance: &Instance,
        (plan, lower_bound): (Option<Plan>, f64),
        stop: Option<Stop>,
        gap: f64,
    ) -> Self {
        let least = if instance.is_signed() { f64::NEG_INFINITY } else { 0.0 };
        let status = stop.map_or(Status::Approximate, Status::from);
        let outcome = Self { least_magnitude: instance.least_magnitude(), ..Self::new(status) };
        outcome.with(plan, lower_bound.max(least)).judged(gap)
    }

    /// The outcome of a method that was halted with this plan and bound. A failure stays an error.
    pub fn halted(halt: Halt, plan: Option<Plan>, lower_bound: f64) -> Result<Self, Error> {
        match halt {
            Halt::Stopped(stop) => Ok(Self::new(stop.into()).with(plan, lower_bound.max(0.0))),
            Halt::Failed(error) => Err(error),
        }
    }

    /// The outcome of evaluating a first stage, which gave `None` if it has no completion.
    pub fn evaluated(evaluation: Result<Option<Plan>, Halt>) -> Result<Self, Error> {
        match evaluation {
            Ok(Some(plan)) => {
                let status = plan.least_value.map_or(Status::Evaluated, |_| Status::Approximate);
                Ok(Self { plan: Some(plan), ..Self::new(status) })
            }
            Ok(None) => Ok(Self::because("no solution holds all items of the first stage".into())),
            Err(Halt::Stopped(stop)) => Ok(Self::new(stop.into())),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    /// The outcome for an instance that has no solution.
    pub fn infeasible(instance: &Instance) -> Self {
        Self::because(match instance.buy_now() {
            [] if instance.not_later().is_empty() || instance.is_signed() => {
                instance.problem().why_infeasible()
            }
            [] => "no solution is made of the items that can be bought now or later".into(),
            _ => "no solution holds all the items that must be bought now".into(),
        })
    }

    /// States the promised factor.
    #[must_use]
    pub fn with_guarantee(self, guarantee: Option<f64>) -> Self {
        Self { guarantee, ..self }
    }

    /// (value − bound) / |value|, and 0 at a value of 0. Where costs have both signs, a value near 0
    /// counts as the instance's [least magnitude](Instance::least_magnitude).
    pub fn gap(&self) -> Option<f64> {
        let (value, bound) = (self.plan.as_ref()?.value, self.lower_bound?);
        let size = value.abs().max(self.least_magnitude);
        Some(if size > 0.0 { (value - bound) / size } else { 0.0 })
    }

    /// The outcome for an instance, or a first stage, that is infeasible for this `reason`.
    pub fn because(reason: String) -> Self {
        Self { reason: Some(reason), ..Self::new(Status::Infeasible) }
    }

    fn with(self, plan: Option<Plan>, lower_bound: f64) -> Self {
        let ceiling = plan.as_ref().map_or(f64::MAX, |plan| plan.value);
        let lower_bound = Some(lower_bound.min(ceiling)).filter(|bound| bound.is_finite());
        Self { plan, lower_bound, ..self }
    }

    fn judged(self, gap: f64) -> Self {
        let is_exact = self.plan.as_ref().is_some_and(|plan| plan.least_value.is_none());
        let is_closed = is_exact && self.gap().is_some_and(|proven| proven <= gap);
        Self { status: if is_closed { Status::Optimal } else { self.status }, ..self }
    }
}
