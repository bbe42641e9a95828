//! The exact search, from the instance to the outcome.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Status};
use typed_arena::Arena;

use crate::choice::Choice;
use crate::conflict::conflicting_limits;
use crate::heuristics::first::first_plan;
use crate::incumbent::{Incumbent, common_step};
use crate::job::{Job, overtime};
use crate::meter::Meter;
use crate::presolve::Least;
use crate::prover::Prover;
use crate::select::Schedule;
use crate::tree::Tree;

/// The optimal plan for any problem and set, to the context's gap, in pure Rust.
///
/// The problem is NP-hard. A stop gives the best plan so far with a valid bound, and one thread gives the
/// same answer on every run.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let mut outcome = conclude(instance, context)?;
    if outcome.status == Status::Infeasible && !instance.limits().is_empty() {
        outcome.reason = infeasible(instance, context)?.reason;
    }
    Ok(outcome)
}

/// The outcome for an instance that is known to have no plan, with the limits that conflict.
pub(crate) fn infeasible(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let conflict = conflicting_limits(instance, context, conclude)?;
    Ok(conflict.map_or_else(|| Outcome::infeasible(instance), Outcome::because))
}

/// First plan, then in turns: presolve, root, tree, proof. It returns whether there may be a solution.
fn search(job: Job, schedule: &mut Schedule) -> Result<bool, Halt> {
    let (incumbent, choices) = (job.incumbent, Choice::committed(job.instance));
    let problem = job.instance.problem();
    if problem.structure().is_none() && !problem.is_integral() {
        // The first plan of a hard problem can take long, and its LP is a bound in the meantime.
        let Some(least) = Least::of(job)? else { return Ok(false) };
        incumbent.raise(least.bound);
    }
    let Some(size) = first_plan(job)? else { return Ok(false) };
    job.raise(f64::NEG_INFINITY);
    schedule.open(job.instance, size);

    let (store, mut prover) = (Arena::new(), Prover::new(job));
    // A first plan that costs nothing needs no search, and would leave it no scale to work at.
    prover.prove_if_due(incumbent.bound() >= incumbent.cutoff(), None, &mut schedule.failures)?;
    let mut trees: Vec<Option<Tree>> = Vec::new();
    while let Some((at, kind, work)) =
        schedule.next(incumbent.value()).filter(|_| !incumbent.is_closed())
    {
        trees.resize_with(trees.len().max(at + 1), || None);
        let (tree, before) = (&mut trees[at], job.meter.work.get());
        let turn = match tree.as_mut().filter(|tree| !tree.is_outdated()) {
            Some(tree) => tree.explore(work),
            None => match kind.build(job, (&choices, incumbent.value()), &store) {
                Ok(Some(bound)) => tree.insert(Tree::new(job, bound)).explore(work),
                Ok(None) => return Ok(incumbent.has_plan()),
                Err(halt) => Err(halt),
            },
        };
        let has_failed = prover.note(kind, turn, &mut schedule.failures)?;
        let is_over = has_failed || tree.as_ref().is_none_or(Tree::is_exhausted);
        let bound = tree.as_ref().map_or(f64::NEG_INFINITY, Tree::bound);
        let spent = job.meter.work.get() - before;
        let is_coarse = tree.as_ref().is_some_and(Tree::is_too_coarse);
        let warm = tree.as_ref().filter(|_| !is_coarse);
        prover.prove_if_due(is_over || is_coarse, warm, &mut schedule.failures)?;
        if !incumbent.has_plan() && bound >= incumbent.cutoff() {
            return Ok(false);
        }
        // A bound whose tree is over retires, unless a better plan has made a new tree worth having.
        let retires = is_over && tree.take().is_none_or(|tree| !tree.is_outdated());
        schedule.record(at, spent, bound, retires);
    }
    Ok(true)
}

/// Runs the search, and makes an outcome of however it ends. It does not look for the limits that
/// conflict, and is outside the promise of compatibility.
pub fn conclude(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let instance = &instance.afresh();
    let (incumbent, meter) =
        (Incumbent::new(instance, context.gap(), common_step(instance)), Meter::default());
    let (job, mut schedule) =
        (Job { instance, context, incumbent: &incumbent, meter: &meter }, Schedule::default());
    let mut outcome = match search(job, &mut schedule) {
        Ok(false) => Outcome::infeasible(instance),
        Ok(true) if incumbent.proven_summary().is_none() => {
            return Err(Error::Numerical(format!(
                "no plan could be proven: {}",
                schedule.failures.join("; ")
            )));
        }
        Ok(true) => Outcome::searched(
            instance,
            (incumbent.take_proven(), incumbent.bound()),
            None,
            context.gap(),
        ),
        Err(Halt::Failed(error)) => return Err(error),
        Err(Halt::Stopped(stop)) => {
            let last = Prover::new(Job { context: &overtime(context), ..job }).prove_if_due(
                true,
                None,
                &mut schedule.failures,
            );
            // If the time runs out again, the plan that was announced stands.
            if let Err(Halt::Failed(error)) = last {
                return Err(error);
            }
            Outcome::searched(
                instance,
                (incumbent.take_proven(), incumbent.bound()),
                Some(stop),
                context.gap(),
            )
        }
    };
    outcome.statistics = Some(schedule.statistics(job));
    Ok(outcome)
}
