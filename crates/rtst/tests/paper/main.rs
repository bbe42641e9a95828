//! The paper's own examples, and a counterexample to each claim that must not be followed.

mod corrections;
mod shortcuts;
mod worst_cases;

use rtst::{Context, Instance, Method, Outcome};

fn context() -> Context {
    rtst::context().with_gap(1e-7).with_threads(1)
}

fn solve(instance: &Instance, method: Method) -> Outcome {
    rtst::solve(instance, method, &context()).unwrap()
}

fn value(outcome: &Outcome) -> f64 {
    outcome.plan.as_ref().expect("a plan").value
}

fn relaxation(instance: &Instance) -> f64 {
    rtst::relaxation(instance, &context()).unwrap().expect("a solution").value
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-5 * expected, "{found} is not {expected}");
}
