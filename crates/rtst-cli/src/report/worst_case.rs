//! The worst scenario: which rises make it bad, and what is bought under it.

use maud::{Markup, html};
use rtst::tolerance;

use super::case::Case;
use super::resize;
use super::table::item_table;
use crate::text;

pub(super) fn section(case: &Case, shares: &[f64]) -> Markup {
    let (purchase, worst) = (&case.worst, &case.plan.worst_scenario.costs);
    html! {
        h2 { "The worst case" }
        p { (resize::in_words(&case.document.instance)) }
        @if purchase.second_stage.is_empty() {
            p { "Nothing is left to buy later, so no change in prices can hurt." }
        } @else {
            p {
                "Under the worst of these prices, the cheapest way to finish takes "
                (text::count(purchase.second_stage.len(), "item")) " and costs "
                (text::amount(purchase.cost_later)) "."
            }
            (item_table(case, &purchase.second_stage, &[("Price then", &|item| worst[item])]))
            (harm(case, shares))
        }
    }
}

/// The rises, each weighed by how much the plan relies on its item.
fn harm(case: &Case, shares: &[f64]) -> Markup {
    let worst = &case.plan.worst_scenario.costs;
    let usual = resize::usual_prices(&case.document.instance);
    let adds = |item: usize| shares[item] * (worst[item] - usual[item]);
    let matters = |&item: &usize| adds(item) > tolerance::VALUE * case.plan.value;
    let items: Vec<usize> = (0..shares.len()).filter(matters).collect();
    html! {
        h3 { "Where it hurts" }
        @if items.is_empty() {
            p { "No price that the plan relies on rises above its usual level." }
        } @else {
            p {
                "These rises add " (text::amount(items.iter().map(|&item| adds(item)).sum()))
                " to the total. Reliance is 100% for an item with no good stand-in, and less "
                "where the plan can switch to another."
            }
            (item_table(case, &items, &[
                ("Usual price", &|item| usual[item]),
                ("Price then", &|item| worst[item]),
                ("Reliance, %", &|item| (100.0 * shares[item]).round()),
                ("Adds", &adds),
            ]))
        }
    }
}
