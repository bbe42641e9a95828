//! The two ways to buy that need no plan: everything now, and everything later.
//!
//! Either can cost as much as the search itself, so they are worked out on a thread of their own while
//! it runs. Nobody waits for that thread longer than they choose to.

use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use rtst_core::{Cancel, Context, Halt, Instance, Outcome, Status, all_now};
use rtst_io::{Figure, Findings};

use super::{replay, sets};
use crate::evaluation::evaluate;

/// How often a caller who waits looks for a stop.
const TICK: Duration = Duration::from_millis(5);

/// How long a search that has been stopped gets to hand over its best plan.
const HANDOVER: Duration = Duration::from_millis(50);

/// A figure, and its place among the findings.
type Found = (Figure, fn(&mut Findings) -> &mut Figure);

/// The work on both ways. It ends when this is dropped.
pub(super) struct Baselines {
    found: Receiver<Found>,
    cancel: Cancel,
}

impl Baselines {
    pub(super) fn start(instance: &Instance, context: &Context) -> Self {
        let ((sender, found), cancel) = (mpsc::channel::<Found>(), Cancel::new());
        let send = move |found: Found| sender.send(found).unwrap_or_default();
        if instance.is_signed() {
            // Each variable of a program has its stage.
            send((Figure::NotAllowed, |all| &mut all.all_now));
            send((Figure::NotAllowed, |all| &mut all.all_later));
            send((Figure::NotAllowed, |all| &mut all.all_later_usual));
        } else {
            let (instance, context) =
                (instance.clone(), context.part(cancel.clone()).with_threads(1));
            // Without a thread, the figures stay unknown.
            drop(thread::Builder::new().spawn(move || work(&instance.afresh(), &context, send)));
        }
        Self { found, cancel }
    }

    /// Waits for the figures until `patience` ends. An `outcome` that is one of the ways spares the wait.
    pub(super) fn collect(
        self,
        instance: &Instance,
        outcome: &Outcome,
        findings: &mut Findings,
        patience: &Context,
    ) {
        if let Some(plan) = &outcome.plan {
            if plan.first_stage == instance.buy_now() && !instance.is_signed() {
                (findings.all_later, findings.all_later_usual) =
                    (Figure::Total(plan.value), findings.usual);
            } else if outcome.status == Status::Optimal && is_whole(instance, &plan.first_stage) {
                findings.all_now = Figure::Total(plan.value);
            }
        }
        let is_open = |all: &Findings| {
            [all.all_now, all.all_later, all.all_later_usual].contains(&Figure::Unknown)
        };
        while is_open(findings) {
            let is_over = patience.check().is_err();
            if is_over {
                self.cancel.cancel();
            }
            match self.found.recv_timeout(if is_over { HANDOVER } else { TICK }) {
                Ok((figure, place)) if *place(findings) == Figure::Unknown => {
                    *place(findings) = figure
                }
                Ok(_) => {}
                Err(mpsc::RecvTimeoutError::Timeout) if !is_over => {}
                Err(_) => break,
            }
        }
    }
}

impl Drop for Baselines {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// Whether `first_stage` leaves nothing to buy.
pub(super) fn is_whole(instance: &Instance, first_stage: &[usize]) -> bool {
    !instance.is_signed() && instance.problem().is_solution(first_stage)
}

/// The quickest figures come first, so that a stop loses the fewest.
fn work(instance: &Instance, context: &Context, send: impl Fn(Found)) {
    let cheapest = figure(all_now(instance, context).map(|plan| plan.map(|plan| plan.value)));
    let needs_search = cheapest == Figure::NotAllowed && !instance.limits().is_empty();
    if !needs_search {
        send((cheapest, |all| &mut all.all_now));
    }
    let usual = replay::total(instance, instance.buy_now(), &sets::usual_prices(instance), context);
    send((figure(usual), |all| &mut all.all_later_usual));
    send((worst_case(instance, instance.buy_now(), context), |all| &mut all.all_later));
    if needs_search {
        send((within_limits(instance, context), |all| &mut all.all_now));
    }
}

pub(super) fn figure(total: Result<Option<f64>, Halt>) -> Figure {
    total.map_or(Figure::Unknown, |total| total.map_or(Figure::NotAllowed, Figure::Total))
}

/// The worst-case total of `first_stage`.
pub(super) fn worst_case(instance: &Instance, first_stage: &[usize], context: &Context) -> Figure {
    context
        .check()
        .map_or(Figure::Unknown, |()| of_outcome(evaluate(instance, first_stage, context).ok()))
}

/// The least total with everything bought now.
pub(super) fn everything_now(instance: &Instance, context: &Context) -> Figure {
    match figure(all_now(instance, context).map(|plan| plan.map(|plan| plan.value))) {
        Figure::NotAllowed if !instance.limits().is_empty() => within_limits(instance, context),
        cheapest => cheapest,
    }
}

/// The same where the cheapest solution breaks a limit: a search in which nothing can wait.
fn within_limits(instance: &Instance, context: &Context) -> Figure {
    let pressed = instance.clone().with_not_later(&Vec::from_iter(0..instance.items()));
    of_outcome(pressed.ok().and_then(|pressed| rtst_search::conclude(&pressed, context).ok()))
}

fn of_outcome(outcome: Option<Outcome>) -> Figure {
    match outcome.map(|outcome| (outcome.status, outcome.plan)) {
        Some((Status::Optimal | Status::Evaluated, Some(plan))) => Figure::Total(plan.value),
        Some((_, Some(plan))) => Figure::BestFound(plan.value),
        Some((Status::Infeasible, None)) => Figure::NotAllowed,
        _ => Figure::Unknown,
    }
}
