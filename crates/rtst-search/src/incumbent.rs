//! The best plan and the best bound of a search, which all its bounds and threads share.

use std::sync::Mutex;

use rtst_core::{Instance, Plan, tolerance};

use crate::sync::{Shared, lock};

/// Proving a plan can take longer than finding it. So the search prunes by the best first stage that it has
/// *found*, and shows the user the best that it has *proven*.
#[derive(Debug)]
pub(crate) struct Incumbent<'a> {
    instance: &'a Instance,
    /// A cost that the best first stage does not exceed. With none yet, a cost above that of any.
    value: Shared,
    /// The best first stage, while it is not proven.
    unproven: Mutex<Option<Vec<usize>>>,
    proven: Mutex<Option<Plan>>,
    bound: Shared,
    gap: f64,
    /// What every plan's value is a multiple of, or zero.
    step: f64,
    negligible: f64,
}

impl<'a> Incumbent<'a> {
    /// No plan yet, in a search that is to prove `gap` among plans whose values are multiples of `step`.
    pub(crate) fn new(instance: &'a Instance, gap: f64, step: f64) -> Self {
        Self {
            instance,
            value: Shared::new(f64::INFINITY),
            unproven: Mutex::default(),
            proven: Mutex::default(),
            bound: Shared::new(if instance.is_signed() { f64::NEG_INFINITY } else { 0.0 }),
            gap,
            step,
            negligible: instance.set().negligible(),
        }
    }

    pub(crate) fn value(&self) -> f64 {
        self.value.get()
    }

    /// The proven bound on the optimum.
    pub(crate) fn bound(&self) -> f64 {
        self.bound.get()
    }

    /// What a gap at `value` is relative to.
    pub(crate) fn magnitude(&self, value: f64) -> f64 {
        value.abs().max(self.instance.least_magnitude())
    }

    /// The bound at which a node can be pruned.
    pub(crate) fn cutoff(&self) -> f64 {
        let value = self.value();
        // A little of the gap is kept back for the rounding in a plan's proof.
        value - (0.99 * self.gap * self.magnitude(value)).max(0.999 * self.step).min(f64::MAX)
    }

    pub(crate) fn has_plan(&self) -> bool {
        lock(&self.unproven).is_some() || lock(&self.proven).is_some()
    }

    /// Whether the proven plan is optimal within the gap.
    pub(crate) fn is_closed(&self) -> bool {
        let is_within = |value: f64| value - self.bound() <= self.gap * self.magnitude(value);
        self.proven_summary().is_some_and(|(value, _)| is_within(value))
    }

    /// Records that no plan costs less than `bound`.
    pub(crate) fn raise(&self, bound: f64) {
        let steps = (bound / self.step - 0.0005).ceil();
        let bound = if self.step > 0.0 { bound.max(steps * self.step) } else { bound };
        self.bound.update(|known| known.max(bound.min(self.value())));
    }

    /// Records that every plan costs less than `ceiling`, so that a node above it is infeasible.
    pub(crate) fn cap(&self, ceiling: f64) {
        self.value.update(|value| value.min(ceiling));
    }

    /// Keeps `first_stage`, which costs at most `value`, if it meets the limits and is the best so far. It
    /// says whether it has.
    pub(crate) fn offer(&self, value: f64, first_stage: impl FnOnce() -> Vec<usize>) -> bool {
        let value = if value.abs() <= self.negligible { 0.0 } else { value };
        let mut unproven = lock(&self.unproven);
        if value < self.value() - tolerance::ROUNDING * value.abs() {
            let mut first_stage = first_stage();
            first_stage.sort_unstable();
            if self.instance.broken_limit(&first_stage).is_none() {
                *unproven = Some(first_stage);
                self.cap(value);
                return true;
            }
        }
        false
    }

    /// The best first stage, proven or not.
    pub(crate) fn first_stage(&self) -> Option<Vec<usize>> {
        self.unproven().or_else(|| lock(&self.proven).as_ref().map(|plan| plan.first_stage.clone()))
    }

    /// The best first stage, if it is yet to be proven.
    pub(crate) fn unproven(&self) -> Option<Vec<usize>> {
        lock(&self.unproven).clone()
    }

    /// Ends the wait for a proof. Without a `plan`, the first stage is dropped. Either way the search goes
    /// on from the best value that is proven, and not from one that was only claimed.
    pub(crate) fn settle(&self, plan: Option<Plan>) {
        let mut proven = lock(&self.proven);
        if plan.as_ref().is_some_and(|new| proven.as_ref().is_none_or(|old| new.value < old.value))
        {
            *proven = plan;
        }
        proven.iter().for_each(|best| self.value.update(|_| best.value));
        *lock(&self.unproven) = None;
    }

    /// The proven plan's value, and how many items it buys now.
    pub(crate) fn proven_summary(&self) -> Option<(f64, usize)> {
        lock(&self.proven).as_ref().map(|plan| (plan.value, plan.first_stage.len()))
    }

    pub(crate) fn take_proven(&self) -> Option<Plan> {
        lock(&self.proven).take()
    }
}

/// The greatest number of which every plan's value is a multiple, or zero if none is known.
///
/// Under a finite set a value is a plain sum of costs. Under a convex one the adversary mixes them.
pub(crate) fn common_step(instance: &Instance) -> f64 {
    let Some(scenarios) = instance.set().listed() else { return 0.0 };
    let later = scenarios.into_iter().flatten();
    let costs = instance.first_stage_costs().iter().chain(later).copied();
    let mut step = 0.0_f64;
    for mut cost in costs.chain([instance.cost_now(&[])]).map(f64::abs) {
        // Euclid's algorithm. The remainder of two floats is exact.
        while cost > 0.0 {
            (step, cost) = (cost, step % cost);
        }
        if step > 0.0 && step < tolerance::VALUE {
            return 0.0;
        }
    }
    step
}
