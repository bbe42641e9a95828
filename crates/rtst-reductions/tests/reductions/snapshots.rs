//! One small instance of each reduction, to be read beside its proof.

use insta::assert_snapshot;
use rtst_core::Instance;
use rtst_path::ShortestPath;
use rtst_reductions::*;
use rtst_selection::Selection;
use rtst_uncertainty::Discrete;

use crate::brute_force::{least, values};
use crate::with_solver;

const TWO_SCENARIOS: &str = "a, b, c cost 4, 2, 5 now, and 6, 1, 2 or 0, 5, 6 later; optimum 10";

const TWO_ROUTES: &str = "arcs 0→1, 1→2, 0→2 that cost 1, 2, 6 or 3, 2, 0; the best path costs 5";

fn two_scenarios() -> Instance {
    let set = Discrete::new(vec![vec![6.0, 1.0, 2.0], vec![0.0, 5.0, 6.0]]).unwrap();
    let instance = Instance::new(Selection::new(3, 3).unwrap(), vec![4.0, 2.0, 5.0], set).unwrap();
    instance.with_names(["a", "b", "c"].map(String::from).to_vec()).unwrap()
}

fn two_routes() -> MinMaxPath {
    let graph = ShortestPath::new(3, vec![(0, 1), (1, 2), (0, 2)], 0, 2).unwrap();
    MinMaxPath::new(graph, vec![vec![1.0, 2.0, 6.0], vec![3.0, 2.0, 0.0]]).unwrap()
}

/// The source, the reduction, and an optimum found by brute force with its way back.
fn worked(source: &str, reduction: &Reduction) -> String {
    let values = values(reduction.instance());
    let optimum = least(values.iter().map(|(_, value)| *value));
    let (best, _) = values.iter().find(|(_, value)| *value < optimum + 1e-6).unwrap();
    let back = reduction.map_back(best).unwrap();
    format!(
        "Source: {source}.\n{reduction}\n\
         Buying the items {best:?} now is optimal, costs {optimum:.2}, and maps back to {back:?}."
    )
}

#[test]
fn theorem_1_from_subset_sum() {
    let ask = |target| from_subset_sum(&SubsetSum::new(vec![3, 5, 8], target).unwrap()).unwrap();
    assert_snapshot!("theorem_1_subset_sum_yes", worked("3, 5, 8 to reach 11", &ask(11)));
    assert_snapshot!("theorem_1_subset_sum_no", worked("3, 5, 8 to reach 7", &ask(7)));
}

#[test]
fn theorem_1_from_vertex_cover() {
    let graph = VertexCover::new(4, vec![(0, 1), (1, 2), (2, 0), (2, 3)]).unwrap();
    let source = "the triangle 0, 1, 2 with an edge from 2 to 3; a least cover has 2 vertices";
    assert_snapshot!(worked(source, &from_vertex_cover(&graph).unwrap()));
}

#[test]
fn corollary_1() {
    assert_snapshot!(worked(TWO_SCENARIOS, &to_hull(&two_scenarios()).unwrap()));
}

#[test]
fn theorem_2() {
    assert_snapshot!(worked(
        TWO_SCENARIOS,
        &to_polytope(&two_scenarios(), &with_solver()).unwrap()
    ));
}

#[test]
fn theorem_3() {
    assert_snapshot!(worked(TWO_SCENARIOS, &to_ellipsoid(&two_scenarios()).unwrap()));
}

#[test]
fn observation_4() {
    assert_snapshot!(worked(TWO_SCENARIOS, &to_linearized(&two_scenarios()).unwrap()));
}

#[test]
fn theorem_4() {
    for (name, target) in [
        ("theorem_4_selection", Target::Selection),
        ("theorem_4_representatives", Target::Representatives),
        ("theorem_4_tree", Target::SpanningTree),
        ("theorem_4_path", Target::ShortestPath),
    ] {
        let hull = to_hull(&two_scenarios()).unwrap();
        let reduction = hull.then(|source| to_problem(source, target)).unwrap();
        let drawing = reduction.graphviz().unwrap_or_default();
        assert_snapshot!(name, format!("{}\n\n{drawing}", worked(TWO_SCENARIOS, &reduction)));
    }
}

#[test]
fn theorem_19() {
    let reduction = path_to_hull(&two_routes()).unwrap();
    assert_snapshot!("theorem_19", worked(TWO_ROUTES, &reduction));
    assert_snapshot!("theorem_19_graphviz", reduction.graphviz().unwrap());
}

#[test]
fn theorem_20() {
    let reduction = path_to_polytope(&two_routes(), &with_solver()).unwrap();
    assert_snapshot!("theorem_20", worked(TWO_ROUTES, &reduction));
    assert_snapshot!("theorem_20_graphviz", reduction.graphviz().unwrap());
}

#[test]
fn quotes_in_names_stay_text_in_a_drawing() {
    let names = ["6\" pipe", "back\\", "plain"].map(String::from).to_vec();
    let source = two_scenarios().with_names(names).unwrap();
    let drawing = to_problem(&source, Target::SpanningTree).unwrap().graphviz().unwrap();
    assert!(drawing.contains(r#""6\" pipe\nnow 4"#) && drawing.contains(r#""back\\\nnow 2"#));
}
