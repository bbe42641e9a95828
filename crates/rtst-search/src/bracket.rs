//! The best of each side of a proof, over all attempts at one first stage.
//!
//! Any scenario of the set bounds the worst case from below, and any recourse from above. So one bound's
//! scenario may meet another's recourse. Where none do, the range between them is still true.

use rtst_core::{Error, Halt, Plan, Recourse, Scenario, incremental, tolerance};

use crate::job::Job;

pub(crate) struct Bracket<'a> {
    pub(crate) job: Job<'a>,
    pub(crate) first_stage: &'a [usize],
    /// Each side, with the total that it proves.
    pub(crate) lower: (f64, Scenario),
    pub(crate) upper: (f64, Recourse),
}

impl Bracket<'_> {
    /// Keeps each of the two sides if it is valid and the best so far.
    pub(crate) fn narrow(
        &mut self,
        (scenario, recourse): (Scenario, Recourse),
    ) -> Result<(), Halt> {
        let Job { instance, context, .. } = self.job;
        let upper = recourse.ceiling(instance, self.first_stage).unwrap_or(f64::INFINITY);
        // A recourse that costs less than a scenario of the set does owes that to rounding.
        let least = self.lower.0 - tolerance::VALUE * self.lower.0.abs();
        if (least..self.upper.0).contains(&upper) {
            self.upper = (upper, recourse);
        }
        if instance.check_costs("costs", &scenario.costs).is_ok()
            && instance.set().admits(&scenario).is_ok()
            && let Some(best) = incremental(instance, self.first_stage, &scenario.costs, context)?
            // A scenario that beats a recourse lies outside the set, if only by the set's tolerance.
            && (self.lower.0..=self.upper.0).contains(&best.total())
        {
            self.lower = (best.total(), scenario);
        }
        Ok(())
    }

    /// The plan, if the two sides meet.
    pub(crate) fn closed(&self) -> Result<Option<Plan>, Halt> {
        let (Job { instance, context, .. }, first_stage) = (self.job, self.first_stage.to_vec());
        let (scenario, recourse) = (self.lower.1.clone(), self.upper.1.clone());
        match Plan::proven(instance, first_stage, scenario, recourse, context) {
            Err(Halt::Failed(Error::Numerical(_))) => Ok(None),
            result => result.map(Some),
        }
    }

    /// The plan whose value is the upper side, and which states the lower.
    pub(crate) fn loose(self) -> Plan {
        let ((lower, scenario), (upper, recourse)) = (self.lower, self.upper);
        let mut plan = Plan::new(self.first_stage.to_vec(), upper, scenario, recourse);
        plan.least_value = Some(lower.min(upper));
        plan
    }
}
