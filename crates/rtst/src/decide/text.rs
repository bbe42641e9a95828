//! Numbers and columns as a person reads them. This is for the program and the Python package, and
//! outside the promise of compatibility.

use unicode_width::UnicodeWidthStr;

/// Text from a file, with no character that a terminal would obey.
pub fn printable(text: &str) -> String {
    let is_bidi = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if c.is_control() || is_bidi(c) { ' ' } else { c }).collect()
}

/// The most decimals worth showing: four digits of the largest value, or else cents, and none where all
/// are large.
pub(super) fn most_decimals(values: &[f64]) -> usize {
    let sizes = || values.iter().map(|value| value.abs()).filter(|&size| size > 0.0);
    match sizes().fold(0.0, f64::max) {
        10_000.0.. if sizes().all(|size| size >= 100.0) => 0,
        largest => (3.0 - largest.log10().floor()).clamp(2.0, 10.0) as usize,
    }
}

/// As many of those as `values` need.
pub(super) fn decimals(values: &[f64]) -> usize {
    let most = most_decimals(values);
    let needed = |value: &f64| {
        let digits = format!("{value:.most$}");
        most.saturating_sub(digits.len() - digits.trim_end_matches('0').len())
    };
    values.iter().map(needed).max().unwrap_or(0)
}

/// Amounts with commas between their thousands, and this many `decimals`.
pub(super) fn amounts_with(values: &[f64], decimals: usize) -> Vec<String> {
    let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    if largest > 0.0 && !(1e-5..1e15).contains(&largest) {
        return values.iter().map(|value| format!("{value:.5e}")).collect();
    }
    let grouped = |value: &f64| {
        let mut digits = format!("{:.decimals$}", value.abs());
        let is_negative = *value < 0.0 && digits.bytes().any(|digit| digit > b'0');
        let units = digits.find('.').unwrap_or(digits.len());
        (1..units).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
        if is_negative { format!("-{digits}") } else { digits }
    };
    values.iter().map(grouped).collect()
}

/// Amounts with a common number of decimals, none of them idle.
pub(super) fn amounts(values: &[f64]) -> Vec<String> {
    amounts_with(values, decimals(values))
}

/// One amount, such as `12,345.6`.
pub fn amount(value: f64) -> String {
    amounts(&[value]).concat()
}

pub(super) fn whole(count: usize) -> String {
    amount(count as f64)
}

/// `1 item`, `2 items`.
pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", whole(count), if count == 1 { "" } else { "s" })
}

/// A share as a whole percentage, with decimals only where it would look like none or all.
pub(super) fn percent(share: f64) -> String {
    let is_edge = |shown: &String| [0.0, 100.0].contains(&shown.parse().unwrap_or(0.0));
    let mut shown = (0..4).map(|decimals| format!("{:.decimals$}", 100.0 * share + 0.0));
    shown.find(|shown| !is_edge(shown)).unwrap_or_else(|| format!("{:.0}", 100.0 * share + 0.0))
        + "%"
}

/// A relative gap as a percentage, never rounded down to look closed.
pub(super) fn gap(gap: f64) -> String {
    match 100.0 * gap {
        _ if gap <= rtst_core::tolerance::EVALUATION => "0%".into(),
        percent @ ..0.1 => format!("{:.4}%", percent.max(1e-4)),
        percent => format!("{percent:.2}%"),
    }
}

/// How `other` compares with `base`, such as `12.5% more`.
pub(super) fn relative(other: f64, base: f64) -> String {
    let percent = 100.0 * (other - base) / base.abs();
    match percent.abs() {
        _ if (other - base).abs() <= rtst_core::tolerance::VALUE * base.abs() => "the same".into(),
        ..0.05 => "about the same".into(),
        size if size.is_infinite() => "more".into(),
        size => format!("{size:.1}% {}", if percent > 0.0 { "more" } else { "less" }),
    }
}

pub(super) fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `text` in lines of at most 80 characters, as far as its words allow.
pub(super) fn paragraph(text: &str) -> String {
    let mut lines = vec![String::new()];
    for word in printable(text).split(' ') {
        match lines.last_mut().filter(|line| line.is_empty() || line.width() + word.width() < 80) {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines.join("\n") + "\n"
}

/// Rows as indented columns. `layout` has an `l` or `r` for each column's alignment.
pub(super) fn columns(layout: &str, rows: &[Vec<String>]) -> String {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_share_their_decimals_and_drop_needless_ones() {
        assert_eq!(amounts(&[12.0, 9.5, 100.0]), ["12.0", "9.5", "100.0"]);
        assert_eq!(amounts(&[1200.0, 0.0, -123_456.0]), ["1,200", "0", "-123,456"]);
        assert_eq!(amounts(&[20_000.0, 0.25]), ["20,000.00", "0.25"]);
        assert_eq!(amounts(&[-1e-9, 999.999]), ["0", "1,000"]);
        assert_eq!(amount(3.418_500_01), "3.419");
        assert_eq!(amount(1_234_567.891), "1,234,568");
        assert_eq!(amount(2.5e-9), "2.50000e-9");
    }

    #[test]
    fn an_open_gap_is_never_shown_as_zero_nor_a_part_as_all() {
        assert_eq!([0.0, 1e-8, 0.1].map(gap), ["0%", "0.0001%", "10.00%"]);
        assert_eq!(
            [0.0, 0.002, 0.952, 0.999, 1.0].map(percent),
            ["0%", "0.2%", "95%", "99.9%", "100%"]
        );
    }

    #[test]
    fn columns_line_up_wide_characters_and_disarm_escapes() {
        let rows = [vec!["東京".into(), "1".into()], vec!["a\u{1b}b".into(), "20".into()]];
        assert_eq!(columns("lr", &rows), "  東京   1\n  a b   20\n");
    }
}
