//! The best first stage of a search, and the best plan that has its proof.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rtst_core::{Halt, Plan};
use rtst_search::{Incumbent, lock};

/// A short search proves only its last plan. From this age on it proves each at once, so that a stop
/// loses none. Either way it takes the same steps.
const YOUNG: Duration = Duration::from_millis(150);

pub(super) struct Record {
    /// It numbers items as the instance does.
    pub(super) incumbent: Incumbent<Vec<usize>>,
    proven: Mutex<Plan>,
    since: Instant,
}

impl Record {
    /// The record of a search for `gap` that knows `plan`.
    pub(super) fn new(plan: Plan, gap: f64) -> Self {
        let incumbent = Incumbent::new(gap);
        incumbent.offer(plan.value, plan.first_stage.len(), plan.first_stage.clone());
        Self { incumbent, proven: Mutex::new(plan), since: Instant::now() }
    }

    /// Offers a first stage that costs at most `value`.
    pub(super) fn offer(
        &self,
        value: f64,
        first_stage: &[usize],
        prove: impl FnOnce() -> Result<Plan, Halt>,
    ) -> Result<(), Halt> {
        let is_best = self.incumbent.offer(value, first_stage.len(), first_stage.to_vec());
        if is_best && self.since.elapsed() > YOUNG {
            match prove() {
                Ok(plan) => self.keep(plan),
                Err(stop @ Halt::Stopped(_)) => return Err(stop),
                // Whether this matters shows when the last plan is proven.
                Err(Halt::Failed(_)) => {}
            }
        }
        Ok(())
    }

    /// Proves the best first stage, unless that has been done.
    pub(super) fn prove_best(
        &self,
        prove: impl FnOnce(&[usize]) -> Result<Plan, Halt>,
    ) -> Result<(), Halt> {
        let best = self.incumbent.plan().filter(|best| *best != lock(&self.proven).first_stage);
        best.map_or(Ok(()), |best| prove(&best).map(|plan| self.keep(plan)))
    }

    fn keep(&self, plan: Plan) {
        let mut proven = lock(&self.proven);
        if plan.value < proven.value {
            *proven = plan;
        }
    }

    /// The best plan that has a proof.
    pub(super) fn into_plan(self) -> Plan {
        self.proven.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
