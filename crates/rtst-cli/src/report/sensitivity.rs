//! How the cost and the plan change with the size of the set.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use maud::{Markup, html};
use rtst::tolerance::DEFAULT_GAP;

use super::case::Case;
use super::chart::{self, Series};
use super::sweep::{Point, Sweep};
use crate::text;

/// The most items whose fate is listed.
const MOST_ITEMS: usize = 20;

pub(super) fn section(case: &Case, sweep: &Sweep) -> Markup {
    let (subject, axis) = match sweep.is_budget {
        true => ("budget", "Budget"),
        false => ("set", "Size of the set, where 1 is as planned"),
    };
    let series = |label, class, value: &dyn Fn(&Point) -> Option<f64>| {
        let points = sweep.points.iter().filter_map(|point| Some((point.size, value(point)?)));
        Series { label, class, points: points.collect() }
    };
    let lines = [
        series("Everything now", "now", &|_| sweep.all_now),
        series(text::all_later(case.document), "later", &|point| point.all_later),
        series("This plan", "plan", &|point| point.kept),
        series("Best plan found", "best", &|point| Some(point.best.as_ref()?.value)),
    ];
    let is_open = |point: &Point| point.best.as_ref().is_none_or(|best| !best.is_proven);
    html! {
        h2 { "If the " (subject) " were smaller or larger" }
        p {
            "The larger the " (subject) ", the more there is to guard against. Where this plan "
            "stays close to the best, the choice of " (subject) " matters little."
        }
        (chart::lines(&lines, axis, "Worst-case total", sweep.own_size))
        (plans(case, sweep))
        p.note {
            "Each best worst case is proven to within " (100.0 * DEFAULT_GAP) "%."
            @if sweep.points.iter().any(is_open) {
                " * marks an exception: the search ended early, so a better plan may exist. A "
                "longer --time-limit gives it more time."
            }
        }
    }
}

/// A column for each size: the best plan's cost, and which of the items in doubt it buys now.
fn plans(case: &Case, sweep: &Sweep) -> Markup {
    let found: Vec<_> =
        sweep.points.iter().filter_map(|point| Some((point.size, point.best.as_ref()?))).collect();
    let mut times_bought = BTreeMap::new();
    for &item in found.iter().flat_map(|(_, best)| &best.first_stage) {
        *times_bought.entry(item).or_insert(0) += 1;
    }
    let mut items: Vec<usize> = times_bought.keys().copied().collect();
    items.sort_by_key(|item| Reverse(times_bought[item]));
    // An even sample shows both the items that come first and those that come last.
    let listed: Vec<usize> =
        items.iter().copied().step_by(items.len().div_ceil(MOST_ITEMS).max(1)).collect();
    let values = text::amounts(&found.iter().map(|(_, best)| best.value).collect::<Vec<_>>());
    html! {
        div.wide { table.plans {
            tr {
                th { @if sweep.is_budget { "Budget" } @else { "Size" } }
                @for (size, best) in &found {
                    th.own[*size == sweep.own_size] {
                        (text::amount(*size)) @if !best.is_proven { "*" }
                    }
                }
            }
            tr { td { "Best worst case" } @for value in values { td { (value) } } }
            tr { td { "Items bought now" } @for (_, best) in &found { td { (best.first_stage.len()) } } }
            @for &item in &listed {
                tr {
                    td { (case.name(item)) }
                    @for (_, best) in &found {
                        @if best.first_stage.binary_search(&item).is_ok() { td.bought { "now" } }
                        @else { td {} }
                    }
                }
            }
        } }
        @if listed.len() < items.len() {
            p.note { "These are " (listed.len()) " of the " (items.len()) " items that some plan buys now." }
        }
    }
}
