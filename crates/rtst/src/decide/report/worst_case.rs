//! The worst scenario: which rises make it bad, and what is bought under it.

use maud::{Markup, html};
use rtst_core::tolerance;
use rtst_uncertainty::{
    AbsoluteBudget, Discrete, Ellipsoid, GroupBudgets, Hull, Polytope, RelativeBudget,
};

use super::case::Case;
use super::table;
use crate::decide::sets::{self, inner_as};
use crate::decide::text;

pub(super) fn section(case: &Case, shares: &[f64]) -> Markup {
    let (wording, costs) = (&case.wording, &case.plan.worst_scenario.costs);
    let prices =
        case.document.program.as_ref().map_or_else(|| costs.clone(), |own| own.coefficients(costs));
    let later =
        Vec::from_iter(case.worst.second_stage.iter().copied().filter(|&item| item < prices.len()));
    let items = table::heaviest(&later, |item| prices[item]);
    let columns = [
        (
            text::capitalized(wording.noun()),
            items.iter().map(|&item| wording.later_name(case.document, item)).collect(),
        ),
        (
            case.in_money(wording.pick("Cost then", "Coefficient then")),
            wording.figures(&Vec::from_iter(items.iter().map(|&item| prices[item]))),
        ),
    ];
    let count = text::count(later.len(), wording.noun());
    html! {
        h2 { "The worst case" }
        p { (guarded(case)) }
        @if case.worst.second_stage.is_empty() && !wording.is_program() {
            p { "Nothing is left to buy later, so no change in prices can hurt." }
        } @else {
            (harm(case, shares))
            h3 { (wording.pick("What is bought then", "What is set to 1 then")) }
            @if wording.is_program() {
                p { "Under the worst of these values, the best way to finish sets " (count) " to 1." }
            } @else {
                p {
                    "Under the worst of these prices, the cheapest way to finish takes " (count)
                    " and costs " (wording.money(case.worst.cost_later)) "."
                }
            }
            @if !later.is_empty() { (table::folded(&columns, later.len())) }
        }
    }
}

/// The set for one who has never heard of sets.
fn guarded(case: &Case) -> String {
    let (instance, wording) = (&case.document.instance, &case.wording);
    let things = wording.pick("prices", "uncertain factors");
    let covered = if let Some(set) = inner_as::<AbsoluteBudget>(instance) {
        format!("any rises in the {things} that add up to at most {}", wording.money(set.budget()))
    } else if let Some(set) = inner_as::<RelativeBudget>(instance) {
        format!(
            "up to {} of the {things} rising fully, or more of them in part",
            text::amount(set.budget())
        )
    } else if let Some(set) = inner_as::<GroupBudgets>(instance) {
        format!("any rises within the budgets of {}", text::count(set.groups().len(), "group"))
    } else if let Some(set) = inner_as::<Polytope>(instance) {
        format!("any rises that meet {}", text::count(set.constraints().len(), "linear limit"))
    } else if let Some(set) = inner_as::<Hull>(instance) {
        format!("any mixture of {}", text::count(set.scenarios().nrows(), "scenario"))
    } else if let Some(set) = inner_as::<Discrete>(instance) {
        format!("each of {}", text::count(set.scenarios().nrows(), "scenario"))
    } else if inner_as::<Ellipsoid>(instance).is_some() {
        format!("all {things} within an ellipsoid around the usual ones")
    } else {
        format!("all {things} in the given set")
    };
    format!("The plan guards against {covered}. Beyond that, it can do worse.")
}

/// The moves of the prices or factors, each weighed by how much the plan relies on it.
fn harm(case: &Case, shares: &[f64]) -> Markup {
    let (instance, wording, scenario) =
        (&case.document.instance, &case.wording, &case.plan.worst_scenario);
    let has_factors = instance.set().factors().is_some();
    let worst = if has_factors { &scenario.coordinates } else { &scenario.costs };
    let (usual, amounts) = (sets::usual_point(instance), sets::amounts(instance, shares));
    let adds = |at: usize| amounts[at] * (worst[at] - usual[at]);
    let noise = tolerance::VALUE * case.plan.value.abs().max(instance.least_magnitude());
    let moved = Vec::from_iter((0..usual.len()).filter(|&at| adds(at) > noise));
    let listed = table::heaviest(&moved, adds);
    let figures =
        |figure: &dyn Fn(usize) -> f64| Vec::from_iter(listed.iter().map(|&at| figure(at)));
    let name = |&at: &usize| match sets::names(instance) {
        Some(names) => text::printable(&names[at]),
        None => format!("{} {at}", if has_factors { "factor" } else { "item" }),
    };
    let both = wording.figures(&[figures(&|at| usual[at]), figures(&|at| worst[at])].concat());
    let noun = if has_factors { wording.pick("Market", "Factor") } else { "Item" };
    let columns = [
        (noun.into(), listed.iter().map(name).collect()),
        ("Usual".into(), both[..listed.len()].to_vec()),
        ("Then".into(), both[listed.len()..].to_vec()),
        (
            case.in_money(if wording.is_maximized() { "Takes" } else { "Adds" }),
            wording.figures(&figures(&adds)),
        ),
    ];
    let total = wording.money_beside(moved.iter().map(|&at| adds(at)).sum(), case.plan.value);
    html! {
        h3 { "Where it hurts" }
        @if moved.is_empty() {
            p { "Nothing that the plan relies on is worse than usual." }
        } @else {
            p {
                "These moves make the " (wording.total()) " worse by " (total) ". Each counts as far as the "
                "plan relies on it, which is less where it can switch to something else."
            }
            (table::folded(&columns, moved.len()))
        }
    }
}
