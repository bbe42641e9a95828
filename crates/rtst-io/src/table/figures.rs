//! All numbers of one table, which share a decimal mark and a currency.

use super::grid::{Cell, Row};
use super::number::{self, Reading};
use super::{Decimal, Grid};
use crate::error::{Fault, quoted};

/// Reads the prices of one table.
pub(super) struct Figures {
    decimal: Decimal,
    /// What showed the decimal mark.
    evidence: String,
    currency: Option<&'static str>,
}

/// Why a cell gave no price.
pub(super) enum Flaw {
    /// The cell is empty, or says that it has no value.
    Missing,
    Bad(String),
}

impl Figures {
    /// Finds the decimal mark from the `columns` of `rows`, unless it is `given`.
    ///
    /// One cell that fits only one mark decides. With none, a cell like 1,234 is in doubt. Commas
    /// or tabs between cells then suggest a decimal point; otherwise the user must say.
    pub(super) fn new<'a>(
        grid: &Grid,
        rows: impl Iterator<Item = Row<'a>>,
        columns: &[usize],
        given: Option<Decimal>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let with = |decimal, evidence| Ok(Self { decimal, evidence, currency: None });
        if let Some(decimal) = given {
            return with(decimal, "--decimal".into());
        }
        let mut doubtful: Option<(Row, Cell, (f64, f64))> = None;
        for row in rows {
            let cells = columns.iter().map(|&column| row.cell(column));
            for cell in cells.filter(|cell| !cell.is_typed && cell.text.contains(['.', ','])) {
                let reading = Reading::of(cell);
                if let Some(decimal) = reading.reveals() {
                    return with(decimal, format!("{} in {}", quoted(cell.text), row.place()));
                }
                let is_telling = |(_, held, _): (_, Cell, _)| held.text.contains(',');
                if !doubtful.is_some_and(is_telling)
                    && (doubtful.is_none() || cell.text.contains(','))
                {
                    doubtful = reading.doubt().map(|values| (row, cell, values)).or(doubtful);
                }
            }
        }
        if let Some((row, cell, (point, comma))) = doubtful {
            let text = quoted(cell.text);
            match (grid.delimiter, cell.text.contains(',')) {
                (Some(b','), false) => {}
                (Some(b','), true) | (Some(b'\t'), false) => warnings.push(format!(
                    "{}: {text} is read as {point}; if it means {comma}, give --decimal comma",
                    row.place()
                )),
                _ => {
                    let cause = format!(
                        "{text} is ambiguous: give --decimal point if it means {point}, \
                         or --decimal comma if it means {comma}"
                    );
                    return Err(Fault::at(row.place(), cause));
                }
            }
        }
        with(Decimal::Point, "the rest of the table".into())
    }

    /// The number in `cell`, if it is one.
    pub(super) fn number(&self, cell: Cell) -> Option<f64> {
        number::plain(cell.text, self.decimal).or_else(|| Reading::of(cell).under(self.decimal))
    }

    /// The price in `cell`.
    #[inline]
    pub(super) fn price(&mut self, cell: Cell) -> Result<f64, Flaw> {
        number::plain(cell.text, self.decimal).map_or_else(|| self.dressed_price(cell), Ok)
    }

    fn dressed_price(&mut self, cell: Cell) -> Result<f64, Flaw> {
        let reading = Reading::of(cell);
        let bad = |cause: &str| Err(Flaw::Bad(format!("{} {cause}", quoted(cell.text))));
        let Some(price) = reading.under(self.decimal) else {
            return match reading.reveals() {
                Some(_) => bad(&format!("has another decimal mark than {}", self.evidence)),
                None if says_missing(cell.text) => Err(Flaw::Missing),
                None => bad("is not a number"),
            };
        };
        if let Some(own) = reading.currency {
            let first = *self.currency.get_or_insert(own);
            if code(first) != code(own) {
                return bad(&format!(
                    "is in another currency than the prices in {first} before it"
                ));
            }
        }
        if price < 0.0 {
            return bad("is negative");
        }
        if price > rtst_core::check::MAX_NUMBER {
            return bad(&format!("is beyond the limit of {:e}", rtst_core::check::MAX_NUMBER));
        }
        Ok(price + 0.0)
    }
}

impl Flaw {
    /// The cause, for the cell that has this flaw.
    pub(super) fn cause(self, cell: Cell) -> String {
        match self {
            Self::Missing if cell.text.is_empty() => "the price is missing".into(),
            Self::Missing => format!("the price is missing: {} is not a number", quoted(cell.text)),
            Self::Bad(cause) => cause,
        }
    }
}

pub(super) fn says_missing(text: &str) -> bool {
    let marks = ["", "-", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"];
    marks.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

fn code(currency: &str) -> &str {
    match currency {
        "$" | "US$" => "USD",
        "€" => "EUR",
        "£" => "GBP",
        other => other,
    }
}
