//! What a first stage rules out, against a list of all solutions.

use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;
use rtst_binary::BinaryProgram;
use rtst_core::{Instance, Problem, Row, Sense};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;
use rtst_uncertainty::AbsoluteBudget;

use crate::support::for_seeds;

const ITEMS: usize = 9;

/// A problem of each kind, and whether all that is ruled out must be found.
fn problems(random: &mut impl Rng) -> Vec<(Arc<dyn Problem>, bool)> {
    let links: Vec<(usize, usize)> =
        (0..ITEMS).map(|_| (random.random_range(0..5), random.random_range(0..5))).collect();
    let forward = links.iter().map(|&(a, b)| (a.min(b), a.max(b) + 1)).collect();
    let jobs = (0..3).map(|job| Row::count(3 * job..3 * job + 3, Sense::Equal, 1.0));
    let firms = (0..3).map(|firm| Row::count((firm..ITEMS).step_by(3), Sense::AtMost, 1.0));
    let weights = Row::new(
        (0..ITEMS).map(|item| (item, f64::from(random.random_range(-3..6)))),
        Sense::Equal,
        2.0,
    );
    vec![
        (Arc::new(Selection::new(ITEMS, random.random_range(1..4)).unwrap()), true),
        (
            Arc::new(
                Representatives::new(ITEMS, vec![vec![0, 4], vec![1, 2, 3], vec![5, 6, 7, 8]])
                    .unwrap(),
            ),
            true,
        ),
        (Arc::new(SpanningTree::new(5, links.clone()).unwrap()), true),
        (Arc::new(ShortestPath::new(6, forward, 0, 5).unwrap()), true),
        (Arc::new(ShortestPath::new(5, links.clone(), 0, 4).unwrap()), false),
        (Arc::new(ShortestPath::new(5, links, 0, 4).unwrap().allowing_cycles()), false),
        (Arc::new(BinaryProgram::new(ITEMS, jobs.chain(firms).collect()).unwrap()), true),
        (Arc::new(BinaryProgram::new(ITEMS, vec![weights]).unwrap()), false),
    ]
}

#[test]
fn an_item_is_ruled_out_only_if_no_completion_buys_it() {
    for_seeds(150, |random| {
        for (problem, is_exact) in problems(random) {
            let subsets = (0..1 << ITEMS)
                .map(|mask| Vec::from_iter((0..ITEMS).filter(|item| mask >> item & 1 == 1)));
            let solutions: Vec<Vec<usize>> =
                subsets.filter(|items| problem.is_solution(items)).collect();
            let Some(solution) = solutions.choose(random) else { continue };
            let bought: Vec<usize> = solution.iter().copied().filter(|_| random.random()).collect();
            let set = AbsoluteBudget::new(vec![1.0; ITEMS], vec![1.0; ITEMS], 1.0).unwrap();
            let instance = Instance::from_shared(problem, vec![1.0; ITEMS], Arc::new(set)).unwrap();
            for (item, is_out) in rtst_io::ruled_out(&instance, &bought).into_iter().enumerate() {
                let holds = |items: &Vec<usize>| {
                    bought.iter().chain([&item]).all(|item| items.contains(item))
                };
                let is_possible = solutions.iter().any(holds);
                assert!(
                    if is_exact { is_out != is_possible } else { !(is_out && is_possible) },
                    "{instance:?} {bought:?} {item}"
                );
            }
        }
    });
}
