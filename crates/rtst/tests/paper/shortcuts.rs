//! The results that need no solver agree with the compact model, which does.

use std::sync::Arc;

use rtst::generate::{ProblemKind, Recipe, SetKind};
use rtst::{Context, Discrete, Error, Instance, Method, Outcome, incremental, two_stage};

use crate::{assert_near, context, solve, value};

fn instances(problem: ProblemKind, set: SetKind) -> impl Iterator<Item = Instance> {
    let recipe = move |seed: u8| {
        Recipe::new(problem, set, 24).with_budget(f64::from(seed) / 16.0).with_seed(seed.into())
    };
    (0..8).map(move |seed| recipe(seed).build().unwrap())
}

fn assert_exact(problem: ProblemKind, own: fn(&Instance, &Context) -> Result<Outcome, Error>) {
    for instance in instances(problem, SetKind::AbsoluteBudget) {
        let without_solver = own(&instance, &Context::new().with_gap(0.0)).unwrap();
        assert_near(value(&without_solver), value(&solve(&instance, Method::Compact)));
    }
}

#[test]
fn under_one_scenario_each_item_is_bought_when_it_is_cheaper() {
    for instance in ProblemKind::ALL.iter().flat_map(|&kind| instances(kind, SetKind::Discrete)) {
        let costs = instance.set().listed().unwrap()[0].to_vec();
        let best = two_stage(&instance, &costs, &context()).unwrap().unwrap();
        let finished = incremental(&instance, &best.first_stage, &costs, &context()).unwrap();
        let certain = instance.with_set(Arc::new(Discrete::new(vec![costs]).unwrap())).unwrap();
        assert_near(best.total(), value(&solve(&certain, Method::Compact)));
        assert_near(finished.unwrap().total(), best.total());
    }
}

#[test]
fn representatives_under_an_absolute_budget_need_only_the_unit_fractions_as_prices() {
    assert_exact(ProblemKind::Representatives, rtst::representatives::solve);
}

#[test]
fn selection_under_an_absolute_budget_needs_no_solver() {
    assert_exact(ProblemKind::Selection, rtst::selection::solve);
}
