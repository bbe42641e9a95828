//! The exact methods beside the default.

use std::sync::Arc;

use rtst::{CompactModel, Instance, Method, Selection, dot};

use crate::*;

#[test]
fn compact_generation_and_enumerate_find_the_optimum_of_every_pair() {
    for (case, instance) in tiny(12) {
        let optimum = optimum(&instance);
        for method in [Method::Compact, Method::Generation, Method::Enumerate] {
            assert_solves(&instance, method, optimum, &case);
        }
    }
}

#[test]
fn the_exact_methods_agree_beyond_the_reach_of_brute_force() {
    for (case, instance) in generated(14) {
        let optimum = value(&solve(&instance, Method::Auto, &context(), &case));
        for method in methods(&instance).filter(|method| method.is_exact()) {
            assert_solves(&instance, method, optimum, &case);
        }
    }
}

#[test]
fn bases_finds_the_optimum_when_every_item_is_needed() {
    let mut solved = 0;
    for (case, instance) in tiny(8).chain(tenders(7)) {
        let all = Selection::new(instance.items(), instance.items()).unwrap();
        let instance = instance.with_problem(Arc::new(all)).unwrap();
        if methods(&instance).any(|method| method == Method::Bases) {
            let outcome = solve(&instance, Method::Bases, &context(), &case);
            assert_keeps_promise(&outcome, Method::Bases, optimum(&instance), &case);
            solved += 1;
        }
    }
    assert!(solved >= 100);
}

#[test]
fn the_compact_model_is_exact_where_it_says_so_and_lies_above_its_relaxation() {
    let has_solution = |(_, instance): &(String, Instance)| optimum(instance).is_finite();
    for (case, instance) in tiny(4).chain(tenders(7)).filter(has_solution) {
        let CompactModel { model, is_exact, .. } = CompactModel::new(&instance).unwrap();
        let costs: Vec<f64> = model.columns().iter().map(|column| column.cost).collect();
        let modelled = dot(&costs, &context().solve_fully(&model).unwrap().values.unwrap());
        let relaxed = rtst::relaxation(&instance, &context()).unwrap().unwrap().value;
        let optimum = optimum(&instance);
        assert!(at_most(relaxed, modelled) && at_most(modelled, optimum), "{case}");
        assert!(!is_exact || agree(modelled, optimum), "{case}: {modelled}, not {optimum}");
    }
}

#[test]
fn the_adversary_makes_the_best_completion_cost_what_eval_says() {
    for (case, instance) in tiny(2) {
        for (now, completions) in brute_force::first_stages(&instance).into_iter().take(3) {
            let worst = rtst::adversary(&instance, &now, &context()).unwrap().unwrap();
            let rest =
                rtst::incremental(&instance, &now, &worst.costs, &context()).unwrap().unwrap();
            let foreseen = rtst::two_stage(&instance, &worst.costs, &context()).unwrap().unwrap();
            let evaluated = value(&rtst::evaluate(&instance, &now, &context()).unwrap());
            assert!(
                agree(rest.cost_later, brute_force::worst_case(&instance, &completions)),
                "{case}"
            );
            assert!(
                agree(rest.total(), evaluated) && at_most(foreseen.total(), evaluated),
                "{case}"
            );
        }
    }
}
