//! Every first stage and every completion, listed from a program's own parts.

use rtst::{
    Completions, Context, Error, Method, Plan, Program, ProgramParts, Scenario, Status, Verdict,
    cost_of, dot,
};

use crate::draw;

/// The seeds of a test that draws `usual` programs for each set.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..7 * std::env::var("RTST_TEST_SEEDS")
        .ok()
        .and_then(|count| count.parse().ok())
        .unwrap_or(usual)
}

fn subsets(of: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    (0..1 << of.len())
        .map(move |bits| (0..of.len()).filter(|at| bits >> at & 1 == 1).map(|at| of[at]).collect())
}

/// The sets of variables that meet the rows, and whose first stage is `first_stage`.
fn solutions(parts: &ProgramParts, first_stage: &[usize]) -> Vec<Vec<usize>> {
    let later = (0..parts.costs.len()).filter(|variable| !parts.first_stage.contains(variable));
    let meets = |ones: &Vec<usize>| {
        parts.constraints.iter().all(|row| row.holds(|at| f64::from(ones.contains(&at))))
    };
    subsets(later.collect()).map(|later| [first_stage, &later].concat()).filter(meets).collect()
}

/// The objective of `ones`, as a cost: the part that no factor moves, and the rate for each factor.
fn cost(parts: &ProgramParts, ones: &[usize]) -> (f64, Vec<f64>) {
    let mut rates = vec![0.0; parts.set.items()];
    for &(_, factor, weight) in parts.exposure.iter().filter(|triple| ones.contains(&triple.0)) {
        rates[factor] += parts.direction.signed(weight);
    }
    (parts.direction.signed(parts.constant + cost_of(ones, &parts.costs)), rates)
}

/// The costs between which the worst case of `plan`, which is in variables, must lie: that of the best of
/// all solutions at its factors, and the worst of its own mixture of them.
fn range(parts: &ProgramParts, plan: &Plan) -> (f64, f64) {
    let solutions = solutions(parts, &plan.first_stage);
    let best_at = |factors: &[f64]| {
        let costs = solutions.iter().map(|ones| cost(parts, ones));
        costs.map(|(fixed, rates)| fixed + dot(&rates, factors)).fold(f64::MAX, f64::min)
    };
    let (factors, coordinates) = plan.worst_scenario.coordinates.split_at(parts.set.items());
    parts.set.admits(&Scenario::new(factors.into(), coordinates.into())).unwrap();
    let most = match (parts.set.listed(), &plan.recourse.completions) {
        (Some(scenarios), _) => scenarios.into_iter().map(best_at).fold(f64::MIN, f64::max),
        (None, Completions::Mixture(mixture)) => {
            let (mut fixed, mut rates) = (0.0, vec![0.0; factors.len()]);
            for part in mixture {
                let ones = [&plan.first_stage[..], &part.items].concat();
                assert!(solutions.contains(&ones));
                let own = cost(parts, &ones);
                fixed += part.weight * own.0;
                rates.iter_mut().zip(own.1).for_each(|(rate, own)| *rate += part.weight * own);
            }
            fixed + parts.set.ceiling(&rates, &plan.recourse.prices)
        }
        (None, other) => panic!("{other:?} is no mixture"),
    };
    (best_at(factors), most)
}

fn is_near(a: f64, b: f64, scale: f64) -> bool {
    (a - b).abs() <= 1e-5 * (b.abs() + scale)
}

/// The best objective, after checking the evaluation of each first stage.
fn optimum(program: &Program, scale: f64, seed: u64) -> Option<f64> {
    let (parts, context) = (program.parts(), Context::new());
    let cost = |first_stage: Vec<usize>| {
        let outcome =
            program.evaluate(&first_stage, &context).unwrap_or_else(|e| panic!("seed {seed}: {e}"));
        let is_barred = solutions(parts, &first_stage).is_empty();
        assert_eq!(outcome.status == Status::Infeasible, is_barred, "seed {seed}");
        let plan = outcome.plan?;
        let ((least, most), cost) = (range(parts, &plan), parts.direction.signed(plan.value));
        assert!(
            is_near(least, cost, scale) && is_near(most, cost, scale),
            "seed {seed}: {least} {cost} {most}"
        );
        Some(cost)
    };
    let least = subsets(parts.first_stage.clone()).filter_map(cost).reduce(f64::min);
    least.map(|cost| parts.direction.signed(cost))
}

/// The optimum of one program, after checking the search's plan, bound and proof against it.
fn checked_search(seed: u64) -> Option<f64> {
    let context = Context::new().with_gap(1e-7);
    let scale = [1.0, 1.0, 1.0, 1e-9, 1e12][seed as usize % 5];
    let program = draw::program(seed, scale);
    let outcome = program.solve(&context).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    let Some(optimum) = optimum(&program, scale, seed) else {
        assert_eq!(outcome.status, Status::Infeasible, "seed {seed}");
        return None;
    };
    let (plan, bound) = (outcome.plan.unwrap(), outcome.bound.unwrap());
    let said = format!("seed {seed}: {} and {bound}, not {optimum}", plan.value);
    assert!(is_near(plan.value, optimum, scale) && is_near(bound, optimum, scale), "{said}");
    assert_eq!(outcome.status, Status::Optimal, "{said}");

    let verdict =
        |plan| rtst::verify(program.instance(), &program.plan_in_items(plan), &context).unwrap();
    let mut flattered = plan.clone();
    flattered.value -= program.objective(scale.max(program.instance().least_magnitude()));
    assert!(matches!(verdict(plan), Verdict::Proven { .. }), "{said}");
    assert!(matches!(verdict(flattered), Verdict::Rejected(_)), "{said}");
    Some(optimum)
}

#[test]
fn the_search_finds_the_optimum_of_brute_force() {
    let (mut optima, mut failed) = (Vec::new(), Vec::new());
    for seed in seeds(60) {
        match std::panic::catch_unwind(|| checked_search(seed)) {
            Ok(optimum) => optima.extend(optimum),
            Err(_) => failed.push(seed),
        }
    }
    assert!(failed.is_empty(), "the seeds {failed:?} fail");
    assert!(optima.contains(&0.0) && optima.iter().any(|&optimum| optimum < 0.0));
}

#[test]
fn every_other_method_finds_the_optimum_or_says_why_not() {
    for seed in seeds(20) {
        let (program, context) = (draw::program(seed, 1.0), rtst::context().with_gap(1e-7));
        let optimum = optimum(&program, 1.0, seed);
        for &method in Method::ALL {
            match rtst::solve(program.instance(), method, &context) {
                Err(Error::Unsupported(cause)) => {
                    assert!(cause.contains("two-stage program"), "{cause}")
                }
                outcome => {
                    let value = program.outcome(&outcome.unwrap()).plan.map(|plan| plan.value);
                    assert_eq!(value.is_some(), optimum.is_some(), "seed {seed}, {method}");
                    assert!(
                        value.zip(optimum).is_none_or(|(a, b)| is_near(a, b, 1.0)),
                        "seed {seed}, {method}"
                    );
                }
            }
        }
    }
}

#[test]
#[cfg(feature = "cbc")]
fn the_compact_model_bounds_the_optimum_and_meets_it_where_there_are_no_rows() {
    // An ellipsoid's model has a cone.
    for seed in seeds(60).filter(|seed| seed % 7 != 5) {
        let program = draw::program(seed, 1.0);
        let Some(optimum) = optimum(&program, 1.0, seed) else { continue };
        let model = rtst::CompactModel::new(program.instance()).unwrap().model;
        let (bound, cost) =
            (rtst::context().solve_fully(&model).unwrap().bound, program.objective(optimum));
        let is_relaxed = bound < cost && !program.parts().constraints.is_empty();
        assert!(is_relaxed || is_near(bound, cost, 1.0), "seed {seed}: {bound}, not {cost}");
    }
}

#[test]
fn a_completion_is_the_best_one_at_the_given_factors() {
    for seed in seeds(60) {
        let program = draw::program(seed, 1.0);
        let parts = program.parts();
        let factors =
            Vec::from_iter((0..parts.set.items()).map(|factor| 2.5 - 2.0 * factor as f64));
        for first_stage in subsets(parts.first_stage.clone()) {
            let costs = solutions(parts, &first_stage).into_iter().map(|ones| cost(parts, &ones));
            let least = costs.map(|(fixed, rates)| fixed + dot(&rates, &factors)).reduce(f64::min);
            let found = program.complete(&first_stage, &factors, &Context::new()).unwrap();
            assert_eq!(found.map(|own| parts.direction.signed(own.value)), least, "seed {seed}");
        }
    }
}

#[test]
fn a_program_with_no_costs_is_judged_at_its_own_scale() {
    let set = rtst::RelativeBudget::new(vec![0.0], vec![2.0], 1.0).unwrap();
    let mut parts = ProgramParts::new(vec![0.0], Vec::new(), std::sync::Arc::new(set));
    parts.exposure.push((0, 0, 1e-9));
    assert!(Program::new(parts).unwrap().instance().least_magnitude() < 1e-10);
}
