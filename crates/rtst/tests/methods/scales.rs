//! The size of the costs does not matter.

use rtst::{Polytope, Representatives, Row, Selection, Sense};

use crate::*;

#[test]
fn multiplying_all_costs_multiplies_the_value_and_keeps_the_promise() {
    for mut case in draw::cases(seeds(4), Scale::Times(1.0)) {
        let plain = case.instance();
        let optimum = optimum(&plain);
        for method in methods(&plain) {
            let promise = solve(&plain, method, &context(), &format!("{case:?}")).guarantee;
            for factor in [1e-6, 1e9] {
                case.scale = Scale::Times(factor);
                let label = format!("{case:?}");
                let mut outcome = solve(&case.instance(), method, &context(), &label);
                outcome.plan.iter_mut().for_each(|plan| plan.value /= factor);
                outcome.lower_bound = outcome.lower_bound.map(|bound| bound / factor);
                assert_keeps_promise(&outcome, method, optimum, &label);
                let [a, b] = [promise, outcome.guarantee].map(|f| f.unwrap_or(f64::INFINITY));
                assert!(optimum < 1e-6 || agree(a, b), "{method} on {label}: {b}, not {a}");
            }
        }
    }
}

#[test]
fn costs_of_very_different_sizes_in_one_instance_lose_no_optimum() {
    for case in [3, 9].into_iter().flat_map(|most| draw::cases(seeds(6), Scale::Mixed(most))) {
        let (instance, case) = (case.instance(), format!("{case:?}"));
        // Each first stage's value is proven by arithmetic, so it needs no solver's precision.
        let optimum = value(&solve(&instance, Method::Enumerate, &context(), &case));
        for method in methods(&instance) {
            assert_solves(&instance, method, optimum, &case);
        }
    }
}

#[test]
fn a_vast_equation_in_a_polytope_gives_no_false_bound() {
    let caps = [2e13, 1e14, 9e15, 3e13, 1e13, 2e8, 1e13].into_iter().enumerate();
    let caps = caps.map(|(item, cap)| Row::count([item], Sense::AtMost, cap));
    let weights = [1.0, 3.0, 3.0, 1.0, 1.0, 0.0, 2.0].into_iter().enumerate();
    let rows = caps.chain([Row::new(weights, Sense::Equal, 3.8e14)]).collect();
    let set = Polytope::new(vec![2e12, 3.0, 0.0, 6e14, 5e7, 6e11, 0.0], rows, &context()).unwrap();
    let groups = Representatives::new(7, vec![vec![0, 5], vec![1, 4], vec![2, 3, 6]]).unwrap();
    let instance = Instance::new(groups, vec![1.1e7, 1e9, 0.0, 6e13, 8e4, 6e4, 4.0], set).unwrap();
    for method in methods(&instance) {
        assert_solves(&instance, method, 140_000.0, "");
    }
}

#[test]
fn a_limit_that_is_zero_but_for_rounding_is_harmless() {
    let instance = |limit: f64| {
        let caps = (0..3).map(|item| Row::count([item], Sense::AtMost, 7.0));
        let total = Row::new([(0, 1.0), (1, -2.0), (2, -2.0)], Sense::Equal, -11.0);
        let balance = Row::new([(0, 3.0), (1, -2.0), (2, -1.0)], Sense::AtMost, limit);
        let set = Polytope::new(vec![1.0; 3], caps.chain([total, balance]).collect(), &context());
        Instance::new(Selection::new(3, 2).unwrap(), vec![6.0; 3], set.unwrap()).unwrap()
    };
    let (optimum, noisy) = (optimum(&instance(0.0)), instance(2e-16));
    for method in methods(&noisy) {
        assert_solves(&noisy, method, optimum, "");
    }
}
