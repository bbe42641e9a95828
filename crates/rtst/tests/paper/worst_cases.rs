//! Each worst-case family has the values that its proof derives.

use rtst::Method;
use rtst::generate::worst_case::{self, WorstCase};

use crate::{assert_near, relaxation, solve, value};

/// The integrality gap that the solvers find, once both sides agree with the proof.
fn gap(case: &WorstCase) -> f64 {
    let (optimum, relaxed) =
        (value(&solve(&case.instance, Method::Auto)), relaxation(&case.instance));
    assert_near(optimum, case.optimum);
    assert_near(relaxed, case.relaxation);
    optimum / relaxed
}

fn assert_rounding_is_tight(family: fn(f64) -> Result<WorstCase, rtst::Invalid>) {
    for margin in [0.25, 0.01, 0.0001] {
        let case = family(margin).unwrap();
        let rounded = value(&solve(&case.instance, Method::Rounding));
        assert_near(rounded, case.misled.unwrap());
        assert!(gap(&case) >= 1.0 && rounded / case.optimum >= 2.0 - 8.0 * margin);
    }
}

#[test]
fn a_fan_under_a_budget_has_a_gap_of_its_number_of_routes() {
    for routes in [1, 2, 7, 20] {
        assert_near(gap(&worst_case::fan_under_budget(routes).unwrap()), routes as f64);
    }
}

#[test]
fn a_fan_under_an_ellipsoid_has_a_gap_of_only_the_root_of_its_routes() {
    for (routes, root) in [(4, 2.0), (16, 4.0), (64, 8.0)] {
        assert_near(gap(&worst_case::fan_under_ellipsoid(routes).unwrap()), root);
    }
}

#[test]
fn two_items_give_selection_a_gap_of_four_thirds() {
    assert_near(gap(&worst_case::selection_gap().unwrap()), 4.0 / 3.0);
}

#[test]
fn rounding_for_selection_comes_as_close_to_two_as_one_likes() {
    assert_rounding_is_tight(worst_case::tight_selection_rounding);
}

#[test]
fn rounding_for_representatives_comes_as_close_to_two_as_one_likes() {
    assert_rounding_is_tight(worst_case::tight_representatives_rounding);
}
