//! Rows that sum up others, told by their label and their figures together.

use std::collections::HashMap;

use super::figures::Figures;
use super::layout::Layout;
use crate::dialect::Totals;
use crate::error::{Fault, quoted};
use crate::grid::Row;
use crate::names::words;

const SUMS: &str = "total totals subtotal sub-total sum summe gesamt gesamtsumme gesamtergebnis \
                    zwischensumme totaal totale totalt somme suma summa razem итого всего 合计 合計 합계";
const MEANS: &str = "average avg mean mittelwert durchschnitt moyenne promedio";
const OTHER_STATISTICS: &str = "median min max minimum maximum stdev stddev variance count";

/// Words that label no row of past prices, although an item may be called so.
const NO_PRICES: &str = "std sd deviation volatility percentile quantile quartile range change \
                         volume volumes quantity weight weights code codes id ytd";

/// How far a total may lie from its sum, if the figures were rounded for display.
const ROUNDING: f64 = 1e-3;

/// How many of a table's last rows may be means.
const FOOT: usize = 10;

/// What a row's label says of it.
#[derive(Clone, Copy, PartialEq)]
enum Label {
    Sum,
    /// A sum among other words, as in `Grand total`, but also in `Total Oil`.
    MaybeSum,
    Mean,
    Statistic,
}

enum Verdict<'a> {
    Data,
    /// Data, although it has the figures of a total.
    Suspect,
    Summary,
    /// Labelled as a summary, which its figures do not bear out.
    Ambiguous(&'a str),
}

/// Judges rows one after another.
struct Judge<'a> {
    layout: &'a Layout<'a>,
    figures: &'a Figures,
    words: HashMap<&'static str, Label>,
    is_told_to_skip: bool,
}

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
        let judge = Judge::new(self, figures, choice.is_some());
        let (mut kept, mut section, mut dropped) = (0, 0, Vec::new());
        for at in 0..rows.len() {
            let row = rows[at];
            match judge.verdict(row, &rows[..kept], section, rows.len() - at - 1) {
                Verdict::Ambiguous(label) => return Err(ambiguous(row.place(), label)),
                Verdict::Summary => {
                    dropped.push(row);
                    section = kept;
                    continue;
                }
                Verdict::Suspect => warnings.push(format!(
                    "{} is the sum of the rows above, but is read like them; if it is their \
                     total, give --totals skip",
                    row.place()
                )),
                Verdict::Data => {}
            }
            rows[kept] = row;
            kept += 1;
        }
        rows.truncate(kept);
        if let Some((first, others)) = dropped.split_first() {
            let more = others.first().map(|_| format!(", like {} more", others.len()));
            let (place, more) = (first.place(), more.unwrap_or_default());
            warnings.push(format!("{place} is taken for a total and left out{more}"));
        }
        Ok(())
    }
}

/// Whether `label` says that its row of a history holds something other than prices.
pub(super) fn is_statistic(label: &str) -> bool {
    let known =
        || [SUMS, MEANS, OTHER_STATISTICS, NO_PRICES].into_iter().flat_map(|l| l.split(' '));
    words(label).split(' ').any(|word| known().any(|known| known == word))
}

/// The fault of a row at `place` whose `label` may or may not mean that it holds no data.
pub(super) fn ambiguous(place: String, label: &str) -> Fault {
    let cause = format!(
        "it is ambiguous whether {} sums up other rows: give --totals skip to leave it out, or \
         --totals keep to read it",
        quoted(label)
    );
    Fault::at(place, cause)
}

impl<'a> Judge<'a> {
    fn new(layout: &'a Layout, figures: &'a Figures, is_told_to_skip: bool) -> Self {
        let lists =
            [(SUMS, Label::Sum), (MEANS, Label::Mean), (OTHER_STATISTICS, Label::Statistic)];
        let words =
            lists.iter().flat_map(|&(list, label)| list.split(' ').map(move |w| (w, label)));
        Self { layout, figures, words: words.collect(), is_told_to_skip }
    }

    /// Judges `row`, which has the data `above` it and `below` more rows under it. The rows since
    /// the last total start at `section`.
    fn verdict<'r>(
        &self,
        row: Row<'r>,
        above: &[Row],
        section: usize,
        below: usize,
    ) -> Verdict<'r> {
        let adds_up = || self.adds_up(row, &above[section..]) || self.adds_up(row, above);
        let Some((text, label)) = self.label(row) else {
            let is_sum = below == 0 && above.len() > 1 && adds_up();
            return if is_sum { self.unlabelled_sum(row, above) } else { Verdict::Data };
        };
        let is_borne_out = match label {
            Label::Sum => adds_up() || self.exceeds(row, &above[section..], below == 0),
            Label::MaybeSum => above.len() > 1 && adds_up(),
            Label::Mean => below < FOOT && self.averages(row, above),
            Label::Statistic => false,
        };
        match label {
            _ if is_borne_out => Verdict::Summary,
            Label::MaybeSum if below > 0 || !self.exceeds(row, above, true) => Verdict::Data,
            _ if self.is_told_to_skip => Verdict::Summary,
            _ => Verdict::Ambiguous(text),
        }
    }

    /// Judges a last row that is the sum of those `above`, and does not say so.
    fn unlabelled_sum(&self, row: Row, above: &[Row]) -> Verdict<'static> {
        let is_bare = |row: Row| self.layout.labels.iter().all(|&at| row.text(at).is_empty());
        if self.is_told_to_skip || (is_bare(row) && !is_bare(above[0])) {
            Verdict::Summary
        } else if above.len() > 2 || self.layout.prices.len() > 1 {
            Verdict::Suspect
        } else {
            Verdict::Data
        }
    }

    /// The cell that labels `row` as a summary, if any does.
    fn label<'r>(&self, row: Row<'r>) -> Option<(&'r str, Label)> {
        let texts = self.layout.labels.iter().map(|&at| row.text(at)).chain(row.entries().take(1));
        let find = |word: &str| {
            let word = word.trim_end_matches(':');
            let is_word = word.len() < 16 && word.ends_with(char::is_alphabetic);
            is_word.then(|| self.words.get(&*word.to_lowercase()).copied()).flatten()
        };
        let of = |text: &'r str| match text.split_once(' ').zip(text.rsplit_once(' ')) {
            None => Some((text, find(text)?)),
            Some((("Std" | "Std." | "std" | "St." | "Standard", _), (_, last)))
                if last.to_lowercase().starts_with("dev") =>
            {
                Some((text, Label::Statistic))
            }
            Some(((first, _), (_, last))) => [first, last]
                .map(find)
                .contains(&Some(Label::Sum))
                .then_some((text, Label::MaybeSum)),
        };
        texts.filter_map(of).min_by_key(|&(_, label)| label == Label::MaybeSum)
    }

    /// Each figure of `row`, with the figures `above` it.
    fn columns<'b>(
        &'b self,
        row: Row<'b>,
        above: &'b [Row],
    ) -> impl Iterator<Item = (f64, impl Iterator<Item = f64>)> {
        self.layout.prices.iter().filter_map(move |&column| {
            let parts = above.iter().filter_map(move |part| self.figures.number(part.cell(column)));
            Some((self.figures.number(row.cell(column))?, parts))
        })
    }

    /// Whether `row` has a figure above zero, and each is the sum of those `above`.
    fn adds_up(&self, row: Row, above: &[Row]) -> bool {
        self.columns(row, above).any(|(total, _)| total > 0.0)
            && self.columns(row, above).all(|(total, mut parts)| {
                let slack = ROUNDING * total;
                let left = parts.try_fold(total, |left, p| Some(left - p).filter(|&l| l >= -slack));
                left.is_some_and(|left| left <= slack)
            })
    }

    /// Whether each figure of `row` is the mean of those `above`, give or take rounding.
    fn averages(&self, row: Row, above: &[Row]) -> bool {
        self.columns(row, above).all(|(mean, parts)| {
            (parts.sum::<f64>() / above.len() as f64 - mean).abs() <= 10.0 * ROUNDING * mean
        })
    }

    /// Whether `row` has no figures, or comes last and is too large to be one of those `above`.
    fn exceeds(&self, row: Row, above: &[Row], is_last: bool) -> bool {
        self.columns(row, above).all(|(total, parts)| {
            let (sum, most) = parts.fold((0.0, 0.0), |(sum, most), p| (sum + p, p.max(most)));
            is_last && above.len() > 1 && total >= f64::midpoint(sum, most)
        })
    }
}
