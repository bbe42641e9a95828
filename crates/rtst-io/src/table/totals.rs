//! Rows that sum up others, told by their label and their figures together.

use super::Totals;
use super::figures::Figures;
use super::grid::Row;
use super::layout::Layout;
use crate::error::{Fault, quoted};
use crate::names::folded;

const SUMS: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sub-total",
    "sum",
    "summe",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "totaal",
    "totale",
    "totalt",
    "total général",
    "total general",
    "somme",
    "suma",
    "summa",
    "razem",
    "итого",
    "всего",
    "合计",
    "合計",
    "합계",
];
const STATISTICS: &[&str] =
    &["average", "avg", "mean", "median", "min", "max", "minimum", "maximum", "mittelwert"];

/// How far a total may lie from its sum, if the figures were rounded for display.
const ROUNDING: f64 = 1e-3;

impl Layout<'_> {
    /// Takes rows of totals out of `rows`. A row whose label and figures disagree is an error.
    pub(super) fn drop_totals(
        &self,
        rows: &mut Vec<Row>,
        figures: &Figures,
        choice: Option<Totals>,
        warnings: &mut Vec<String>,
    ) -> Result<(), Fault> {
        if choice == Some(Totals::Keep) {
            return Ok(());
        }
        let (mut kept, mut section, mut dropped) = (0, 0, Vec::new());
        for at in 0..rows.len() {
            let (row, is_last) = (rows[at], at + 1 == rows.len());
            let adds_up = || {
                self.adds_up(row, &rows[section..kept], figures)
                    || (is_last && self.adds_up(row, &rows[..kept], figures))
            };
            let is_total = match self.label(row) {
                Some((label, is_sum)) => {
                    let is_sure = choice.is_some()
                        || adds_up()
                        || (is_sum && self.exceeds(row, &rows[section..kept], is_last, figures));
                    if !is_sure {
                        let cause = format!(
                            "it is ambiguous whether {} sums up other rows: give --totals skip \
                             to leave it out, or --totals keep to read it",
                            quoted(label)
                        );
                        return Err(Fault::at(row.place(), cause));
                    }
                    true
                }
                None if is_last && kept > 1 && adds_up() => {
                    let is_bare = |row: Row| self.labels.iter().all(|&at| row.text(at).is_empty());
                    let is_sure = choice.is_some() || (is_bare(row) && !is_bare(rows[0]));
                    if !is_sure && (kept > 2 || self.prices.len() > 1) {
                        warnings.push(format!(
                            "{} is the sum of the rows above, but is read like them; if it is \
                             their total, give --totals skip",
                            row.place()
                        ));
                    }
                    is_sure
                }
                None => false,
            };
            if is_total {
                dropped.push(row);
                section = kept;
            } else {
                rows[kept] = row;
                kept += 1;
            }
        }
        rows.truncate(kept);
        if let Some(first) = dropped.first() {
            let more = if dropped.len() > 1 {
                format!(", like {} more", dropped.len() - 1)
            } else {
                String::new()
            };
            warnings.push(format!("{} is taken for a total and left out{more}", first.place()));
        }
        Ok(())
    }

    /// The row's label if it is that of a summary, and whether it is that of a sum.
    fn label(&self, row: Row<'_>) -> Option<(&'static str, bool)> {
        let labels =
            self.labels.iter().map(|&column| row.text(column)).chain(row.entries().take(1));
        let is_word = |text: &&str| text.len() < 20 && !text.contains(|c: char| c.is_ascii_digit());
        labels.filter(is_word).find_map(|text| {
            let word = folded(text.trim_end_matches(':'));
            let among = |words: &[&'static str]| words.iter().copied().find(|known| *known == word);
            among(SUMS).map(|sum| (sum, true)).or_else(|| Some((among(STATISTICS)?, false)))
        })
    }

    /// Each figure of `row`, with the figures `above` it.
    fn columns<'b>(
        &'b self,
        row: Row<'b>,
        above: &'b [Row],
        figures: &'b Figures,
    ) -> impl Iterator<Item = (f64, impl Iterator<Item = f64>)> {
        self.prices.iter().filter_map(move |&column| {
            let parts = above.iter().filter_map(move |part| figures.number(part.cell(column)));
            Some((figures.number(row.cell(column))?, parts))
        })
    }

    /// Whether `row` has a figure above zero, and each is the sum of those `above`.
    fn adds_up(&self, row: Row, above: &[Row], figures: &Figures) -> bool {
        self.columns(row, above, figures).any(|(total, _)| total > 0.0)
            && (self.columns(row, above, figures))
                .all(|(total, parts)| (parts.sum::<f64>() - total).abs() <= ROUNDING * total)
    }

    /// Whether `row` has no figures, or comes last and is too large to be one of those `above`.
    fn exceeds(&self, row: Row, above: &[Row], is_last: bool, figures: &Figures) -> bool {
        let mut columns = self.columns(row, above, figures);
        columns.all(|(total, parts)| {
            let (sum, most) = parts.fold((0.0, 0.0), |(sum, most), p| (sum + p, p.max(most)));
            is_last && above.len() > 1 && total >= f64::midpoint(sum, most)
        })
    }
}
