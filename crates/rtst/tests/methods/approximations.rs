//! Each approximation keeps the promise that the paper proves, by the means that the paper uses.

use rtst::model::{Model, Var};
use rtst::{AbsoluteBudget, Answer, Ellipsoid, Error, GroupBudgets, Hull, Native, Solver, dot};

use crate::*;

/// The instances with a positive optimum to which `method` applies, with that optimum.
fn taken_by(method: Method, count: u64) -> Vec<(String, Instance, f64)> {
    let applies = |instance: &Instance| methods(instance).any(|each| each.name() == method.name());
    let instances = tiny(count).filter(|(_, instance)| applies(instance));
    let solved = instances.map(|(case, instance)| (optimum(&instance), case, instance));
    let positive = solved.filter(|(optimum, ..)| optimum.is_finite() && *optimum > 1e-6);
    let taken: Vec<_> =
        positive.map(|(optimum, case, instance)| (case, instance, optimum)).collect();
    assert!(!taken.is_empty());
    taken
}

/// Runs `method`, checks its outcome against `optimum`, and returns its promise.
fn promise(instance: &Instance, method: Method, optimum: f64, case: &str) -> Option<f64> {
    let outcome = solve(instance, method, &context(), case);
    assert_keeps_promise(&outcome, method, optimum, case);
    outcome.guarantee
}

/// The cost of `shares` in their worst scenario.
fn worst_cost(instance: &Instance, shares: &[f64]) -> f64 {
    dot(&instance.set().worst(shares, &context()).unwrap().scenario.costs, shares)
}

fn shares_of(items: &[usize], instance: &Instance) -> Vec<f64> {
    (0..instance.items()).map(|item| f64::from(items.contains(&item))).collect()
}

/// Solves LPs and cone programs, and panics on a MIP.
struct NoIntegers;

impl Solver for NoIntegers {
    fn solve(&self, model: &Model, gap: f64, context: &Context) -> Result<Answer, Error> {
        assert!(model.columns().iter().all(|column| !column.integer));
        Native.solve(model, gap, context)
    }
}

#[test]
fn min_max_promises_the_integrality_gap_of_the_min_max_problem() {
    for (case, instance, optimum) in taken_by(Method::MinMax, 6) {
        let mut upper = f64::INFINITY;
        for (now, completions) in brute_force::first_stages(&instance) {
            let cost_now = cost_of(&now, instance.first_stage_costs());
            for later in completions {
                upper = upper.min(cost_now + worst_cost(&instance, &shares_of(&later, &instance)));
            }
        }
        let relaxed = rtst::relaxation(&instance, &context()).unwrap().unwrap().value;
        let rho = promise(&instance, Method::MinMax, optimum, &case);
        assert!(relaxed < 1e-6 || agree(rho.unwrap() * relaxed, upper), "{case}: {rho:?}");
    }
}

#[test]
fn min_max_under_an_absolute_budget_needs_no_mip() {
    let context = context().with_solver(NoIntegers);
    let has_budget = |instance: &Instance| instance.set_as::<AbsoluteBudget>().is_some();
    for (case, instance) in generated(20).filter(|(_, instance)| has_budget(instance)) {
        assert!(solve(&instance, Method::MinMax, &context, &case).guarantee.is_some(), "{case}");
    }
}

/// By duality, 1 / t is the least worst cost of shares whose cost at the `peaks` is 1.
fn best_factor(instance: &Instance, peaks: &[f64]) -> f64 {
    let mut model = Model::new();
    let shares: Vec<Var> =
        peaks.iter().map(|_| model.continuous(0.0, 0.0, f64::INFINITY)).collect();
    let terms = shares.iter().copied().zip(peaks.iter().copied()).filter(|term| term.1 > 1e-6);
    model.constrain(terms, 1.0, 1.0);
    instance.set().describe(&mut model, &shares, 1.0);
    let costs: Vec<f64> = model.columns().iter().map(|column| column.cost).collect();
    context().solve_fully(&model).unwrap().values.map_or(1.0, |values| dot(&costs, &values).recip())
}

#[test]
fn scenario_promises_the_best_factor_of_lemma_1() {
    for (case, instance, optimum) in taken_by(Method::Scenario, 12) {
        let peak = |item| worst_cost(&instance, &shares_of(&[item], &instance));
        let peaks: Vec<f64> = (0..instance.items()).map(peak).collect();
        let factor_of = |costs: &[f64]| {
            peaks.iter().zip(costs).map(|(peak, cost)| peak / cost).fold(1.0, f64::max)
        };
        let best = match instance.set().listed() {
            Some(listed) => listed.into_iter().map(factor_of).fold(f64::INFINITY, f64::min),
            None => best_factor(&instance, &peaks),
        };
        let factor = promise(&instance, Method::Scenario, optimum, &case).unwrap_or(f64::INFINITY);
        assert!(agree(factor, best), "{case}: {factor}, not {best}");
    }
}

#[test]
fn scenario_stays_within_the_factors_of_theorems_7_and_8() {
    for (case, instance) in generated(40) {
        let limit = if let Some(hull) = instance.set_as::<Hull>() {
            hull.scenarios().nrows() as f64
        } else if let Some(set) = instance.set_as::<AbsoluteBudget>() {
            let rises = set.deviation().iter().zip(set.nominal()).map(|(rise, cost)| rise / cost);
            1.0 + rises.fold(0.0, f64::max)
        } else if instance.set_as::<Ellipsoid>().is_some() {
            2.0
        } else {
            continue;
        };
        let factor = solve(&instance, Method::Scenario, &context(), &case).guarantee.unwrap();
        assert!(at_most(factor, limit), "{case}");
    }
}

#[test]
fn the_fptas_reaches_one_plus_epsilon() {
    for (case, instance, optimum) in taken_by(Method::Fptas { epsilon: 1.0 }, 120) {
        for epsilon in [1.0, 0.25, 0.02] {
            let factor = promise(&instance, Method::Fptas { epsilon }, optimum, &case);
            assert_eq!(factor, Some(1.0 + epsilon), "{case}");
        }
    }
}

#[test]
fn the_fptas_needs_no_solver_and_keeps_its_promise_on_larger_instances() {
    let problems = [ProblemKind::Selection, ProblemKind::Representatives, ProblemKind::Layered];
    for (problem, seed) in problems.into_iter().flat_map(|p| seeds(6).map(move |seed| (p, seed))) {
        let recipe = Recipe::new(problem, SetKind::GroupBudgets, 70).with_seed(seed);
        let instance = recipe.with_budget([0.05, 0.3][seed as usize % 2]).build().unwrap();
        let (case, method) = (format!("{recipe:?}"), Method::Fptas { epsilon: 0.01 });
        let optimum = value(&solve(&instance, Method::Auto, &context(), &case));
        let outcome = solve(&instance, method, &Context::new(), &case);
        assert_keeps_promise(&outcome, method, optimum, &case);
        assert_eq!(outcome.guarantee, Some(1.01), "{case}");
    }
}

#[test]
fn the_printed_grid_errs_by_at_most_a_step_of_each_budget_and_promises_nothing() {
    for (case, instance, optimum) in taken_by(Method::Fptas { epsilon: 1.0 }, 40) {
        let groups = instance.set_as::<GroupBudgets>().unwrap().groups();
        let error = groups.iter().map(|group| group.budget / 3.0).sum::<f64>();
        let outcome = rtst::printed_grid(&instance, 1.0 / 3.0, &context()).unwrap();
        assert!(at_most(value(&outcome), optimum + error), "{case}");
        assert!(at_most(outcome.lower_bound.unwrap(), optimum), "{case}");
        assert_eq!(outcome.guarantee, None, "{case}");
    }
}

#[test]
fn linearize_promises_the_root_of_the_axes_unless_the_ellipsoid_is_cut_at_zero() {
    for (case, instance, optimum) in taken_by(Method::Linearize, 40) {
        let set = instance.set_as::<Ellipsoid>().unwrap();
        let axes = set.matrix().ncols() + set.radii().map_or(0, <[f64]>::len);
        let factor = promise(&instance, Method::Linearize, optimum, &case);
        assert_eq!(factor.is_none(), set.is_cut_at_zero(), "{case}");
        assert!(at_most(factor.unwrap_or(1.0), (axes as f64).sqrt()), "{case}");
    }
}

#[test]
fn linearize_needs_no_mip_for_a_matrix_with_no_negative_entry() {
    let matrix = vec![vec![3.0, 0.0], vec![1.0, 1.0], vec![0.0, 4.0]];
    let set = Ellipsoid::new(vec![5.0; 3], Some(matrix), None).unwrap();
    let instance = Instance::new(rtst::Selection::new(3, 2).unwrap(), vec![7.5; 3], set).unwrap();
    let outcome = solve(&instance, Method::Linearize, &context().with_solver(NoIntegers), "");
    assert_eq!(outcome.guarantee, Some(2.0_f64.sqrt()));
    assert_eq!(outcome.plan.unwrap().first_stage, [0]);
}

#[test]
fn rounding_costs_at_most_twice_the_relaxation() {
    for (case, instance, optimum) in taken_by(Method::Rounding, 20) {
        let outcome = solve(&instance, Method::Rounding, &context().with_solver(NoIntegers), &case);
        assert_keeps_promise(&outcome, Method::Rounding, optimum, &case);
        let relaxed = rtst::relaxation(&instance, &context()).unwrap().unwrap().value;
        assert!(at_most(value(&outcome), 2.0 * relaxed), "{case}");
        assert_eq!(outcome.guarantee, Some(2.0), "{case}");
    }
}
