//! Limits, factors and items that cannot wait: each method heeds them, or is refused with the reason.

use std::sync::Arc;

use rtst::reductions::{Target, to_hull, to_problem};
use rtst::{CompactModel, Discrete, Error, Factors, Limit, Row, Selection, Sense};

use crate::*;

#[test]
fn every_method_that_takes_them_keeps_its_promise() {
    for (case, instance) in tenders(21) {
        let optimum = optimum(&instance);
        for method in methods(&instance) {
            assert_solves(&instance, method, optimum, &case);
        }
    }
}

#[test]
fn the_exact_methods_find_the_optimum_at_any_scale() {
    for mut case in draw::tenders(seeds(7), Scale::Times(1.0)) {
        let optimum = optimum(&case.instance());
        for factor in [1e-6, 1e9] {
            case.scale = Scale::Times(factor);
            let (instance, case) = (case.instance(), format!("{case:?}"));
            for method in methods(&instance).filter(|method| method.is_exact()) {
                let found = value(&solve(&instance, method, &context(), &case)) / factor;
                assert!(agree(found, optimum), "{method} on {case}: {found}, not {optimum}");
            }
        }
    }
}

#[test]
fn an_exact_compact_model_has_no_point_where_the_limits_cannot_be_met() {
    let mut unmet = 0;
    for (case, instance) in tenders(7).filter(|(_, instance)| optimum(instance).is_infinite()) {
        let CompactModel { model, is_exact, .. } = CompactModel::new(&instance).unwrap();
        let has_point = context().solve_fully(&model).unwrap().values.is_some();
        assert!(!(is_exact && has_point), "{case}");
        assert!(rtst::relaxation(&instance, &context()).unwrap().is_some() || !has_point, "{case}");
        unmet += 1;
    }
    assert!(unmet >= 20, "{unmet}");
}

/// An instance that needs every item, with each of the three fields in turn.
fn with_each_field(set: SetKind) -> [(&'static str, Instance); 3] {
    let plain = Recipe::new(ProblemKind::Selection, set, 8).build().unwrap();
    let plain = plain.with_problem(Arc::new(Selection::new(8, 8).unwrap())).unwrap();
    let factors = match plain.set_as::<rtst::GroupBudgets>() {
        Some(set) => Arc::new(set.clone()) as Arc<dyn rtst::UncertaintySet>,
        None => Arc::new(Discrete::new(vec![vec![1.0; 8]]).unwrap()),
    };
    let triples = Vec::from_iter((0..8).map(|item| (item, item / 2, 2.0)));
    let factors = Arc::new(Factors::new(factors, 8, &triples, &[]).unwrap());
    let limit = Limit::new(Row::count(0..8, Sense::AtMost, 1.0));
    [
        ("limits", plain.clone().with_limits(vec![limit]).unwrap()),
        ("not_later", plain.clone().with_not_later(&[0]).unwrap()),
        ("exposure", plain.with_set(factors).unwrap()),
    ]
}

#[test]
fn a_method_whose_promise_they_void_names_the_field() {
    let taken: [&[&str]; 3] = [&[], &["bases"], &["min-max", "scenario", "rounding"]];
    for ((field, instance), taken) in with_each_field(SetKind::GroupBudgets).into_iter().zip(taken)
    {
        for &method in &Method::ALL[4..] {
            match rtst::solve(&instance, method, &context()) {
                Err(Error::Unsupported(why)) => {
                    assert!(why.contains(field) && !taken.contains(&method.name()), "{why}")
                }
                other => assert!(other.is_ok() && taken.contains(&method.name()), "{method}"),
            }
        }
    }
}

#[test]
fn a_reduction_that_would_lose_them_names_the_field() {
    for (field, instance) in with_each_field(SetKind::Discrete) {
        assert_eq!(to_hull(&instance).unwrap_err().place, field);
        assert_eq!(to_problem(&instance, Target::SpanningTree).is_ok(), field == "exposure");
    }
}
