//! A source that a proof does not cover is refused, with the reason.

use std::fmt::{Debug, Display};

use rtst_core::{Context, Instance};
use rtst_path::ShortestPath;
use rtst_reductions::*;
use rtst_selection::Selection;
use rtst_uncertainty::{AbsoluteBudget, Discrete};

#[track_caller]
fn refused(result: Result<impl Debug, impl Display>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

fn selecting(p: usize, scenarios: usize) -> Instance {
    let set = Discrete::new(vec![vec![1.0, 2.0]; scenarios]).unwrap();
    Instance::new(Selection::new(2, p).unwrap(), vec![1.0, 1.0], set).unwrap()
}

fn two_parallel_arcs() -> ShortestPath {
    ShortestPath::new(2, vec![(0, 1), (0, 1)], 0, 1).unwrap()
}

#[test]
fn a_source_must_need_every_item_and_have_no_commitments() {
    refused(to_hull(&selecting(1, 2)), "needs every item");
    refused(to_problem(&selecting(3, 2), Target::SpanningTree), "needs every item");
    refused(to_hull(&selecting(2, 2).with_commitments(&[0], &[]).unwrap()), "commitments");
}

#[test]
fn a_convex_set_is_built_from_scenarios_and_an_ellipsoid_from_two() {
    let budget = AbsoluteBudget::new(vec![1.0], vec![1.0], 1.0).unwrap();
    let source = Instance::new(Selection::new(1, 1).unwrap(), vec![1.0], budget).unwrap();
    refused(to_hull(&source), "scenarios");
    refused(to_ellipsoid(&selecting(2, 3)), "two scenarios, not 3");
}

#[test]
fn a_polytope_is_not_refused_for_want_of_a_solver() {
    assert!(to_polytope(&selecting(2, 2), &Context::new()).is_ok());
}

#[test]
fn malformed_questions_are_refused_by_place() {
    refused(SubsetSum::new(vec![u64::MAX, 2], 1), "2^50");
    refused(VertexCover::new(2, vec![(0, 1), (1, 2)]), "edges[1]");
    refused(MinMaxPath::new(two_parallel_arcs(), vec![]), "at least one");
    refused(MinMaxPath::new(two_parallel_arcs(), vec![vec![1.0]]), "scenarios[0]");
    refused(MinMaxPath::new(two_parallel_arcs().allowing_cycles(), vec![vec![1.0; 2]]), "simple");
}

#[test]
fn only_a_first_stage_of_the_instance_maps_back() {
    let source = MinMaxPath::new(two_parallel_arcs(), vec![vec![1.0, 2.0]]).unwrap();
    let reduction = path_to_hull(&source).unwrap();
    refused(reduction.map_back(&[4]), "no item 4");
    refused(reduction.map_back(&[0, 2]), "no path");
}
