//! All numbers of one table, which share a decimal mark and a currency.

use super::grid::{Cell, Row};
use super::number::{self, Reading};
use super::{Decimal, Grid};
use crate::error::{Fault, quoted};

const MARKS: [char; 4] = ['.', ',', '．', '，'];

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
    /// One cell that fits only one mark decides. With none, a cell like 1,234 is in doubt.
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
        // The first doubtful cell with a comma, and the first with a point.
        let mut doubts = [None, None];
        for row in rows {
            let cells = columns.iter().map(|&column| row.cell(column));
            for cell in cells.filter(|cell| !cell.is_typed && cell.text.contains(MARKS)) {
                let reading = Reading::of(cell);
                if let Some(decimal) = reading.reveals() {
                    return with(decimal, format!("{} in {}", quoted(cell.text), row.place()));
                }
                if reading.doubt().is_some() {
                    doubts[usize::from(!cell.text.contains(','))].get_or_insert((row, cell));
                }
            }
        }
        if let Some((row, cell)) = doubts[0].or(doubts[1]) {
            warnings.extend(assume_point(grid, row, cell)?);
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

/// Accepts a decimal point for a `cell` that has two readings, if the file speaks for that. Where
/// it does so only weakly, there is a warning.
fn assume_point(grid: &Grid, row: Row, cell: Cell) -> Result<Option<String>, Fault> {
    let (reading, text) = (Reading::of(cell), quoted(cell.text));
    let Some((point, comma)) = reading.doubt() else { return Ok(None) };
    let is_english = matches!(reading.currency.map(code), Some("USD" | "GBP"));
    let is_likely = match (grid.delimiter, cell.text.contains(',')) {
        (Some(b','), false) if reading.currency.is_none() => return Ok(None),
        (Some(b','), _) | (Some(b'\t'), false) => true,
        (_, has_comma) => has_comma && is_english,
    };
    let otherwise = format!("if it means {comma}, give --decimal comma");
    if is_likely {
        return Ok(Some(format!("{}: {text} is read as {point}; {otherwise}", row.place())));
    }
    let cause =
        format!("{text} is ambiguous: if it means {point}, give --decimal point; {otherwise}");
    Err(Fault::at(row.place(), cause))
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
    marks.iter().any(|mark| text.eq_ignore_ascii_case(mark)) || number::is_dashed_out(text)
}

fn code(currency: &str) -> &str {
    match currency {
        "$" | "US$" => "USD",
        "€" => "EUR",
        "£" => "GBP",
        other => other,
    }
}
