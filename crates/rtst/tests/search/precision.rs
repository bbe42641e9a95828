//! Sets whose numbers cancel, so that rounding errors are as large as the answer.

use rtst::{
    Ellipsoid, Instance, Method, Plan, Polytope, Representatives, Row, Selection, Sense, Status,
    Verdict,
};

use crate::{assert_proven, is_close};

const FACTORS: [f64; 4] = [1e-6, 3.7e-3, 1.0, 1e9];

fn optimal_plan(instance: &Instance) -> Plan {
    let outcome = rtst::solve(instance, Method::Auto, &rtst::context()).unwrap();
    assert_eq!(outcome.status, Status::Optimal, "{instance:?}");
    let plan = outcome.plan.unwrap();
    assert_proven(instance, &plan, "the optimum");
    plan
}

fn row(weights: &[f64], sense: Sense, rhs: f64) -> Row {
    Row::new(weights.iter().copied().enumerate(), sense, rhs)
}

fn capped(caps: &[f64], rows: impl IntoIterator<Item = Row>) -> Vec<Row> {
    let cap = |(item, &cap): (usize, &f64)| Row::new([(item, 1.0)], Sense::AtMost, cap);
    caps.iter().enumerate().map(cap).chain(rows).collect()
}

/// The axes surround the origin, so any move from the centre makes some cost negative.
#[test]
fn an_ellipsoid_that_the_cut_at_zero_shrinks_to_a_point_has_the_value_zero() {
    for factor in FACTORS {
        let axes = [[4.0, 3.0], [-1.0, -2.0], [-1.0, 1.0]];
        let matrix = axes.map(|axis| axis.map(|entry| entry * factor).to_vec());
        let set = Ellipsoid::new(vec![0.0; 3], Some(matrix.into()), None).unwrap();
        let problem = Representatives::new(3, vec![vec![0, 2], vec![1]]).unwrap();
        let instance = Instance::new(problem, vec![factor; 3], set).unwrap();
        assert_eq!(optimal_plan(&instance).value, 0.0, "{factor}");
    }
}

/// The equations and the last cap keep the first item's deviation at zero.
#[test]
fn equations_that_hold_a_price_at_zero_give_the_value_zero() {
    for factor in FACTORS {
        let rows = [
            row(&[2.0, 0.0, -1.0, -2.0], Sense::Equal, -8.0 * factor),
            row(&[1.0, 2.0, -1.0, 2.0], Sense::AtLeast, 7.0 * factor),
            row(&[1.0, 0.0, -1.0, 3.0], Sense::Equal, 7.0 * factor),
        ];
        let rows = capped(&[6.0, 5.0, 9.0, 3.0].map(|cap| cap * factor), rows);
        let nominal = [0.0, 5.0, 4.0, 4.0].map(|cost| cost * factor);
        let set = Polytope::new(nominal.into(), rows, &rtst::context()).unwrap();
        let instance = Instance::new(Selection::new(4, 1).unwrap(), vec![factor; 4], set).unwrap();
        assert_eq!(optimal_plan(&instance).value, 0.0, "{factor}");
    }
}

#[test]
fn a_tiny_value_is_not_taken_for_zero_beside_a_vast_axis() {
    let set = Ellipsoid::new(vec![0.0; 2], None, Some(vec![1e-9, 1e12])).unwrap();
    let instance = Instance::new(Selection::new(2, 1).unwrap(), vec![1e12; 2], set).unwrap();
    let mut plan = optimal_plan(&instance);
    assert!(is_close(plan.value, 1e-9, 1e-6), "{}", plan.value);
    plan.value = 0.0;
    assert!(matches!(rtst::verify(&instance, &plan, &rtst::context()), Ok(Verdict::Rejected(_))));
}

#[test]
fn axes_of_fifty_thousand_times_the_value_cancel_without_loss() {
    let nominal = vec![1e7, 0.0, 100.0, 0.0, 0.0, 4e3, 600.0, 3e6];
    let matrix = [
        [2e6, 0.0, 1e4, -2e5],
        [0.0, -100.0, -2e7, 4e5],
        [0.0, -2.0, 4e4, 2e6],
        [3e3, 2e7, 1e5, 400.0],
        [100.0, 2e3, 0.0, 4e3],
        [3e8, -1e3, 0.0, -1e8],
        [0.0, 0.0, 1e7, -2e8],
        [4e3, -2.0, 3e8, 2e4],
    ];
    let set = Ellipsoid::new(nominal, Some(matrix.map(Vec::from).into()), None).unwrap();
    let problem = rtst::ShortestPath::new(
        2,
        vec![(0, 1), (0, 1), (1, 1), (0, 1), (1, 0), (0, 1), (0, 1), (1, 0)],
        0,
        1,
    );
    let instance = Instance::new(problem.unwrap(), vec![1e9; 8], set).unwrap();
    assert!(is_close(optimal_plan(&instance).value, 6_228.061_651, 1e-6));
}

/// Only the deviations (3e5, 2, 1e8, 2e5) meet the rows.
#[test]
fn a_polytope_that_is_one_point_is_not_empty_but_one_just_beyond_it_is() {
    let polytope = |total: f64| {
        let rows = [
            row(&[2.0, 3.0, 3.0, 2.0], Sense::Equal, total),
            row(&[2.0, 3.0, 0.0, -2.0], Sense::Equal, 200_006.0),
        ];
        Polytope::new(vec![0.0; 4], capped(&[3e5, 2.0, 1e8, 6.002e8], rows), &rtst::context())
    };
    let set = polytope(301_000_006.0).unwrap();
    let instance = Instance::new(Selection::new(4, 4).unwrap(), vec![1e9; 4], set).unwrap();
    assert!(is_close(optimal_plan(&instance).value, 100_500_002.0, 1e-6));
    assert!(polytope(301_000_106.0).unwrap_err().to_string().contains("the set is empty"));
}
