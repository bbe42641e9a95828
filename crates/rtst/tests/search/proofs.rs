//! False proofs are rejected.

use rtst::{
    AbsoluteBudget, Completions, Instance, Method, Plan, Recourse, Rejection, Scenario,
    SpanningTree, Verdict, Weighted,
};

use crate::draw::{Scale, cases};
use crate::seeds;

fn rejection(instance: &Instance, plan: &Plan) -> Option<Rejection> {
    match rtst::verify(instance, plan, &rtst::context()).unwrap() {
        Verdict::Proven { .. } => None,
        Verdict::Rejected(rejection) => Some(rejection),
    }
}

/// Optimal plans that leave something to pay later.
fn plans() -> impl Iterator<Item = (String, Instance, Plan)> {
    cases(seeds(6), Scale::Times(1.0)).filter_map(|case| {
        let instance = case.instance();
        let plan = rtst::solve(&instance, Method::Auto, &rtst::context()).unwrap().plan?;
        let now = rtst::cost_of(&plan.first_stage, instance.first_stage_costs());
        (plan.value > now + 0.1).then(|| (format!("{case:?}"), instance, plan))
    })
}

#[test]
fn a_wrong_value_a_scenario_outside_the_set_and_an_empty_recourse_are_each_rejected() {
    let mut count = 0;
    for (case, instance, plan) in plans() {
        let forged = |change: &dyn Fn(&mut Plan)| {
            let mut plan = plan.clone();
            change(&mut plan);
            rejection(&instance, &plan)
        };
        for factor in [0.9999, 1.0001, f64::NAN] {
            assert!(
                matches!(forged(&|plan| plan.value *= factor), Some(Rejection::Value { .. })),
                "{case}"
            );
        }
        let raised = forged(&|plan| plan.worst_scenario.costs[0] += 1000.0);
        assert!(matches!(raised, Some(Rejection::Scenario(_))), "{case}");
        let nothing = Completions::Mixture(vec![Weighted { weight: 1.0, items: Vec::new() }]);
        for completions in
            [nothing, Completions::Shares(Vec::new()), Completions::Mixture(Vec::new())]
        {
            let emptied = forged(&|plan| plan.recourse.completions = completions.clone());
            assert!(matches!(emptied, Some(Rejection::Recourse(_))), "{case}");
        }
        assert!(
            matches!(forged(&|plan| plan.first_stage.push(99)), Some(Rejection::FirstStage(_))),
            "{case}"
        );
        count += 1;
    }
    assert!(count > 100, "only {count} plans were tried");
}

#[test]
fn no_prices_bring_a_proofs_ceiling_below_the_value() {
    for (case, instance, plan) in plans() {
        for price in [-1e9, -1.0, 0.3, 1e300, f64::NAN, f64::INFINITY] {
            let recourse = Recourse::new(plan.recourse.completions.clone(), vec![price; 12]);
            let ceiling = recourse.ceiling(&instance, &plan.first_stage).unwrap();
            assert!(ceiling >= plan.value * (1.0 - 1e-6), "{case}: {ceiling} at {price}");
        }
    }
}

#[test]
fn shares_that_crowd_into_a_cycle_are_no_mixture_of_trees() {
    // Three cheap edges of a triangle, and two dear ones to a fourth node.
    let network = SpanningTree::new(4, vec![(0, 1), (1, 2), (2, 0), (2, 3), (0, 3)]).unwrap();
    let costs = vec![1.0, 1.0, 1.0, 5.0, 5.0];
    let set = AbsoluteBudget::new(costs.clone(), vec![0.0; 5], 0.0).unwrap();
    let instance = Instance::new(network, vec![9.0; 5], set).unwrap();
    let plan = |shares: [f64; 5]| {
        let recourse = Recourse::new(
            Completions::Shares(shares.into_iter().enumerate().collect()),
            Vec::new(),
        );
        Plan::new(Vec::new(), 7.0, Scenario::new(costs.clone(), Vec::new()), recourse)
    };
    assert_eq!(rejection(&instance, &plan([0.5, 0.75, 0.75, 0.5, 0.5])), None);
    let crowded = rejection(&instance, &plan([0.75, 0.75, 0.75, 0.5, 0.25]));
    assert!(matches!(crowded, Some(Rejection::Recourse(_))));
}
