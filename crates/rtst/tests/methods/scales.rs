//! The size of the costs does not matter.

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
            assert_keeps_promise(
                &solve(&instance, method, &context(), &case),
                method,
                optimum,
                &case,
            );
        }
    }
}
