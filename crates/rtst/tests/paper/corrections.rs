//! The counterexamples of `docs/paper.md`. That to Observation 3 is among the worst cases.

use rtst::generate::worst_case;
use rtst::reductions::{MinMaxPath, path_to_polytope};
use rtst::*;

use crate::{assert_near, context, solve, value};

/// Every item is needed, under the ellipsoid `nominal` + `matrix` δ.
fn under_ellipsoid(now: &[f64], nominal: &[f64], matrix: &[&[f64]]) -> Instance {
    let matrix = matrix.iter().map(|row| row.to_vec()).collect();
    let set = Ellipsoid::new(nominal.into(), Some(matrix), None).unwrap();
    Instance::new(Selection::new(now.len(), now.len()).unwrap(), now.into(), set).unwrap()
}

fn one_budget(nominal: Vec<f64>, budget: f64) -> GroupBudgets {
    let all = BudgetGroup { items: (0..nominal.len()).collect(), budget };
    GroupBudgets::new(nominal, vec![all]).unwrap()
}

/// The routes 0→1→2→3 and 0→3, and an arc from 2 back to 1.
fn two_routes_and_a_cycle() -> ShortestPath {
    ShortestPath::new(4, vec![(0, 1), (1, 2), (2, 3), (0, 3), (2, 1)], 0, 3).unwrap()
}

#[test]
fn the_printed_grid_misses_its_factor_and_the_fptas_keeps_it() {
    for (size, epsilon) in [(12, 0.25), (50, 0.05)] {
        let case = worst_case::coarse_grid(size).unwrap();
        assert_near(value(&solve(&case.instance, Method::Enumerate)), case.optimum);
        let printed = value(&printed_grid(&case.instance, epsilon, &context()).unwrap());
        assert_near(printed, case.misled.unwrap());
        assert!(printed > (1.0 + epsilon) * case.optimum);
        assert_near(value(&solve(&case.instance, Method::Fptas { epsilon })), case.optimum);
    }
}

#[test]
fn a_flow_leaves_a_bought_arc_behind_in_a_cycle_and_a_path_cannot() {
    let optimum = |graph| {
        let scenarios = vec![vec![6.0, 50.0, 0.0, 0.0, 0.0], vec![0.0, 50.0, 0.0, 6.0, 0.0]];
        let now = vec![50.0, 0.0, 50.0, 50.0, 50.0];
        value(&solve(
            &Instance::new(graph, now, Hull::new(scenarios).unwrap()).unwrap(),
            Method::Auto,
        ))
    };
    assert_near(optimum(two_routes_and_a_cycle()), 6.0);
    assert_near(optimum(two_routes_and_a_cycle().allowing_cycles()), 3.0);
}

#[test]
fn the_fptas_for_routes_is_refused_on_a_graph_with_a_cycle() {
    let set = one_budget(vec![1.0; 5], 4.0);
    let instance = Instance::new(two_routes_and_a_cycle(), vec![2.0; 5], set).unwrap();
    let answer = rtst::solve(&instance, Method::Fptas { epsilon: 0.5 }, &context());
    assert!(matches!(answer, Err(Error::Unsupported(_))), "{answer:?}");
}

#[test]
fn the_linear_model_loses_the_root_of_the_columns_and_not_of_the_items() {
    let instance = under_ellipsoid(&[19.0], &[4.0], &[&[1.0; 16]]);
    let linearized = solve(&instance, Method::Linearize);
    assert_near(value(&solve(&instance, Method::Auto)), 8.0);
    assert_near(value(&linearized), 19.0);
    assert_near(linearized.guarantee.unwrap(), 4.0);
}

#[test]
fn an_item_is_priced_by_its_row_of_the_matrix_and_not_by_its_column() {
    let instance = under_ellipsoid(&[11.0, 9.0], &[10.0, 0.0], &[&[0.0, 10.0], &[0.0, 0.0]]);
    let by_columns = two_stage(&instance, &[10.0, 10.0], &context()).unwrap().unwrap();
    assert_near(value(&evaluate(&instance, &by_columns.first_stage, &context()).unwrap()), 29.0);
    assert_near(value(&solve(&instance, Method::Linearize)), 11.0);
}

#[test]
fn the_dynamic_program_may_leave_an_item_out() {
    // If each of three items took a share of at least ½, they could not add up to one.
    let set = one_budget(vec![9.0; 3], 1.0);
    let instance = Instance::new(Selection::new(3, 1).unwrap(), vec![9.0, 2.0, 9.0], set).unwrap();
    assert_eq!(printed_grid(&instance, 0.5, &context()).unwrap().plan.unwrap().first_stage, [1]);
}

#[test]
fn an_item_in_no_group_is_refused_by_name() {
    let only_the_first = vec![BudgetGroup { items: vec![0], budget: 5.0 }];
    assert_eq!(GroupBudgets::new(vec![1.0, 1.0], only_the_first).unwrap_err().item, Some(1));
}

#[test]
fn an_ellipsoid_that_is_cut_at_zero_costs_less_than_the_norm_says() {
    let by_the_norm = 2.0 + 2.0 + f64::abs(10.0 - 5.0);
    let instance = under_ellipsoid(&[50.0, 50.0], &[2.0, 2.0], &[&[10.0], &[-5.0]]);
    for method in [Method::Auto, Method::Compact] {
        assert_near(value(&solve(&instance, method)), by_the_norm - 3.0);
    }
    assert_eq!(solve(&instance, Method::Linearize).guarantee, None);
}

#[test]
fn the_weight_arcs_cost_at_most_one_later_and_the_optimum_stands() {
    let graph = ShortestPath::new(2, vec![(0, 1), (0, 1)], 0, 1).unwrap();
    let source = MinMaxPath::new(graph, vec![vec![1.0, 5.0], vec![7.0, 4.0]]).unwrap();
    let reduction = path_to_polytope(&source, &context()).unwrap();
    let (instance, both_weights) = (reduction.instance(), [0.0, 0.0, 0.0, 0.0, 1.0, 1.0]);
    let worst = instance.set().worst(&both_weights, &context()).unwrap();
    assert_near(dot(&worst.scenario.costs, &both_weights), 1.0);
    assert_near(value(&solve(instance, Method::Auto)), 5.0);
}
