//! Searches that are large enough to branch: their optima, threads and stops.

use std::sync::atomic::{AtomicU64, Ordering};

use rtst::generate::{ProblemKind, Recipe, SetKind};
use rtst::{Cancel, Instance, Method, Outcome, Status};

use crate::{assert_proven, is_close, seeds};

fn instances(size: usize, count: u64) -> impl Iterator<Item = (String, Instance)> {
    let pairs = ProblemKind::ALL.iter().flat_map(|&p| SetKind::ALL.iter().map(move |&s| (p, s)));
    let seeded = pairs.flat_map(move |pair| seeds(count).map(move |seed| (pair, seed)));
    seeded.map(move |((problem, set), seed)| {
        let budget = [0.3, 0.1, 0.6][seed as usize % 3];
        let recipe = Recipe::new(problem, set, size).with_seed(seed).with_budget(budget);
        (format!("{recipe:?}"), recipe.build().unwrap())
    })
}

fn value(outcome: &Outcome) -> f64 {
    outcome.plan.as_ref().unwrap().value
}

#[test]
fn the_default_agrees_with_the_compact_model_where_it_must_branch() {
    for (case, instance) in instances(24, 2) {
        let context = rtst::context().with_gap(1e-6);
        let compact = rtst::solve(&instance, Method::Compact, &context).unwrap();
        let default = rtst::solve(&instance, Method::Auto, &context).unwrap();
        assert_eq!(default.status, Status::Optimal, "{case}");
        assert!(is_close(value(&default), value(&compact), 3e-6), "{case}");
        assert_proven(&instance, default.plan.as_ref().unwrap(), &case);
    }
}

#[test]
fn one_thread_repeats_its_answer_and_four_reach_the_same_value() {
    for (case, instance) in instances(40, 1) {
        let solve =
            |threads| rtst::solve(&instance, Method::Auto, &rtst::context().with_threads(threads));
        let alone = solve(1).unwrap();
        assert_eq!(alone, solve(1).unwrap(), "{case}");
        assert!(is_close(value(&alone), value(&solve(4).unwrap()), 1e-4), "{case}");
    }
}

#[test]
fn a_search_that_is_cancelled_at_any_step_has_a_proven_plan_and_a_valid_bound() {
    let mut interrupted = 0;
    for (case, instance) in instances(40, 1) {
        let optimum = value(&rtst::solve(&instance, Method::Auto, &rtst::context()).unwrap());
        for last in [0, 1, 4] {
            let (cancel, reports) = (Cancel::new(), AtomicU64::new(0));
            let context = rtst::context().with_cancel(cancel.clone()).with_progress(move |_| {
                if reports.fetch_add(1, Ordering::Relaxed) >= last {
                    cancel.cancel();
                }
            });
            let outcome = rtst::solve(&instance, Method::Auto, &context).unwrap();
            interrupted += usize::from(outcome.status == Status::Interrupted);
            assert_proven(&instance, outcome.plan.as_ref().unwrap(), &case);
            assert!(outcome.lower_bound.unwrap() <= optimum * (1.0 + 1e-9), "{case}");
        }
    }
    assert!(interrupted >= 35, "only {interrupted} searches were stopped");
}

#[test]
fn large_instances_are_closed_with_proofs_the_size_of_the_input() {
    let pairs = [
        (ProblemKind::Selection, SetKind::RelativeBudget, 20_000),
        (ProblemKind::Selection, SetKind::Hull, 6000),
        (ProblemKind::Selection, SetKind::Ellipsoid, 20_000),
        (ProblemKind::Representatives, SetKind::AbsoluteBudget, 20_000),
        (ProblemKind::Representatives, SetKind::Hull, 6000),
    ];
    for (problem, set, size) in pairs {
        let (case, instance) =
            (format!("{problem} {set}"), Recipe::new(problem, set, size).build().unwrap());
        let outcome = rtst::solve(&instance, Method::Auto, &rtst::context()).unwrap();
        let plan = outcome.plan.unwrap();
        assert_eq!(outcome.status, Status::Optimal, "{case}");
        assert_proven(&instance, &plan, &case);
        let entries = match plan.recourse.completions {
            rtst::Completions::Mixture(parts) => parts.iter().map(|part| part.items.len()).sum(),
            rtst::Completions::Shares(shares) => shares.len(),
            other => panic!("{case}: {other:?}"),
        };
        assert!(entries <= 6 * size, "{case}: {entries}");
    }
}
