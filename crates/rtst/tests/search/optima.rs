//! Values and bounds on tiny instances.

use rtst::{
    BinaryProgram, Context, Error, Instance, Method, Outcome, Polytope, Representatives, Row,
    Selection, Sense, ShortestPath, SpanningTree, Status, cost_of,
};

use crate::brute_force::{first_stages, worst_case};
use crate::draw::{Case, Scale, boasts, cases, tenders};
use crate::{assert_none, assert_proven, is_close, seeds};

type Solver = fn(&Instance, Context) -> Result<Outcome, Error>;

/// The default with a solver in the context and without, and the `solve` of the problem's own crate.
pub(crate) const SOLVERS: [Solver; 3] = [
    |instance, _| rtst::solve(instance, Method::Auto, &context()),
    |instance, bare| rtst::solve(instance, Method::Auto, &bare),
    |instance, bare| match instance {
        it if it.problem_as::<Selection>().is_some() => rtst::selection::solve(it, &bare),
        it if it.problem_as::<Representatives>().is_some() => {
            rtst::representatives::solve(it, &bare)
        }
        it if it.problem_as::<ShortestPath>().is_some() => rtst::path::solve(it, &bare),
        it if it.problem_as::<SpanningTree>().is_some() => rtst::tree::solve(it, &bare),
        it if it.problem_as::<BinaryProgram>().is_some() => rtst::binary::solve(it, &bare),
        it => panic!("no crate has {it:?}"),
    },
];

pub(crate) fn context() -> Context {
    rtst::context().with_gap(1e-6).with_threads(1)
}

/// Cases as the paper has them, and then with limits, factors and items that cannot wait.
fn all_cases(plain: u64, extended: u64, scale: Scale) -> impl Iterator<Item = Case> {
    cases(seeds(plain), scale).chain(tenders(seeds(extended), scale))
}

/// Checks all solvers against `optimum`, and returns what is wrong.
fn faults(case: Case, instance: &Instance, optimum: Option<f64>) -> Vec<String> {
    let fault = |solve: Solver| {
        let outcome = match solve(instance, Context::new().with_gap(1e-6).with_threads(1)) {
            Ok(outcome) => outcome,
            Err(error) => return Some(format!("{case:?}: {error}")),
        };
        let is_right = match (optimum, &outcome.plan, outcome.lower_bound) {
            (Some(optimum), Some(plan), Some(bound)) => {
                assert_proven(instance, plan, &format!("{case:?}"));
                let slack = if matches!(case.scale, Scale::Times(1.0)) { 1e-6 } else { 0.0 };
                outcome.status == Status::Optimal
                    && (plan.value - optimum).abs() <= 3e-6 * optimum + slack
                    && bound <= optimum * (1.0 + 1e-7) + slack
            }
            (optimum, ..) => optimum.is_none() && outcome.status == Status::Infeasible,
        };
        let found = (outcome.status, outcome.plan.map(|plan| plan.value), outcome.lower_bound);
        (!is_right).then(|| format!("{case:?}: {found:?}, not {optimum:?}"))
    };
    SOLVERS.into_iter().filter_map(fault).collect()
}

/// The value of a first stage by both evaluators, whose proofs must hold and agree.
fn evaluated(instance: &Instance, first_stage: &[usize], case: Case) -> Result<f64, String> {
    let fault = |cause: String| format!("{case:?}, first stage {first_stage:?}: {cause}");
    let quick =
        rtst::evaluate(instance, first_stage, &context()).map_err(|e| fault(e.to_string()))?;
    let general = rtst_search::evaluate(instance, first_stage, &context());
    let general = general.map_err(|halt| fault(halt.to_string()))?;
    let (quick, general) = quick.plan.zip(general).ok_or_else(|| fault("no completion".into()))?;
    for plan in [&quick, &general] {
        assert_proven(instance, plan, &fault(String::new()));
    }
    match is_close(quick.value, general.value, 2e-6) {
        true => Ok(general.value),
        false => Err(fault(format!("{} or {}", quick.value, general.value))),
    }
}

#[test]
fn every_problem_under_every_set_has_the_values_and_optimum_of_the_definition() {
    let mut found = Vec::new();
    for case in all_cases(12, 28, Scale::Times(1.0)) {
        let (instance, mut optimum) = (case.instance(), None::<f64>);
        for (at, (now, completions)) in first_stages(&instance).iter().enumerate() {
            let value =
                cost_of(now, instance.first_stage_costs()) + worst_case(&instance, completions);
            optimum = Some(optimum.map_or(value, |least| least.min(value)));
            match (at % 4 == 0).then(|| evaluated(&instance, now, case)) {
                Some(Ok(ours)) if (ours - value).abs() > 2e-6 * (1.0 + value) => {
                    found.push(format!("{case:?}: {now:?} costs {value}, not {ours}"));
                }
                Some(Err(fault)) => found.push(fault),
                _ => {}
            }
        }
        found.extend(faults(case, &instance, optimum));
    }
    assert_none(found);
}

#[test]
fn a_program_that_is_falsely_declared_integral_still_gets_its_optimum() {
    let faults_of = |case: Case| {
        let instance = case.instance();
        let value = |(now, completions): &(Vec<usize>, Vec<Vec<usize>>)| {
            cost_of(now, instance.first_stage_costs()) + worst_case(&instance, completions)
        };
        faults(case, &instance, first_stages(&instance).iter().map(value).reduce(f64::min))
    };
    assert_none(boasts(seeds(60), Scale::Times(1.0)).flat_map(faults_of).collect());
}

#[test]
fn multiplying_all_costs_multiplies_the_optimum() {
    let mut found = Vec::new();
    for case in all_cases(12, 28, Scale::Times(1.0)) {
        let plain = rtst::solve(&case.instance(), Method::Auto, &context()).unwrap().plan;
        for factor in [1e-6, 3.7e-3, 1e9] {
            let mut scaled = case;
            scaled.scale = Scale::Times(factor);
            found.extend(faults(
                scaled,
                &scaled.instance(),
                plain.as_ref().map(|plan| plan.value * factor),
            ));
        }
    }
    assert_none(found);
}

/// The rows tie deviations of about `factor` to weights between 0 and 1.
#[test]
fn a_hull_written_as_equations_has_the_hulls_optimum_at_any_scale() {
    for factor in [1e-6, 1.0, 1e10, 1e14] {
        let scenarios = [[6.0, 10.0, 16.0, 0.0], [0.0, 0.0, 0.0, 22.0]];
        let mixed = |item: usize| {
            let weights = (0..2).map(|at| (4 + at, -scenarios[at][item] * factor));
            Row::new(weights.chain([(item, 1.0)]), Sense::Equal, 0.0)
        };
        let rows = (0..4).map(mixed).chain([Row::count([4, 5], Sense::Equal, 1.0)]).collect();
        let set = Polytope::new(vec![0.0; 6], rows, &context()).unwrap();
        let now = [3.0, 5.0, 8.0, 99.0, 0.0, 0.0].map(|cost| cost * factor);
        let instance = Instance::new(Selection::new(6, 6).unwrap(), now.into(), set).unwrap();
        let outcome = rtst_search::solve(&instance, &context()).unwrap();
        assert!(is_close(outcome.plan.unwrap().value, 27.0 * factor, 1e-6), "{factor}");
    }
}
