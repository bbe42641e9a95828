//! Single programs with known answers.

use std::time::Duration;

use rtst_binary::BinaryProgram;
use rtst_core::{Context, Problem, Row, Sense, Stop};

use crate::draw::{self, seeded};

fn cheapest(program: &BinaryProgram, costs: &[f64], forced: &[usize]) -> Option<Vec<usize>> {
    program.cheapest(costs, forced, &Context::new()).unwrap()
}

#[test]
fn a_point_that_only_nearly_meets_a_row_is_not_a_solution() {
    let row = Row::new([(0, 1e10), (1, 1.0), (2, 1e10 + 2.0)], Sense::AtLeast, 1e10 + 2.0);
    let program = BinaryProgram::new(3, vec![row]).unwrap();
    assert_eq!(cheapest(&program, &[1.0, 1.0, 5.0], &[]), Some(vec![2]));
}

#[test]
fn a_huge_coefficient_still_switches_items_on() {
    let needs_depot = Row::new([(0, -1e12), (1, 1.0), (2, 1.0)], Sense::AtMost, 0.0);
    let rows = vec![needs_depot, Row::count([1, 2, 3], Sense::AtLeast, 2.0)];
    let program = BinaryProgram::new(4, rows).unwrap();
    assert_eq!(cheapest(&program, &[9.0, 1.0, 2.0, 3.0], &[]), Some(vec![0, 1, 2]));
}

#[test]
fn a_row_that_nothing_meets_is_named() {
    let rows = [1.0, 3.0].map(|least| Row::count([0, 1], Sense::AtLeast, least));
    let program = BinaryProgram::new(2, rows.to_vec()).unwrap();
    assert_eq!(cheapest(&program, &[1.0, 1.0], &[]), None);
    assert!(program.why_infeasible().contains("constraints[1]"));
}

#[test]
fn a_row_on_an_unknown_item_is_refused() {
    let refusal = BinaryProgram::new(2, vec![Row::count([2], Sense::Equal, 1.0)]).unwrap_err();
    assert_eq!(refusal.place, "constraints[0].terms[0]");
}

#[test]
fn a_row_that_holds_but_for_rounding_holds() {
    let row = Row::new([(0, 0.1), (1, 0.2)], Sense::AtMost, 0.3);
    let program = BinaryProgram::new(2, vec![row]).unwrap();
    assert_eq!(cheapest(&program, &[1.0, 1.0], &[0, 1]), Some(vec![0, 1]));
}

#[test]
fn a_stop_gives_the_best_solution_so_far_only_to_one_who_asks_for_it() {
    let random = &mut seeded(1);
    let program = BinaryProgram::new(150, draw::triples(random, 150, 2000)).unwrap();
    let soon = || Context::new().with_time_limit(Duration::from_millis(200));
    let found = program.cheapest_in_time(&[1.0; 150], &[], &soon());
    assert!(program.is_solution(&found.unwrap().unwrap()));
    assert_eq!(program.cheapest(&[1.0; 150], &[], &soon()), Err(Stop::TimeLimit.into()));
}
