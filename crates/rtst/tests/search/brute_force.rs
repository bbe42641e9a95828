//! The problem as it is defined: every first stage, and for each the adversary's own program over every
//! completion. It uses the sets' fields and a solver, and none of their dual rows.

use std::any::Any;

use rtst::model::{Model, Var};
use rtst::{
    AbsoluteBudget, Ellipsoid, GroupBudgets, Hull, Instance, Polytope, RelativeBudget, Row, Sense,
    UncertaintySet, cost_of,
};

fn items_of(set: u32) -> Vec<usize> {
    (0..32).filter(|item| set >> item & 1 == 1).collect()
}

fn is_met(row: &Row, now: &[usize]) -> bool {
    let sum: f64 = row.terms.iter().filter(|term| now.contains(&term.0)).map(|term| term.1).sum();
    let rounding = 1e-14 * row.terms.iter().map(|term| term.1.abs()).sum::<f64>();
    (row.sense == Sense::AtLeast || sum <= row.rhs + rounding)
        && (row.sense == Sense::AtMost || sum >= row.rhs - rounding)
}

/// Every first stage that keeps the commitments and limits and has a completion, with all its completions.
pub(crate) fn first_stages(instance: &Instance) -> Vec<(Vec<usize>, Vec<Vec<usize>>)> {
    let sets = 0..1_u32 << instance.items();
    let solutions: Vec<u32> =
        sets.clone().filter(|&set| instance.problem().is_solution(&items_of(set))).collect();
    let cannot_wait: u32 = instance.not_later().iter().map(|item| 1 << item).sum();
    let with_completions = |now: u32| {
        let holding = solutions.iter().filter(|&&solution| solution & now == now);
        let holding = holding.filter(|&&solution| (solution ^ now) & cannot_wait == 0);
        (items_of(now), holding.map(|solution| items_of(solution ^ now)).collect::<Vec<_>>())
    };
    let is_allowed = |now: &[usize]| {
        instance.check_first_stage(now).is_ok()
            && instance.limits().iter().all(|limit| is_met(&limit.row, now))
    };
    sets.map(with_completions).filter(|(now, later)| is_allowed(now) && !later.is_empty()).collect()
}

/// The most that the adversary can make the best of `completions` cost.
pub(crate) fn worst_case(instance: &Instance, completions: &[Vec<usize>]) -> f64 {
    // Without factors, each item is its own.
    let own = || (0..instance.items()).map(|item| (item, item, 1.0)).collect();
    let (triples, set): (Vec<_>, _) = match instance.set().factors() {
        Some((exposure, set)) => (exposure.triples().collect(), set),
        None => (own(), instance.set()),
    };
    if let Some(scenarios) = set.listed() {
        let best = |values: &[f64]| {
            let mut costs = vec![0.0; instance.items()];
            triples
                .iter()
                .for_each(|&(item, factor, weight)| costs[item] += weight * values[factor]);
            completions.iter().map(|c| cost_of(c, &costs)).fold(f64::MAX, f64::min)
        };
        return scenarios.into_iter().map(best).fold(0.0, f64::max);
    }
    let mut model = Model::new();
    let least = model.continuous(-1.0, 0.0, f64::INFINITY);
    let values = scenario(set, &mut model);
    for completion in completions {
        let terms = triples.iter().filter(|triple| completion.contains(&triple.0));
        let terms = terms.map(|&(_, factor, weight)| (values[factor], weight));
        model.constrain(terms.chain([(least, -1.0)]), 0.0, f64::INFINITY);
    }
    rtst::context().solve_fully(&model).unwrap().values.unwrap()[least.index()]
}

/// Variables for the costs of a scenario of the set.
fn scenario(set: &dyn UncertaintySet, model: &mut Model) -> Vec<Var> {
    let items = 0..set.items();
    let mut variables = |count: usize, least: f64| -> Vec<Var> {
        (0..count).map(|_| model.continuous(0.0, least, f64::INFINITY)).collect()
    };
    let costs = variables(items.len(), 0.0);
    let (nominal, moves): (Vec<f64>, Vec<Vec<(Var, f64)>>) =
        if let Some(set) = (set as &dyn Any).downcast_ref::<Hull>() {
            let weights = variables(set.scenarios().nrows(), 0.0);
            model.constrain(weights.iter().map(|&weight| (weight, 1.0)), 1.0, 1.0);
            let mixed =
                |item| weights.iter().copied().zip(set.scenarios().column(item).to_vec()).collect();
            (vec![0.0; items.len()], items.map(mixed).collect())
        } else if let Some(set) = (set as &dyn Any).downcast_ref::<Ellipsoid>() {
            let shared = variables(set.matrix().ncols(), f64::NEG_INFINITY);
            let own = variables(items.len(), f64::NEG_INFINITY);
            let one = model.continuous(0.0, 1.0, 1.0);
            model.add_cone(one, [&shared[..], &own].concat());
            let moved = |item: usize| {
                let radius = set.radii().map(|radii| (own[item], radii[item]));
                shared.iter().copied().zip(set.matrix().row(item).to_vec()).chain(radius).collect()
            };
            (set.nominal().to_vec(), items.map(moved).collect())
        } else {
            let deltas = variables(items.len(), 0.0);
            let (nominal, factors, rows) = polytope(set);
            for row in rows {
                model.add_row(&row, &deltas);
            }
            (nominal.to_vec(), deltas.into_iter().zip(factors).map(|term| vec![term]).collect())
        };
    for ((&cost, nominal), moves) in costs.iter().zip(nominal).zip(moves) {
        model.constrain(moves.into_iter().chain([(cost, -1.0)]), -nominal, -nominal);
    }
    costs
}

/// A set of budgets as nominal + factors ∘ δ, where δ ≥ 0 meets some rows.
fn polytope(set: &dyn UncertaintySet) -> (&[f64], Vec<f64>, Vec<Row>) {
    let ones = vec![1.0; set.items()];
    let capped = |caps: &[f64], budget: f64| {
        let each =
            caps.iter().enumerate().map(|(item, &cap)| Row::count([item], Sense::AtMost, cap));
        each.chain([Row::count(0..caps.len(), Sense::AtMost, budget)]).collect()
    };
    if let Some(set) = (set as &dyn Any).downcast_ref::<AbsoluteBudget>() {
        (set.nominal(), ones, capped(set.deviation(), set.budget()))
    } else if let Some(set) = (set as &dyn Any).downcast_ref::<RelativeBudget>() {
        (set.nominal(), set.deviation().to_vec(), capped(&ones, set.budget()))
    } else if let Some(set) = (set as &dyn Any).downcast_ref::<GroupBudgets>() {
        let rows =
            set.groups().iter().map(|g| Row::count(g.items.clone(), Sense::AtMost, g.budget));
        (set.nominal(), ones, rows.collect())
    } else {
        let set = (set as &dyn Any).downcast_ref::<Polytope>().unwrap();
        (set.nominal(), ones, set.constraints().to_vec())
    }
}
