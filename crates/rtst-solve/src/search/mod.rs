//! The exact search for every problem and set.
//!
//! It is a branch and bound over which items are bought now, and over the prices of a set's budgets.
//! A [relaxation](relaxation::Relaxation) proposes scenarios and mixtures of completions. Bounds are
//! recomputed from the scenarios by the problem's own solver, and values from the mixtures.

mod branching;
mod conic;
mod decisions;
mod engine;
mod evaluation;
mod generated;
mod linear;
mod listed;
mod pass;
mod planner;
mod relaxation;
mod rows;
mod sheet;
mod shortlist;
mod tree;
mod valuation;

use std::cell::Cell;

use decisions::Choice;
use engine::Engine;
pub use evaluation::evaluate;
use pass::{Pass, Passed};
use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan, Status, all_now_in_time};
use rtst_search::Record;

use crate::generation;

/// The optimal plan, to the context's gap.
///
/// The problem is NP-hard. A stop gives the best plan so far with a valid bound, and one thread gives
/// the same answer on every run.
pub fn search(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let mut engines = Engine::all_for(instance).into_iter().peekable();
    if engines.peek().is_none() {
        return generation(instance, context);
    }
    let mut plan = match first_plan(instance, context) {
        Ok(Some(plan)) => plan,
        Ok(None) => return Ok(Outcome::infeasible(instance)),
        Err(halt) => return Outcome::halted(halt, None, 0.0),
    };
    let (choices, bound) = (Choice::committed(instance), Cell::new(0.0));
    let evaluate =
        |first_stage: &[usize], context: &Context| evaluate(instance, first_stage, context);
    let is_open = |plan: &Plan| plan.value - bound.get() > context.gap() * plan.value;
    while let Some(&engine) = engines.peek().filter(|_| is_open(&plan)) {
        let record = Record::new(Some(plan.clone()), &evaluate, context);
        let pass = Pass { known: &plan, record: &record, bound: &bound, context };
        let passed = match engine.run(instance, (&choices, plan.value), pass, context) {
            Ok(passed) => passed,
            Err(halt @ Halt::Failed(Error::Numerical(_))) => {
                let best = record.salvage(&halt).unwrap_or_else(|| plan.clone());
                Passed { is_outdated: best.value < pass::OUTDATED * plan.value, plan: best }
            }
            Err(halt) => {
                let best = record.salvage(&halt);
                return Outcome::halted(halt, best, bound.get());
            }
        };
        plan = passed.plan;
        engines.next_if(|_| !passed.is_outdated);
    }
    let ours = Outcome::finished(plan, bound.get(), context.gap());
    Ok(if ours.status == Status::Optimal { ours } else { last_resort(instance, ours, context) })
}

/// Where every relaxation has left the gap open, scenario generation may still close it.
fn last_resort(instance: &Instance, ours: Outcome, context: &Context) -> Outcome {
    let Ok(theirs) = generation(instance, context) else { return ours };
    let bound = ours.lower_bound.into_iter().chain(theirs.lower_bound).fold(0.0, f64::max);
    let plans = ours.plan.iter().chain(&theirs.plan);
    let Some(plan) = plans.min_by(|a, b| a.value.total_cmp(&b.value)) else { return ours };
    let mut outcome = Outcome::finished(plan.clone(), bound, context.gap());
    if outcome.status != Status::Optimal
        && matches!(theirs.status, Status::TimeLimit | Status::Interrupted)
    {
        outcome.status = theirs.status;
    }
    outcome
}

/// Buying everything now, or where the commitments forbid that, only what they demand.
fn first_plan(instance: &Instance, context: &Context) -> Result<Option<Plan>, Halt> {
    match all_now_in_time(instance, context)? {
        None if !instance.not_now().is_empty() => evaluate(instance, instance.buy_now(), context),
        plan => Ok(plan),
    }
}
