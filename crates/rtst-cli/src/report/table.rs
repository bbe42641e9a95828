//! Items with their figures.

use maud::{Markup, html};

use super::case::Case;
use crate::text;

/// The rows of a table that are shown at once, and those that the page holds.
const SHOWN_ROWS: usize = 15;
const HELD_ROWS: usize = 1000;

/// A table of `items`, each with its name and a figure from each of `columns`.
///
/// The last column's largest come first. A long table is folded, and a very long one cut short.
pub(super) fn item_table(
    case: &Case,
    items: &[usize],
    columns: &[(&str, &dyn Fn(usize) -> f64)],
) -> Markup {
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
