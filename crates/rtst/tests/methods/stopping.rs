//! A method that is stopped has a proven plan and a valid bound.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use rtst::model::Model;
use rtst::{Answer, Cancel, Error, Native, Solver, Status, Stop, Termination};

use crate::*;

#[test]
fn with_no_time_at_all_every_method_buys_everything_now() {
    let no_time = context().with_time_limit(Duration::ZERO);
    let has_quick_oracle = |instance: &Instance| instance.problem().structure().is_some();
    for (case, instance) in generated(24).filter(|(_, instance)| has_quick_oracle(instance)) {
        let all_now = rtst::all_now(&instance, &context()).unwrap().unwrap();
        for method in methods(&instance) {
            let outcome = solve(&instance, method, &no_time, &case);
            assert_eq!(outcome.status, Status::TimeLimit, "{method} on {case}");
            assert!(value(&outcome) <= all_now.value, "{method} on {case}");
        }
    }
}

#[test]
fn a_method_that_is_cancelled_at_any_step_has_a_proven_plan_and_a_valid_bound() {
    let mut interrupted = 0;
    for (case, instance) in generated(12) {
        let optimum = value(&solve(&instance, Method::Auto, &context(), &case));
        for (method, last) in methods(&instance).flat_map(|m| [0, 1, 3, 8].map(|last| (m, last))) {
            let (cancel, reports) = (Cancel::new(), AtomicU64::new(0));
            let context = context().with_cancel(cancel.clone()).with_progress(move |_| {
                if reports.fetch_add(1, Ordering::Relaxed) >= last {
                    cancel.cancel();
                }
            });
            let outcome = solve(&instance, method, &context, &case);
            assert!(outcome.plan.is_some(), "{method} on {case}");
            assert!(at_most(outcome.lower_bound.unwrap(), optimum), "{method} on {case}");
            if outcome.status == Status::Interrupted {
                assert_eq!(outcome.guarantee, None, "{method} on {case}");
                interrupted += 1;
            }
        }
    }
    assert!(interrupted >= 500, "only {interrupted} runs were stopped");
}

/// Is interrupted in each MIP just when it has found the optimum.
struct InterruptedAtTheEnd(Cancel);

impl Solver for InterruptedAtTheEnd {
    fn solve(&self, model: &Model, gap: f64, context: &Context) -> Result<Answer, Error> {
        let mut answer = Native.solve(model, gap, context)?;
        if model.columns().iter().any(|column| column.integer) {
            self.0.cancel();
            answer.termination = Termination::Stopped(Stop::Interrupted);
        }
        Ok(answer)
    }
}

#[test]
fn a_stop_inside_the_solver_keeps_its_best_first_stage_and_its_bound() {
    let instance = Recipe::new(ProblemKind::Selection, SetKind::Hull, 20).build().unwrap();
    let optimum = value(&solve(&instance, Method::Auto, &context(), ""));
    assert!(optimum < rtst::all_now(&instance, &context()).unwrap().unwrap().value);

    let cancel = Cancel::new();
    let context = context().with_cancel(cancel.clone()).with_solver(InterruptedAtTheEnd(cancel));
    let outcome = solve(&instance, Method::Compact, &context, "");
    assert_eq!(outcome.status, Status::Interrupted);
    assert!(agree(value(&outcome), optimum) && agree(outcome.lower_bound.unwrap(), optimum));
}
