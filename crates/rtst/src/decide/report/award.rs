//! What is done now: by carrier or other group, against the limits, and item by item.

use maud::{Markup, html};
use rtst_io::ItemTable;

use super::case::Case;
use super::table::{self, bar};
use crate::decide::text;

/// The most columns of the user's table by which the purchase is summed.
const MOST_GROUPINGS: usize = 3;

pub(super) fn section(case: &Case) -> Markup {
    let (instance, bought, wording) =
        (&case.document.instance, &case.plan.first_stage, &case.wording);
    let prices = case.decision.costs_now();
    let items = table::heaviest(bought, |item| prices[item]);
    let columns = [
        (text::capitalized(wording.noun()), items.iter().map(|&item| case.name(item)).collect()),
        (
            case.in_money(wording.pick("Cost now", "Coefficient")),
            wording.figures(&Vec::from_iter(items.iter().map(|&item| prices[item]))),
        ),
    ];
    html! {
        @if !bought.is_empty() {
            h2 { (wording.pick("What to buy now", "What to set to 1 now")) }
            (table::folded(&columns, bought.len()))
            @if instance.has_commitments() && !wording.is_program() {
                p.note {
                    "Already contracted: " (text::count(instance.buy_now().len(), "item"))
                    ". Not on offer now: " (text::count(instance.not_now().len(), "item")) "."
                }
            }
            @if let Some(own) = case.document.table() {
                @let columns = own.label_columns().into_iter();
                @for totals in columns.filter_map(|at| by_group(case, own, at)).take(MOST_GROUPINGS) { (totals) }
            }
        }
        @if !instance.limits().is_empty() { (limits(case)) }
    }
}

/// What is bought now from each value of `column`, unless that would repeat the list of items.
fn by_group(case: &Case, own: &ItemTable, column: usize) -> Option<Markup> {
    let is_link = case.document.node_names.is_some()
        && (0..own.items().min(100)).all(|item| {
            case.document.node_names.iter().flatten().any(|node| node == own.text(item, column))
        });
    if is_link || Some(column) == own.group_column() {
        return None;
    }
    let (mut groups, bought) = (own.groups(column), &case.plan.first_stage);
    groups.iter_mut().for_each(|group| group.1.retain(|item| bought.binary_search(item).is_ok()));
    if groups.len() > 10 && groups.iter().all(|group| group.1.len() <= 1) {
        return None;
    }
    let cost = |at: usize| rtst_core::cost_of(&groups[at].1, case.decision.costs_now());
    let order = table::heaviest(&Vec::from_iter(0..groups.len()), cost);
    let figures =
        |figure: &dyn Fn(usize) -> f64| Vec::from_iter(order.iter().map(|&at| figure(at)));
    let heading = text::printable(own.headings()[column]);
    let mut columns = vec![
        (heading.clone(), order.iter().map(|&at| text::printable(&groups[at].0)).collect()),
        ("Items".into(), order.iter().map(|&at| text::whole(groups[at].1.len())).collect()),
    ];
    if let Some(quantity) = own.quantity_column() {
        let units =
            |at: usize| groups[at].1.iter().filter_map(|&item| own.number(item, quantity)).sum();
        columns.push((text::printable(own.headings()[quantity]), text::amounts(&figures(&units))));
    }
    columns.push((case.in_money("Cost now"), case.wording.figures(&figures(&cost))));
    let share = |&at: &usize| text::percent(cost(at) / case.worst.cost_now.max(f64::MIN_POSITIVE));
    columns.push(("Share".into(), order.iter().map(share).collect()));
    Some(html! { h3 { "By " (heading) } (table::folded(&columns, groups.len())) })
}

fn limits(case: &Case) -> Markup {
    let usage = case.decision.usage(case.plan);
    let cell = |row: usize, column: usize| match (column, usage[row].share) {
        (0, _) => html! { (usage[row].label.replace("<= ", "≤\u{a0}").replace(">= ", "≥\u{a0}")) },
        (1, _) => html! { (text::amount(usage[row].used)) },
        (2, Some(share)) => bar("now", share),
        (_, share) => html! { (share.map(text::percent).unwrap_or_default()) },
    };
    html! {
        h2 { "Limits" }
        p { "They bind what is bought now, and the plan meets each of them." }
        (table::folded_with(&["Limit", "Used", "", ""], (usage.len(), usage.len()), cell))
    }
}
