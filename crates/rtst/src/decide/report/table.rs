//! Tables that fit a phone: a first column that wraps, and a few of figures that do not.

use maud::{Markup, html};

use crate::decide::text;

/// The rows of a table that are shown at once, and those that the page holds.
const SHOWN_ROWS: usize = 10;
const HELD_ROWS: usize = 1000;

/// A heading with its cells.
pub(super) type Column = (String, Vec<String>);

/// The `entries` that a page holds: those of the largest `weight`, and in that order.
pub(super) fn heaviest(entries: &[usize], weight: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut entries = entries.to_vec();
    entries.sort_by(|&a, &b| weight(b).abs().total_cmp(&weight(a).abs()));
    entries.truncate(HELD_ROWS);
    entries
}

/// A table of `columns`, which list some or all of `entries` things. A long one is folded.
pub(super) fn folded(columns: &[Column], entries: usize) -> Markup {
    let cell = |row: usize, column: usize| html! { (columns[column].1[row]) };
    let headings = Vec::from_iter(columns.iter().map(|column| &*column.0));
    folded_with(&headings, (columns[0].1.len(), entries), cell)
}

/// As [`folded`], with any `cell` at each row and column.
pub(super) fn folded_with(
    headings: &[&str],
    (held, entries): (usize, usize),
    cell: impl Fn(usize, usize) -> Markup,
) -> Markup {
    let table = |rows: std::ops::Range<usize>| {
        html! {
            div.wide { table {
                tr { @for heading in headings { th { (heading) } } }
                @for row in rows { tr { @for at in 0..headings.len() { td { (cell(row, at)) } } } }
            } }
        }
    };
    let held = held.min(HELD_ROWS);
    let shown = if held > 2 * SHOWN_ROWS { SHOWN_ROWS } else { held };
    html! {
        (table(0..shown))
        @if held > shown {
            details {
                summary { (text::whole(entries - shown)) " more" }
                (table(shown..held))
                @if entries > held { p.note { "The last " (text::whole(entries - held)) " are not listed here." } }
            }
        }
    }
}

/// A bar that fills this `share` of its track.
pub(super) fn bar(class: &str, share: f64) -> Markup {
    let share = if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 };
    html! { div.track { div class=(class) style=(format!("width: {:.1}%", 100.0 * share)) {} } }
}
