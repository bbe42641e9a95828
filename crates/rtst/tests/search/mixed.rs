//! Costs of very different sizes in one instance. A solver is no judge of such numbers, so here each first
//! stage is priced by its verified proof.

use rtst::uncertainty::Budgets;
use rtst::{Context, Ellipsoid, Instance, Outcome, Plan, Rejection, Status, Verdict};

use crate::brute_force::first_stages;
use crate::draw::{Case, Scale, cases, tenders};
use crate::optima::{SOLVERS, context};
use crate::{assert_none, is_close, seeds};

/// Whether terms of the size of a billion can cancel in the set. No other may have a loose proof.
fn can_cancel(case: Case, instance: &Instance) -> bool {
    let set = instance.set().factors().map_or(instance.set(), |(_, factors)| factors);
    matches!(case.scale, Scale::Mixed(9))
        && (Ellipsoid::of(set).is_some_and(Ellipsoid::is_cut_at_zero)
            || Budgets::of(set).is_some_and(|budgets| !budgets.is_monotone()))
}

/// The range that a plan's proof gives its cost. The plan must state just that.
fn range(instance: &Instance, plan: &Plan) -> Result<[f64; 2], String> {
    match (rtst::verify(instance, plan, &context()), plan.least_value) {
        (Ok(Verdict::Proven { .. }), None) => Ok([plan.value; 2]),
        (
            Ok(
                Verdict::Proven { lower, upper }
                | Verdict::Rejected(Rejection::Value { lower, upper, .. }),
            ),
            Some(least),
        ) if upper == plan.value && lower == least && !is_close(lower, upper, 9e-7) => {
            Ok([lower, upper])
        }
        (verdict, least) => Err(format!("{verdict:?} for {least:?} to {}", plan.value)),
    }
}

/// The range of the optimum over all first stages, and whether each of them has a tight proof.
fn least_of_all(instance: &Instance) -> Result<([f64; 2], bool), String> {
    let (mut least, mut is_tight) = ([f64::INFINITY; 2], true);
    for (now, _) in first_stages(instance) {
        let fault = |cause: String| format!("first stage {now:?}: {cause}");
        let outcome =
            rtst::evaluate(instance, &now, &context()).map_err(|e| fault(e.to_string()))?;
        let plan = outcome.plan.ok_or_else(|| fault("no completion".into()))?;
        let sides = range(instance, &plan).map_err(fault)?;
        match (outcome.status, outcome.lower_bound) {
            (Status::Evaluated, None) if sides[0] == sides[1] => {}
            (Status::Approximate, None) if sides[0] < sides[1] => is_tight = false,
            other => return Err(fault(format!("{other:?} for {sides:?}"))),
        }
        least = [least[0].min(sides[0]), least[1].min(sides[1])];
    }
    Ok((least, is_tight))
}

/// Checks `outcome` against the range of the optimum, and says whether it is conclusive.
fn judge(instance: &Instance, outcome: Outcome, [least, most]: [f64; 2]) -> Result<bool, String> {
    let (Some(plan), Some(bound)) = (&outcome.plan, outcome.lower_bound) else {
        let is_right = outcome.status == Status::Infeasible && least.is_infinite();
        return if is_right { Ok(true) } else { Err(format!("{outcome:?}, not {least}")) };
    };
    let [lower, upper] = range(instance, plan)?;
    let is_valid = bound <= most * (1.0 + 1e-7) && upper >= least * (1.0 - 3e-6);
    match outcome.status {
        Status::Optimal if is_valid && lower == upper && upper <= most * (1.0 + 3e-6) => Ok(true),
        Status::Approximate if is_valid => Ok(false),
        status => Err(format!("{status:?} from {bound} to {upper}, not from {least} to {most}")),
    }
}

/// Whether all evaluations are tight, and whether all solves are conclusive.
fn check(instance: &Instance) -> Result<[bool; 2], String> {
    let ((optimum, is_tight), mut is_closed) = (least_of_all(instance)?, true);
    for solve in SOLVERS {
        let outcome = solve(instance, Context::new().with_gap(1e-6).with_threads(1));
        is_closed &= judge(instance, outcome.map_err(|error| error.to_string())?, optimum)?;
    }
    Ok([is_tight, is_closed])
}

/// Panics unless every answer is true. It returns how many instances had an approximate one, and of how many.
fn assert_true(cases: impl Iterator<Item = Case>) -> (usize, usize) {
    let (mut faults, mut count, mut inexact) = (Vec::new(), 0, 0);
    for case in cases {
        let instance = case.instance();
        count += 1;
        match check(&instance) {
            Ok([true, true]) => {}
            Ok([is_tight, is_closed]) if can_cancel(case, &instance) => {
                eprintln!("{case:?}: evaluations tight: {is_tight}, optimum proven: {is_closed}");
                inexact += 1;
            }
            other => faults.push(format!("{case:?}: {other:?}")),
        }
    }
    assert_none(faults);
    (inexact, count)
}

fn assert_true_and_nearly_always_exact(cases: impl Iterator<Item = Case>) {
    let (inexact, count) = assert_true(cases);
    assert!(inexact * 2000 <= count, "{inexact} of {count} instances are approximate");
}

#[test]
fn costs_of_very_different_sizes_in_one_instance_change_nothing() {
    let drawn = [4, 9].into_iter().flat_map(|most| cases(seeds(6), Scale::Mixed(most)));
    assert_true_and_nearly_always_exact(drawn);
}

#[test]
fn limits_and_factors_take_costs_of_very_different_sizes_too() {
    let drawn = [4, 9].into_iter().flat_map(|most| tenders(seeds(7), Scale::Mixed(most)));
    assert_true_and_nearly_always_exact(drawn);
}

/// These seeds have an ellipsoid or a polytope whose proofs are as large as their rounding errors.
#[test]
fn where_the_arithmetic_gives_out_the_outcome_says_so_and_states_both_sides() {
    let seeds = [229, 958, 1114, 2082, 3415, 4354, 4935].into_iter();
    let drawn = seeds.flat_map(|seed| cases(seed..seed + 1, Scale::Mixed(9)));
    assert!(assert_true(drawn).0 >= 1);
}

/// This seed has an ellipsoid under which rounding takes a recourse's cost below that of the centre.
#[test]
fn the_upper_side_of_a_proof_is_never_below_the_lower() {
    assert_true(tenders(171..172, Scale::Mixed(9)));
}

/// These seeds have a 0-1 program whose best mixture has many duals, of which few are a worst scenario.
#[test]
fn a_proof_by_mixtures_ends_with_a_scenario_that_is_worst() {
    let seeds = [(14, 9), (30, 4), (213, 4), (213, 9), (394, 4)].into_iter();
    let drawn = seeds.flat_map(|(seed, most)| cases(seed..seed + 1, Scale::Mixed(most)));
    assert_eq!(assert_true(drawn).0, 0);
}
