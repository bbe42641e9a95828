//! On seeded random sources, the optima relate as stated, and no first stage loses on the way back.

use std::collections::HashMap;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst_core::{Instance, Problem, cost_of};
use rtst_path::ShortestPath;
use rtst_reductions::*;
use rtst_selection::Selection;
use rtst_uncertainty::{Discrete, Ellipsoid};

use crate::brute_force::{exposure, least, most, subsets_below, values};
use crate::with_solver;

const TARGETS: [Target; 4] =
    [Target::Selection, Target::Representatives, Target::SpanningTree, Target::ShortestPath];

/// Every solution of a source problem, with its cost.
type Solutions = HashMap<Vec<usize>, f64>;

/// Checks `reduction` against the source's solutions, given every first stage's value. Returns
/// the source's optimum as the reduced side alone tells it.
fn agree_on(reduction: &Reduction, values: &[(Vec<usize>, f64)], source: &Solutions) -> f64 {
    let told = reduction.relation().source(least(values.iter().map(|(_, value)| *value)));
    let optimum = least(source.values().copied());
    assert!(told == optimum || (told - optimum).abs() < 1e-6, "{told} for {optimum}:\n{reduction}");
    for (first_stage, value) in values {
        let cost = source[&reduction.map_back(first_stage).unwrap()];
        assert!(
            cost <= reduction.relation().source(*value) + 1e-6,
            "{first_stage:?}:\n{reduction}"
        );
    }
    told
}

fn agree(reduction: &Reduction, source: &Solutions) -> f64 {
    agree_on(reduction, &values(reduction.instance()), source)
}

/// Runs `case`, which says whether its source is a yes instance, and sees both kinds often.
fn on_yes_and_no_instances(count: u64, case: impl Fn(&mut ChaCha8Rng) -> bool) {
    let yes = (0..count).filter(|&seed| case(&mut ChaCha8Rng::seed_from_u64(seed))).count() as u64;
    assert!(5 * yes.min(count - yes) >= count, "{yes} of {count} are yes instances");
}

/// A subset sum question, with each subset's distance from the target.
fn subset_sum(rng: &mut ChaCha8Rng, longest: usize) -> (Reduction, Solutions) {
    let numbers: Vec<u64> =
        (0..rng.random_range(0..=longest)).map(|_| rng.random_range(0..8)).collect();
    let target = rng.random_range(0..=numbers.iter().sum::<u64>() + 1);
    let distance = |subset: Vec<usize>| {
        let sum: u64 = subset.iter().map(|&at| numbers[at]).sum();
        (subset, sum.abs_diff(target) as f64)
    };
    let solutions = subsets_below(numbers.len()).into_iter().map(distance).collect();
    (from_subset_sum(&SubsetSum::new(numbers, target).unwrap()).unwrap(), solutions)
}

/// A graph that may have loops, with the size of each of its covers.
fn vertex_cover(rng: &mut ChaCha8Rng, largest: usize, edges: usize) -> (Reduction, Solutions) {
    let vertices = rng.random_range(1..=largest);
    let count = rng.random_range(0..=edges);
    let mut end = || rng.random_range(0..vertices);
    let edges: Vec<_> = (0..count).map(|_| (end(), end())).collect();
    let mut covers = subsets_below(vertices);
    covers.retain(|chosen| edges.iter().all(|(u, v)| chosen.contains(u) || chosen.contains(v)));
    let solutions = covers.into_iter().map(|cover| (cover.clone(), cover.len() as f64)).collect();
    (from_vertex_cover(&VertexCover::new(vertices, edges).unwrap()).unwrap(), solutions)
}

fn costs(rng: &mut ChaCha8Rng, items: usize) -> Vec<f64> {
    (0..items).map(|_| f64::from(rng.random_range(0..6))).collect()
}

/// Checks `step` on instances that need every item. The question is whether one costs at most 6.
fn keeps_optima(scenarios: &[usize], step: impl Fn(&Instance) -> Reduction) {
    on_yes_and_no_instances(60, |rng| {
        let items = rng.random_range(1..=5);
        let count = scenarios[rng.random_range(0..scenarios.len())];
        let set = Discrete::new((0..count).map(|_| costs(rng, items)).collect()).unwrap();
        let problem = Selection::new(items, items).unwrap();
        let source = Instance::new(problem, costs(rng, items), set).unwrap();
        agree(&step(&source), &values(&source).into_iter().collect()) < 6.5
    });
}

/// Checks `reduce` on graphs with cycles, loops, parallel arcs and sometimes no path at all. The
/// question is whether some path costs at most 4.
fn keeps_path_costs(reduce: impl Fn(&MinMaxPath) -> Reduction) {
    on_yes_and_no_instances(80, |rng| {
        let (nodes, count) = (rng.random_range(2..=4), rng.random_range(2..=6));
        let mut arc = |at: usize| match rng.random_bool(0.5) {
            true => (at % (nodes - 1), at % (nodes - 1) + 1),
            false => (rng.random_range(0..nodes), rng.random_range(0..nodes)),
        };
        let graph =
            ShortestPath::new(nodes, (0..count).map(&mut arc).collect(), 0, nodes - 1).unwrap();
        let scenarios: Vec<_> = (0..rng.random_range(1..=3)).map(|_| costs(rng, count)).collect();
        let worst = |path: &[usize]| most(scenarios.iter().map(|costs| cost_of(path, costs)));
        let paths = subsets_below(count).into_iter().filter(|arcs| graph.is_solution(arcs));
        let solutions = paths.map(|path| (path.clone(), worst(&path))).collect();
        agree(&reduce(&MinMaxPath::new(graph, scenarios).unwrap()), &solutions) < 4.5
    });
}

#[test]
fn two_scenarios_decide_subset_sum() {
    on_yes_and_no_instances(300, |rng| {
        let (reduction, solutions) = subset_sum(rng, 7);
        agree(&reduction, &solutions) == 0.0
    });
}

#[test]
fn the_largest_numbers_still_tell_a_sum_from_its_neighbour() {
    let numbers = vec![(1 << 48) + 1, (1 << 48) - 3, 2];
    for (target, distance) in [((1 << 48) + 3, 0.0), ((1 << 48) + 4, 1.0)] {
        let reduction = from_subset_sum(&SubsetSum::new(numbers.clone(), target).unwrap()).unwrap();
        let reduction = reduction.then(to_ellipsoid).unwrap();
        let optimum = least(values(reduction.instance()).into_iter().map(|(_, value)| value));
        assert_eq!(reduction.relation().source(optimum), distance);
    }
}

#[test]
fn many_scenarios_find_the_least_vertex_cover() {
    on_yes_and_no_instances(300, |rng| {
        let (reduction, solutions) = vertex_cover(rng, 7, 10);
        agree(&reduction, &solutions) <= 1.0
    });
}

#[test]
fn a_hull_is_as_bad_as_its_scenarios() {
    keeps_optima(&[1, 2, 4], |source| to_hull(source).unwrap());
}

#[test]
fn a_lifted_polytope_is_as_bad_as_its_scenarios() {
    keeps_optima(&[1, 2, 3], |source| to_polytope(source, &with_solver()).unwrap());
}

#[test]
fn a_segment_is_twice_as_bad_as_its_two_scenarios() {
    keeps_optima(&[2], |source| to_ellipsoid(source).unwrap());
}

#[test]
fn the_linear_model_of_a_segment_decides_subset_sum() {
    on_yes_and_no_instances(200, |rng| {
        let (reduction, solutions) = subset_sum(rng, 6);
        let reduction = reduction.then(to_linearized).unwrap();
        let instance = reduction.instance();
        let set = instance.set_as::<Ellipsoid>().unwrap();
        let linear_value = |now: Vec<usize>| {
            let later: Vec<_> = (0..instance.items()).filter(|item| !now.contains(item)).collect();
            let one_norm: f64 = exposure(set, &later).iter().map(|entry| entry.abs()).sum();
            let certain =
                cost_of(&now, instance.first_stage_costs()) + cost_of(&later, set.nominal());
            (now, certain + one_norm)
        };
        let values: Vec<_> =
            subsets_below(instance.items()).into_iter().map(linear_value).collect();
        agree_on(&reduction, &values, &solutions) == 0.0
    });
}

#[test]
fn each_basic_problem_can_need_every_item() {
    for target in TARGETS {
        keeps_optima(&[1, 3], |source| to_problem(source, target).unwrap());
    }
}

#[test]
fn each_basic_problem_under_each_convex_set_decides_subset_sum() {
    on_yes_and_no_instances(40, |rng| {
        let (listed, solutions) = subset_sum(rng, 3);
        let convex = [
            listed.clone().then(to_hull).unwrap(),
            listed.clone().then(|source| to_polytope(source, &with_solver())).unwrap(),
            listed.clone().then(to_ellipsoid).unwrap(),
        ];
        for (reduction, target) in convex.iter().flat_map(|one| TARGETS.map(|to| (one.clone(), to)))
        {
            agree(&reduction.then(|source| to_problem(source, target)).unwrap(), &solutions);
        }
        agree(&listed, &solutions) == 0.0
    });
}

#[test]
fn a_polytope_finds_the_least_vertex_cover() {
    on_yes_and_no_instances(30, |rng| {
        let (reduction, solutions) = vertex_cover(rng, 4, 3);
        agree(&reduction.then(|source| to_polytope(source, &with_solver())).unwrap(), &solutions)
            < 0.5
    });
}

#[test]
fn split_arcs_under_a_hull_find_the_min_max_path() {
    keeps_path_costs(|source| path_to_hull(source).unwrap());
}

#[test]
fn split_arcs_under_a_polytope_find_the_min_max_path() {
    keeps_path_costs(|source| path_to_polytope(source, &with_solver()).unwrap());
}
