//! Numbers, names and columns as a person reads them.

use rtst::io::Document;
use unicode_width::UnicodeWidthStr;

/// The most items that a table lists.
const MOST_ROWS: usize = 30;

/// Text from a file, with no character that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    let is_bidi = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if c.is_control() || is_bidi(c) { ' ' } else { c }).collect()
}

/// Amounts with a common number of decimals: enough for six digits of the largest, and for cents.
pub(crate) fn amounts(values: &[f64]) -> Vec<String> {
    let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    if largest > 0.0 && !(1e-5..1e15).contains(&largest) {
        return values.iter().map(|value| format!("{value:.5e}")).collect();
    }
    let most = (5.0 - largest.log10().floor()).clamp(2.0, 10.0) as usize;
    let needed = |value: &f64| {
        let digits = format!("{value:.most$}");
        most - (digits.len() - digits.trim_end_matches('0').len())
    };
    let decimals = values.iter().map(needed).max().unwrap_or(0);
    values.iter().map(|value| format!("{:.decimals$}", value + 0.0)).collect()
}

pub(crate) fn amount(value: f64) -> String {
    amounts(&[value]).concat()
}

/// Whether only rounding parts a value from its bound.
pub(crate) fn is_closed(value: f64, bound: f64) -> bool {
    value - bound <= rtst::tolerance::EVALUATION * value.abs()
}

/// The gap between a value and its bound as a percentage, never rounded down to look closed.
pub(crate) fn gap(value: f64, bound: f64) -> String {
    match 100.0 * (value - bound) / value {
        _ if is_closed(value, bound) => "0%".into(),
        percent @ ..0.1 => format!("{:.4}%", percent.max(1e-4)),
        percent => format!("{percent:.2}%"),
    }
}

/// How `other` compares with `base`, such as `12.5% more`.
pub(crate) fn relative(other: f64, base: f64) -> String {
    let percent = 100.0 * (other - base) / base;
    match percent.abs() {
        _ if (other - base).abs() <= rtst::tolerance::VALUE * base => "the same".into(),
        ..0.05 => "about the same".into(),
        size if size.is_infinite() => "more".into(),
        size => format!("{size:.1}% {}", if percent > 0.0 { "more" } else { "less" }),
    }
}

/// `1 item`, `2 items`.
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// An item's name, or else `item 3`.
pub(crate) fn name(document: &Document, item: usize) -> String {
    document
        .instance
        .names()
        .map_or_else(|| format!("item {item}"), |names| printable(&names[item]))
}

/// What to call the plan that buys only what is committed.
pub(crate) fn all_later(document: &Document) -> &'static str {
    if document.instance.buy_now().is_empty() { "Everything later" } else { "All else later" }
}

/// Rows as indented columns. `layout` has an `l` or `r` for each column's alignment.
pub(crate) fn columns(layout: &str, rows: &[Vec<String>]) -> String {
    let cell = |row: &[String], at: usize| row.get(at).map_or(String::new(), |c| printable(c));
    let width = |at| rows.iter().map(|row| cell(row, at).width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..layout.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded = layout.chars().zip(&widths).enumerate().map(|(at, (side, width))| {
            let cell = cell(row, at);
            let padding = " ".repeat(width - cell.width());
            if side == 'l' { format!("  {cell}{padding}") } else { format!("  {padding}{cell}") }
        });
        format!("{}\n", padded.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

/// The first few of `items` with their `prices`.
pub(crate) fn price_list(document: &Document, items: &[usize], prices: &[f64]) -> String {
    let shown = &items[..items.len().min(MOST_ROWS)];
    let prices = amounts(&shown.iter().map(|&item| prices[item]).collect::<Vec<_>>());
    let rows: Vec<_> =
        shown.iter().zip(prices).map(|(&item, at)| vec![name(document, item), at]).collect();
    let mut list = columns("lr", &rows);
    if items.len() > shown.len() {
        list += &format!("  and {} more; -o FILE.csv lists them all\n", items.len() - shown.len());
    }
    list
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_share_their_decimals_and_drop_needless_zeros() {
        assert_eq!(amounts(&[12.0, 9.5, 100.0]), ["12.0", "9.5", "100.0"]);
        assert_eq!(amounts(&[1200.0, 0.0]), ["1200", "0"]);
        assert_eq!(amount(34.185_000_01), "34.185");
        assert_eq!(amount(1_234_567.891), "1234567.89");
        assert_eq!(amount(2.5e-9), "2.50000e-9");
    }

    #[test]
    fn an_open_gap_is_never_shown_as_zero() {
        assert_eq!(gap(10.0, 10.0), "0%");
        assert_eq!(gap(0.0, 0.0), "0%");
        assert_eq!(gap(10.0, 9.999_999_9), "0.0001%");
        assert_eq!(gap(10.0, 9.0), "10.00%");
    }

    #[test]
    fn columns_line_up_wide_characters_and_disarm_escapes() {
        let rows = [vec!["東京".into(), "1".into()], vec!["a\u{1b}b".into(), "20".into()]];
        assert_eq!(columns("lr", &rows), "  東京   1\n  a b   20\n");
    }
}
