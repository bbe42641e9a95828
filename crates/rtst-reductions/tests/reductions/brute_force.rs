//! Both sides of a reduction, solved by listing everything.

use rtst_core::model::Model;
use rtst_core::{Instance, cost_of, dot};
use rtst_uncertainty::{Discrete, Ellipsoid, Hull, Polytope};

use crate::with_solver;

/// Every subset of `items`.
pub(crate) fn subsets(items: &[usize]) -> Vec<Vec<usize>> {
    let picked = |mask: u32| (0..items.len()).filter(move |at| mask >> at & 1 == 1);
    (0..1 << items.len()).map(|mask| picked(mask).map(|at| items[at]).collect()).collect()
}

/// Every subset of the numbers below `count`.
pub(crate) fn subsets_below(count: usize) -> Vec<Vec<usize>> {
    subsets(&(0..count).collect::<Vec<_>>())
}

pub(crate) fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

pub(crate) fn most(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// Every first stage that has a completion, with its worst-case cost by the definition.
pub(crate) fn values(instance: &Instance) -> Vec<(Vec<usize>, f64)> {
    let mut solutions = subsets_below(instance.items());
    solutions.retain(|items| instance.problem().is_solution(items));
    let mut stages: Vec<Vec<usize>> = solutions.iter().flat_map(|items| subsets(items)).collect();
    stages.sort();
    stages.dedup();
    let value = |stage: Vec<usize>| {
        let holding =
            solutions.iter().filter(|items| stage.iter().all(|item| items.contains(item)));
        let rest =
            |items: &Vec<usize>| items.iter().filter(|i| !stage.contains(i)).copied().collect();
        let completions: Vec<Vec<usize>> = holding.map(rest).collect();
        let value = cost_of(&stage, instance.first_stage_costs()) + worst(instance, &completions);
        (stage, value)
    };
    stages.into_iter().map(value).collect()
}

/// The most that the adversary can make the cheapest of `completions` cost.
fn worst(instance: &Instance, completions: &[Vec<usize>]) -> f64 {
    if let Some(set) = instance.set_as::<Discrete>() {
        let cheapest = |costs: &[f64]| least(completions.iter().map(|rest| cost_of(rest, costs)));
        return most(set.scenarios().outer_iter().map(|costs| cheapest(&costs.to_vec())));
    }
    if let Some(set) = instance.set_as::<Ellipsoid>() {
        assert!(completions.len() == 1 && !set.is_cut_at_zero());
        let exposure = exposure(set, &completions[0]);
        return cost_of(&completions[0], set.nominal()) + dot(&exposure, &exposure).sqrt();
    }
    worst_in_polyhedron(instance, completions)
}

/// Aᵀy for the items `later`.
pub(crate) fn exposure(set: &Ellipsoid, later: &[usize]) -> Vec<f64> {
    set.matrix().columns().into_iter().map(|axis| cost_of(later, &axis.to_vec())).collect()
}

/// An LP over the set's own description: maximize a cost that no completion falls below.
fn worst_in_polyhedron(instance: &Instance, completions: &[Vec<usize>]) -> f64 {
    let mut lp = Model::new();
    let costs: Vec<_> =
        (0..instance.items()).map(|_| lp.continuous(0.0, 0.0, f64::INFINITY)).collect();
    if let Some(set) = instance.set_as::<Hull>() {
        let table = set.scenarios();
        let weights: Vec<_> = table.outer_iter().map(|_| lp.continuous(0.0, 0.0, 1.0)).collect();
        lp.constrain(weights.iter().map(|&weight| (weight, 1.0)), 1.0, 1.0);
        for (item, &cost) in costs.iter().enumerate() {
            let mixed = weights.iter().copied().zip(table.column(item).to_vec());
            lp.constrain(mixed.chain([(cost, -1.0)]), 0.0, 0.0);
        }
    } else {
        let set = instance.set_as::<Polytope>().expect("a set that a reduction builds");
        assert!(set.nominal().iter().all(|&nominal| nominal == 0.0));
        for row in set.constraints() {
            lp.add_row(row, &costs);
        }
    }
    let cheapest = lp.continuous(-1.0, 0.0, f64::INFINITY);
    for rest in completions {
        let terms = rest.iter().map(|&item| (costs[item], 1.0));
        lp.constrain(terms.chain([(cheapest, -1.0)]), 0.0, f64::INFINITY);
    }
    with_solver().solve_fully(&lp).unwrap().values.unwrap()[cheapest.index()]
}
