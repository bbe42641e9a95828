//! The best first stage of a search, and a plan with a proof to fall back on if the search is stopped.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use rtst_core::{Context, Halt, Plan};

use super::incumbent::Incumbent;
use crate::job::overtime;
use crate::sync::lock;

/// A search that ends within this time proves only its last plan.
const YOUNG: Duration = Duration::from_secs(2);

/// After proving a plan on the way, a search goes on for this many times as long before the next.
const PAUSE: u32 = 5;

type Evaluate<'a> = dyn Fn(&[usize], &Context) -> Result<Option<Plan>, Halt> + Sync + 'a;

/// Proving a plan can take longer than finding it, so a search knows its best only as a first stage.
/// Which plans are proven on the way depends on the clock, but a search that ends by itself uses none of
/// them.
#[deprecated(note = "the engine keeps its own; call `rtst_search::solve`")]
pub struct Record<'a> {
    /// The best first stage, with a value that it does not exceed.
    pub incumbent: Incumbent<Vec<usize>>,
    evaluate: &'a Evaluate<'a>,
    context: &'a Context,
    fallback: Mutex<Fallback>,
}

struct Fallback {
    plan: Option<Plan>,
    /// The last first stage that was tried, and when the next may be.
    tried: Option<Vec<usize>>,
    due: Instant,
}

impl<'a> Record<'a> {
    /// The record of a search that knows `plan`, and proves plans by `evaluate`.
    pub fn new(plan: Option<Plan>, evaluate: &'a Evaluate<'a>, context: &'a Context) -> Self {
        let incumbent = Incumbent::new(context.gap());
        if let Some(plan) = &plan {
            incumbent.offer(plan.value, plan.first_stage.len(), plan.first_stage.clone());
        }
        let now = Instant::now();
        let halfway =
            context.deadline().map_or(YOUNG, |end| end.saturating_duration_since(now) / 2);
        let fallback = Fallback { plan, tried: incumbent.plan(), due: now + YOUNG.min(halfway) };
        Self { incumbent, evaluate, context, fallback: Mutex::new(fallback) }
    }

    /// Proves the best first stage if that is due. A search calls this between its steps.
    pub fn secure(&self) {
        let Ok(mut fallback) = self.fallback.try_lock() else { return };
        let start = Instant::now();
        if start >= fallback.due {
            self.prove(&mut fallback, self.context);
            fallback.due = Instant::now() + PAUSE * start.elapsed();
        }
    }

    /// The best plan that can be proven after the search has ended with `halt`.
    pub fn salvage(&self, halt: &Halt) -> Option<Plan> {
        let mut fallback = lock(&self.fallback);
        match halt {
            Halt::Stopped(_) => self.prove(&mut fallback, &overtime(self.context)),
            Halt::Failed(_) => self.prove(&mut fallback, self.context),
        }
        fallback.plan.take()
    }

    fn prove(&self, fallback: &mut Fallback, context: &Context) {
        let best = self.incumbent.plan().filter(|best| fallback.tried.as_ref() != Some(best));
        let Some(best) = best else { return };
        match (self.evaluate)(&best, context) {
            Err(Halt::Stopped(_)) => return,
            Ok(Some(plan)) if fallback.plan.as_ref().is_none_or(|old| plan.value < old.value) => {
                fallback.plan = Some(plan);
            }
            _ => {}
        }
        fallback.tried = Some(best);
    }
}

impl std::fmt::Debug for Record<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Record").field("incumbent", &self.incumbent).finish_non_exhaustive()
    }
}
