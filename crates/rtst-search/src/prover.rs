//! Proving the incumbent on the way, so that a stop finds a plan that it can return.

use rtst_core::{Error, Halt};

use crate::evaluate::evaluate_in;
use crate::job::Job;
use crate::meter::MILLISECOND;
use crate::select::Kind;
use crate::tree::Tree;

/// A search proves nothing on the way until it has done this much work, and this much more for each item.
const YOUNG: (u64, u64) = (100 * MILLISECOND, 2000);

/// After a proof, the search goes on for this many times its work before the next.
const PAUSE: u64 = 6;

pub(crate) struct Prover<'a> {
    job: Job<'a>,
    /// The work at which the next proof is due.
    due: u64,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(job: Job<'a>) -> Self {
        Self { job, due: YOUNG.0 + YOUNG.1 * job.instance.items() as u64 }
    }

    /// Proves the best first stage if that is due or `is_urgent`: by `tree` if it can, and else from nothing.
    pub(crate) fn prove_if_due(
        &mut self,
        is_urgent: bool,
        tree: Option<&Tree>,
        failures: &mut Vec<String>,
    ) -> Result<(), Halt> {
        let (job, before) = (self.job, self.job.meter.work.get());
        let Some(first_stage) =
            job.incumbent.unproven().filter(|_| is_urgent || before >= self.due)
        else {
            return Ok(());
        };
        let warm = tree.and_then(|tree| tree.prove(&first_stage));
        let mut plan = warm.map(|plan| survive("a proof", plan, failures)).transpose()?.flatten();
        if plan.is_none() {
            plan =
                survive("a proof", evaluate_in(job, &first_stage, failures), failures)?.flatten();
        }
        job.incumbent.settle(plan);
        job.raise(f64::NEG_INFINITY);
        self.due = job.meter.work.get() + PAUSE * (job.meter.work.get() - before);
        Ok(())
    }

    /// Whether a bound's turn has ended in a numerical failure, which is then among the `failures`.
    pub(crate) fn note(
        &self,
        kind: Kind,
        turn: Result<(), Halt>,
        failures: &mut Vec<String>,
    ) -> Result<bool, Halt> {
        Ok(survive(kind.name(), turn, failures)?.is_none())
    }
}

/// The result's value, or `None` with an entry in `failures` if it is a numerical failure of `what`.
fn survive<T>(
    what: &str,
    result: Result<T, Halt>,
    failures: &mut Vec<String>,
) -> Result<Option<T>, Halt> {
    match result {
        Err(Halt::Failed(Error::Numerical(cause))) => {
            failures.push(format!("{what}: {cause}"));
            Ok(None)
        }
        result => result.map(Some),
    }
}
