//! Limits: on a user's own problem, with vast weights, and where they cannot be met.

use std::sync::Arc;

use rtst::model::{Model, Var};
use rtst::{
    Context, Halt, Instance, Limit, Method, Problem, RelativeBudget, Row, Selection, Sense, Status,
    cost_of,
};

use crate::brute_force::{first_stages, worst_case};
use crate::draw::{Scale, tenders};
use crate::{assert_none, seeds};

const EXACT: [Method; 4] = [Method::Auto, Method::Compact, Method::Generation, Method::Enumerate];

/// An instance's problem by the four required methods alone, which take no negative cost.
#[derive(Debug)]
struct Own(Instance);

impl Problem for Own {
    fn items(&self) -> usize {
        self.0.items()
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        self.0.problem().is_solution(items)
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        assert!(costs.iter().all(|&cost| cost >= 0.0), "{costs:?}");
        self.0.problem().cheapest(costs, forced, context)
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        self.0.problem().describe(model, chosen);
    }

    fn exclude_the_rest(&self, model: &mut Model, chosen: &[Var]) {
        self.0.problem().exclude_the_rest(model, chosen);
    }
}

#[test]
fn a_problem_of_ones_own_that_takes_no_negative_cost_is_solved_under_limits() {
    let mut faults = Vec::new();
    for case in tenders(seeds(14), Scale::Times(1.0)) {
        let given = case.instance();
        let own = given.clone().with_problem(Arc::new(Own(given.clone()))).unwrap();
        let values = first_stages(&given).into_iter().map(|(now, completions)| {
            cost_of(&now, given.first_stage_costs()) + worst_case(&given, &completions)
        });
        let outcome = rtst::solve(&own, Method::Auto, &Context::new().with_gap(1e-6));
        let found = outcome.map(|outcome| (outcome.status, outcome.plan.map(|plan| plan.value)));
        match (values.reduce(f64::min), found) {
            (None, Ok((Status::Infeasible, None))) => {}
            (Some(optimum), Ok((Status::Optimal, Some(value))))
                if (value - optimum).abs() <= 3e-6 * (1.0 + optimum) => {}
            (optimum, found) => faults.push(format!("{case:?}: {found:?}, not {optimum:?}")),
        }
    }
    assert_none(faults);
}

#[test]
fn the_limits_that_are_named_conflict_and_none_of_them_can_be_spared() {
    let mut conflicts = 0;
    for case in tenders(seeds(7), Scale::Times(1.0)) {
        let instance = case.instance();
        let is_met = |limits: Vec<Limit>| {
            !first_stages(&instance.clone().with_limits(limits).unwrap()).is_empty()
        };
        if is_met(instance.limits().into()) || !is_met(Vec::new()) {
            continue;
        }
        conflicts += 1;
        for method in EXACT {
            let outcome = rtst::solve(&instance, method, &rtst::context()).unwrap();
            assert_eq!(outcome.status, Status::Infeasible, "{method} on {case:?}");
            let (reason, mut named) = (outcome.reason.unwrap(), instance.limits().to_vec());
            named.retain(|limit| reason.contains(limit.name.as_deref().unwrap()));
            assert!(!is_met(named.clone()), "{method} on {case:?}: {reason}");
            for spared in 0..named.len() {
                let rest = [&named[..spared], &named[spared + 1..]].concat();
                assert!(is_met(rest), "{method} on {case:?}: {reason}");
            }
        }
    }
    assert!(conflicts >= 15, "only {conflicts} conflicts");
}

/// Each item saves more by being bought now than the one before, and weighs one more.
#[test]
fn weights_near_a_trillion_are_judged_to_the_unit() {
    let terms = || (0..4).map(|item| (item, 1e12 + item as f64));
    let set = RelativeBudget::new(vec![10.0; 4], vec![0.0; 4], 1.0).unwrap();
    let free = Instance::new(Selection::new(4, 4).unwrap(), vec![9.0, 8.0, 6.0, 2.0], set).unwrap();
    let table: [(Sense, f64, Option<&[usize]>); 7] = [
        (Sense::AtMost, 2e12 + 5.0, Some(&[2, 3])),
        (Sense::AtMost, 2e12 + 4.0, Some(&[1, 3])),
        (Sense::AtMost, 1e12 - 1.0, Some(&[])),
        (Sense::Equal, 2e12 + 2.0, Some(&[0, 2])),
        (Sense::Equal, 2e12, None),
        (Sense::AtLeast, 4e12 + 6.0, Some(&[0, 1, 2, 3])),
        (Sense::AtLeast, 4e12 + 7.0, None),
    ];
    for (sense, rhs, best) in table {
        let row = Row::new(terms(), sense, rhs);
        for set in 0..16 {
            let held = (0..4).filter(|item| set >> item & 1 == 1);
            let sum = held.map(|item| 1_000_000_000_000_i64 + item).sum::<i64>() as f64;
            let holds = row.holds(|item| f64::from(set >> item & 1));
            assert_eq!(holds, row.range().0 <= sum && sum <= row.range().1, "{row:?} at {set}");
        }
        let instance = free.clone().with_limits(vec![Limit::new(row)]).unwrap();
        for method in EXACT {
            let plan = rtst::solve(&instance, method, &rtst::context()).unwrap().plan;
            let found = plan.map(|plan| plan.first_stage);
            assert_eq!(found.as_deref(), best, "{method} with {sense:?} {rhs}");
        }
    }
}
