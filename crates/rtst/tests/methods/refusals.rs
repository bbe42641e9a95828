//! The methods' names, and where they do not apply.

use rtst::{CompactModel, Error};

use crate::*;

fn build(problem: ProblemKind, set: SetKind, size: usize) -> Instance {
    Recipe::new(problem, set, size).build().unwrap()
}

fn names(instance: &Instance) -> Vec<&'static str> {
    methods(instance).map(Method::name).collect()
}

#[test]
fn every_method_is_read_from_its_name_and_an_unknown_name_lists_them() {
    for &method in Method::ALL {
        assert_eq!(method.to_string().parse(), Ok(method));
    }
    assert!("fastest".parse::<Method>().unwrap_err().cause.contains("min-max, scenario"));
}

#[test]
fn each_kind_of_instance_has_the_methods_that_the_paper_proves_for_it() {
    use {ProblemKind as P, SetKind as S};
    let table: [(P, S, &[&str]); 5] = [
        (P::Selection, S::GroupBudgets, &["min-max", "scenario", "fptas", "rounding"]),
        (P::Layered, S::GroupBudgets, &["min-max", "scenario", "fptas"]),
        (P::Grid, S::GroupBudgets, &["min-max", "scenario"]),
        (P::Tree, S::Ellipsoid, &["min-max", "scenario", "linearize"]),
        (P::Representatives, S::Discrete, &["scenario"]),
    ];
    for (problem, set, approximations) in table {
        let expected = [&["compact", "generation", "enumerate"], approximations].concat();
        assert_eq!(names(&build(problem, set, 30)), expected, "{problem} under {set}");
    }
}

#[test]
fn a_method_that_does_not_apply_is_refused_with_those_that_do() {
    for (case, instance) in tiny(4).chain(tenders(7)) {
        let applicable = rtst::applicable(&instance, &context());
        for &method in Method::ALL.iter().filter(|method| !applicable.contains(method)) {
            let Err(Error::Unsupported(message)) = rtst::solve(&instance, method, &context())
            else {
                panic!("{method} runs on {case}");
            };
            assert!(
                message.ends_with(&format!("auto, {}", names(&instance).join(", "))),
                "{message}"
            );
        }
    }
}

#[test]
fn only_the_exact_methods_take_commitments() {
    let free = build(ProblemKind::Selection, SetKind::GroupBudgets, 12);
    let committed = free.with_commitments(&[], &[0]).unwrap();
    assert_eq!(names(&committed), ["compact", "generation", "enumerate"]);
}

#[test]
fn an_epsilon_that_is_not_positive_is_refused() {
    let instance = build(ProblemKind::Selection, SetKind::GroupBudgets, 12);
    for epsilon in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let result = rtst::solve(&instance, Method::Fptas { epsilon }, &context());
        assert!(matches!(result, Err(Error::Invalid(invalid)) if invalid.place == "epsilon"));
    }
}

#[test]
fn a_model_that_is_too_large_is_refused_before_it_is_built() {
    let instance = build(ProblemKind::Tree, SetKind::AbsoluteBudget, 30_000);
    assert_eq!(names(&instance), ["enumerate", "scenario"]);
    assert!(matches!(CompactModel::new(&instance), Err(Error::Unsupported(_))));
}
