//! One HTML page that explains a plan. It has no script, and loads nothing.
//!
//! All markup is built with `maud`, which escapes what it is given, so names stay text.

mod chart;
mod decision;
mod drawing;
mod resize;
mod sensitivity;
mod sweep;
mod worst_case;

use std::time::{Duration, Instant};

use maud::{DOCTYPE, Markup, PreEscaped, html};
use rtst::io::Document;
use rtst::{Completions, Context, Plan, Purchase};

use self::sweep::Sweep;
use crate::text;

/// The time for all solving that a page needs, unless the user sets a limit.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// The rows of a table that are shown at once, and those that the page holds.
const SHOWN_ROWS: usize = 15;
const HELD_ROWS: usize = 1000;

/// A verified plan, with what it buys in its worst scenario.
pub(crate) struct Case<'a> {
    pub(crate) title: &'a str,
    pub(crate) document: &'a Document,
    pub(crate) plan: &'a Plan,
    pub(crate) lower_bound: Option<f64>,
    pub(crate) worst: Purchase,
}

pub(crate) fn page(case: &Case, context: &Context) -> String {
    let deadline = context.deadline().unwrap_or_else(|| Instant::now() + DEFAULT_TIME);
    let context = &context.clone().with_deadline(deadline);
    let shares = case.later_shares();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Plan for " (case.title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                (decision::section(case, &share_of_time(context, 4)))
                (worst_case::section(case, &shares))
                (drawing::section(case, &shares))
                (sensitivity::section(case, &Sweep::run(case, context)))
                footer {
                    "Made by rtst " (env!("CARGO_PKG_VERSION")) ". The worst-case total was "
                    "checked against the plan's proof. The lower bound is as the plan states it."
                }
            }
        }
    };
    page.into_string()
}

impl Case<'_> {
    fn name(&self, item: usize) -> String {
        text::name(self.document, item)
    }

    /// How much the plan relies on buying each item later, from 0 to 1.
    fn later_shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.document.instance.items()];
        match &self.plan.recourse.completions {
            Completions::Shares(listed) => listed.iter().for_each(|&(at, own)| shares[at] = own),
            Completions::Mixture(mixture) => {
                for part in mixture {
                    part.items.iter().for_each(|&item| shares[item] += part.weight);
                }
            }
            _ => self.worst.second_stage.iter().for_each(|&item| shares[item] = 1.0),
        }
        shares
    }
}

/// A context that ends after one of `parts` equal parts of the time that is left.
fn share_of_time(context: &Context, parts: u32) -> Context {
    let left = context.deadline().map(|end| end.saturating_duration_since(Instant::now()));
    context.clone().with_time_limit(left.map_or(Duration::MAX, |left| left / parts))
}

/// A table of `items`, each with its name and a figure from each of `columns`.
///
/// The last column's largest come first. A long table is folded, and a very long one cut short.
fn item_table(case: &Case, items: &[usize], columns: &[(&str, &dyn Fn(usize) -> f64)]) -> Markup {
    let mut items = items.to_vec();
    if let Some((_, weight)) = columns.last() {
        items.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    }
    let held = &items[..items.len().min(HELD_ROWS)];
    let figures = |figure: &dyn Fn(usize) -> f64| {
        text::amounts(&held.iter().map(|&item| figure(item)).collect::<Vec<_>>())
    };
    let cells: Vec<Vec<String>> = columns.iter().map(|(_, figure)| figures(figure)).collect();
    let table = |rows: std::ops::Range<usize>| {
        html! {
            table.items {
                tr { th { "Item" } @for (heading, _) in columns { th { (heading) } } }
                @for row in rows {
                    tr { td { (case.name(held[row])) } @for own in &cells { td { (own[row]) } } }
                }
            }
        }
    };
    let shown = if held.len() > SHOWN_ROWS + 5 { SHOWN_ROWS } else { held.len() };
    html! {
        (table(0..shown))
        @if held.len() > shown {
            details {
                summary { (items.len() - shown) " more" }
                (table(shown..held.len()))
                @if items.len() > held.len() {
                    p.note { "The last " (items.len() - held.len()) " are not listed here." }
                }
            }
        }
    }
}
