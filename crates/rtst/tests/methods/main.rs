//! The paper's methods against brute force from the definition, and what all methods promise.
//!
//! `RTST_TEST_SEEDS` sets how many instances of each pair a test draws.

#[path = "../search/brute_force.rs"]
mod brute_force;
#[path = "../search/draw.rs"]
mod draw;

mod approximations;
mod conformance;
mod exact;
mod layers;
mod limits;
mod refusals;
mod scales;
mod stopping;

use rtst::generate::{ProblemKind, Recipe, SetKind};
use rtst::{Context, Instance, Method, Outcome, Verdict, cost_of};

use crate::draw::Scale;

fn context() -> Context {
    rtst::context().with_gap(1e-6)
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("RTST_TEST_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(usual)
}

/// Tiny instances of every pair, with a label for each.
fn tiny(count: u64) -> impl Iterator<Item = (String, Instance)> {
    draw::cases(seeds(count), Scale::Times(1.0)).map(|case| (format!("{case:?}"), case.instance()))
}

/// The same with limits, factors and items that cannot wait.
fn tenders(count: u64) -> impl Iterator<Item = (String, Instance)> {
    let cases = draw::tenders(seeds(count), Scale::Times(1.0));
    cases.map(|case| (format!("{case:?}"), case.instance()))
}

/// A generated instance of every pair, with a label for each.
fn generated(size: usize) -> impl Iterator<Item = (String, Instance)> {
    let pairs = ProblemKind::ALL.iter().flat_map(|&p| SetKind::ALL.iter().map(move |&s| (p, s)));
    let recipes = pairs.map(move |(problem, set)| Recipe::new(problem, set, size));
    recipes.map(|recipe| (format!("{recipe:?}"), recipe.build().unwrap()))
}

/// The methods that apply to `instance`, but for the default.
fn methods(instance: &Instance) -> impl Iterator<Item = Method> + use<> {
    rtst::applicable(instance, &context()).into_iter().filter(|&method| method != Method::Auto)
}

/// The optimum by its definition, or infinity.
fn optimum(instance: &Instance) -> f64 {
    let mut least = f64::INFINITY;
    for (now, completions) in brute_force::first_stages(instance) {
        let cost_now = cost_of(&now, instance.first_stage_costs());
        if cost_now < least {
            least = least.min(cost_now + brute_force::worst_case(instance, &completions));
        }
    }
    least
}

/// Solves, and panics unless the plan's proof holds.
fn solve(instance: &Instance, method: Method, context: &Context, case: &str) -> Outcome {
    let outcome = rtst::solve(instance, method, context);
    let outcome = outcome.unwrap_or_else(|error| panic!("{method} on {case}: {error}"));
    if let Some(plan) = &outcome.plan {
        let verdict = rtst::verify(instance, plan, &rtst::context());
        assert!(matches!(verdict, Ok(Verdict::Proven { .. })), "{method} on {case}: {verdict:?}");
    }
    outcome
}

/// The plan's value, or infinity.
fn value(outcome: &Outcome) -> f64 {
    outcome.plan.as_ref().map_or(f64::INFINITY, |plan| plan.value)
}

/// Whether `a` is at most `b`, for numbers that are zero or far above a solver's noise.
fn at_most(a: f64, b: f64) -> bool {
    a <= b * (1.0 + 3e-6) + 1e-7
}

fn agree(a: f64, b: f64) -> bool {
    at_most(a, b) && at_most(b, a)
}

/// Panics unless `method` keeps its promise on `instance`.
fn assert_solves(instance: &Instance, method: Method, optimum: f64, case: &str) {
    assert_keeps_promise(&solve(instance, method, &context(), case), method, optimum, case);
}

/// Panics unless `outcome` has a true bound on `optimum`, and keeps the promise of its method.
fn assert_keeps_promise(outcome: &Outcome, method: Method, optimum: f64, case: &str) {
    let (found, bound) = (value(outcome), outcome.lower_bound.unwrap_or(f64::INFINITY));
    let case =
        format!("{method} on {case}: {bound} <= {optimum} <= {found}, {:?}", outcome.guarantee);
    assert!(at_most(bound, optimum) && at_most(optimum, found), "{case}");
    if optimum.is_infinite() {
        assert_eq!(outcome.status, rtst::Status::Infeasible, "{case}");
    } else if method.is_exact() {
        assert_eq!(outcome.status, rtst::Status::Optimal, "{case}");
    } else if let Some(factor) = outcome.guarantee {
        assert!(factor >= 1.0 && at_most(found, factor * optimum), "{case}");
    }
}
