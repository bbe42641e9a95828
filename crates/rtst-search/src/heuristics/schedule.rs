//! Which heuristic runs at which node: often at first, and later as far as it pays.

use std::hash::BuildHasher;
use std::sync::Mutex;

use rtst_core::Halt;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::diving::dive;
use super::exchanges::exchange;
use super::rounding::{round, try_members, try_plan};
use crate::bounds::bound::{Bound, Relaxed, Share};
use crate::decisions::Decisions;
use crate::meter::Counter;
use crate::sync::lock;

/// How many first stages are remembered, so that none is evaluated twice.
const REMEMBERED: usize = 1 << 20;

/// A heuristic may have this part of the work since the tree's root, and more with each plan that it finds.
const SHARE: f64 = 0.04;

#[derive(Default)]
pub(crate) struct Heuristics {
    nodes: Counter,
    first_work: Counter,
    tried: Mutex<FxHashSet<u64>>,
    rounding: Account,
    members: Account,
    diving: Account,
    exchanges: Account,
}

#[derive(Default)]
struct Account {
    work: Counter,
    calls: Counter,
    successes: Counter,
}

impl Heuristics {
    /// Looks for plans near the point of a node that stays open.
    pub(crate) fn look(
        &self,
        bound: &dyn Bound,
        decisions: &Decisions,
        relaxed: &Relaxed,
    ) -> Result<(), Halt> {
        let Some(presolved) =
            bound.presolved().filter(|_| relaxed.shares.iter().any(Share::is_fractional))
        else {
            return Ok(());
        };
        let (job, node) = (presolved.job, self.nodes.add(1));
        if node == 1 {
            self.first_work.add(job.meter.work.get());
        }
        let run = |account: &Account, first_node: u64, heuristic: &dyn Fn() -> Result<(), Halt>| {
            let (before, value) = (job.meter.work.get(), job.incumbent.value());
            let luck =
                1.0 + 8.0 * account.successes.get() as f64 / (account.calls.get() as f64 + 1.0);
            let allowed = SHARE * luck * (before - self.first_work.get()) as f64;
            if node >= first_node
                && account.work.get() as f64 <= allowed
                && relaxed.bound < job.incumbent.cutoff()
            {
                heuristic()?;
                account.work.add(job.meter.work.get() - before);
                account.calls.add(1);
                account.successes.add(u64::from(job.incumbent.value() < value));
            }
            Ok::<(), Halt>(())
        };
        let attempt = |first_stage: &[usize]| match self.is_new(first_stage) {
            true => try_plan(bound, presolved, first_stage, relaxed.start.clone()),
            false => Ok(()),
        };
        run(&self.rounding, 1, &|| round(presolved, decisions, relaxed, &attempt))?;
        run(&self.members, 1, &|| try_members(presolved, relaxed, &attempt))?;
        // A first run is free of the share, and these two take several nodes' work. A small tree is spared them.
        run(&self.exchanges, 64, &|| exchange(presolved, relaxed, &attempt))?;
        run(&self.diving, 24, &|| dive(bound, presolved, decisions, relaxed))
    }

    fn is_new(&self, first_stage: &[usize]) -> bool {
        let mut tried = lock(&self.tried);
        if tried.len() >= REMEMBERED {
            tried.clear();
        }
        tried.insert(FxBuildHasher.hash_one(first_stage))
    }
}
