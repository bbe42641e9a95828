//! All numbers of one table, which share a decimal mark and a unit.

use rtst_core::check::MAX_NUMBER;

use super::number::{self, Reading};
use super::unit::{Origin, Unit, Units};
use crate::dialect::Decimal;
use crate::error::{Fault, quoted};
use crate::grid::{Cell, Grid, Row};
use crate::names::{folded, words};

const MARKS: [char; 4] = ['.', ',', '．', '，'];

const CURRENCY_WORDS: [&str; 7] =
    ["currency", "ccy", "cur", "währung", "devise", "moneda", "valuta"];

/// Reads the numbers of one table.
pub(super) struct Figures {
    decimal: Decimal,
    /// What showed the decimal mark, if anything did.
    evidence: Option<String>,
    pub(super) units: Units,
    /// The unit of the latest cell that had one, which need not be looked at again.
    latest_unit: String,
    /// Whether the prices are percentages, as interest rates are, once one has been read.
    pub(super) are_rates: Option<bool>,
}

/// Why a cell gave no number.
pub(super) enum Flaw {
    /// The cell is empty, or says that it has no value.
    Missing,
    Negative,
    Bad(String),
}

/// A number that is not negative.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub(super) value: f64,
    pub(super) is_percent: bool,
}

/// Each of `columns` in each of `rows`.
pub(super) fn cells_of<'a>(
    rows: &'a [Row<'a>],
    columns: &'a [usize],
) -> impl Iterator<Item = (Row<'a>, usize)> {
    rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row, column)))
}

impl Figures {
    /// Finds the decimal mark from `cells`, unless it is `given`.
    ///
    /// One cell that fits only one mark decides. With none, a cell like 1,234 is in doubt.
    pub(super) fn new<'a>(
        grid: &Grid,
        cells: impl Iterator<Item = (Row<'a>, usize)>,
        given: Option<Decimal>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let with = |decimal, evidence| {
            let (units, latest_unit) = Default::default();
            Ok(Self { decimal, evidence, units, latest_unit, are_rates: None })
        };
        if let Some(decimal) = given {
            return with(decimal, Some("--decimal".into()));
        }
        // The first doubtful cell with a comma, and the first with a point.
        let mut doubts = [None, None];
        let cells = cells.map(|(row, column)| (row, row.cell(column)));
        for (row, cell) in cells.filter(|(_, cell)| !cell.is_typed && cell.text.contains(MARKS)) {
            let reading = Reading::of(cell);
            if let Some(decimal) = reading.reveals() {
                return with(decimal, Some(format!("{} in {}", quoted(cell.text), row.place())));
            }
            if reading.doubt().is_some() {
                doubts[usize::from(!cell.text.contains(','))].get_or_insert((row, cell));
            }
        }
        if let Some((row, cell)) = doubts[0].or(doubts[1]) {
            warnings.extend(assume_point(grid, row, cell)?);
        }
        with(Decimal::Point, None)
    }

    /// The decimal mark, if it is known and not just assumed.
    pub(super) fn known_decimal(&self) -> Option<Decimal> {
        self.evidence.as_ref().map(|_| self.decimal)
    }

    /// The number in `cell`, if it is one.
    pub(super) fn number(&self, cell: Cell) -> Option<f64> {
        number::plain(cell.text, self.decimal).or_else(|| Reading::of(cell).under(self.decimal))
    }

    /// The number in `cell`, of any sign, and what stands beside it.
    pub(super) fn signed<'a>(&self, cell: Cell<'a>) -> Result<(f64, &'a str), Flaw> {
        let reading = Reading::of(cell);
        let bad = |cause: &str| Err(Flaw::Bad(format!("{} {cause}", quoted(cell.text))));
        match (reading.under(self.decimal), reading.reveals()) {
            (Some(value), _) if value.abs() <= MAX_NUMBER => Ok((value + 0.0, reading.unit)),
            (Some(_), _) => bad(&format!("is beyond the limit of {MAX_NUMBER:e}")),
            (None, Some(_)) => {
                let evidence = self.evidence.as_deref().unwrap_or("the rest of the table");
                bad(&format!("has another decimal mark than {evidence}"))
            }
            _ if number::is_gap(cell.text) => Err(Flaw::Missing),
            _ if cell.text.starts_with('=') => {
                bad("is a formula that was never computed: open the file in a spreadsheet, \
                 recalculate and save it, or write the values in place of the formulas")
            }
            _ => bad("is not a number"),
        }
    }

    /// The amount in `cell`, whose currency must be that of the others.
    #[inline]
    pub(super) fn amount(&mut self, cell: Cell) -> Result<Amount, Flaw> {
        if let Some(value) = number::plain(cell.text, self.decimal) {
            return Ok(Amount { value, is_percent: false });
        }
        let (value, unit) = self.signed(cell)?;
        if !unit.is_empty() && unit != self.latest_unit {
            self.units.agree(&Unit::within(unit), Origin::Cell, cell.text).map_err(Flaw::Bad)?;
            unit.clone_into(&mut self.latest_unit);
        }
        if value < 0.0 {
            Err(Flaw::Negative)
        } else {
            Ok(Amount { value, is_percent: unit == "%" })
        }
    }

    /// The price in `cell`, which is `headed` by a unit. All prices are percentages, or none is.
    #[inline]
    pub(super) fn price(&mut self, cell: Cell, headed: &Unit) -> Result<f64, Flaw> {
        let Amount { value, is_percent } = self.amount(cell)?;
        let is_rate = is_percent || headed.is_percent;
        if value > 0.0 && *self.are_rates.get_or_insert(is_rate) != is_rate {
            let (own, others) = if is_rate { ("a", "are not") } else { ("no", "are") };
            return Err(Flaw::Bad(format!(
                "{} is {own} percentage, but the prices before it {others}: give them all as \
                 amounts of money",
                quoted(cell.text)
            )));
        }
        Ok(value)
    }

    /// Notes the unit that each of `rows` has in a column of currencies, if there is one among
    /// `columns`. It is known by its heading, or by holding nothing else.
    ///
    /// Returns the place of a row that is priced per another unit than the one above it.
    pub(super) fn note_currency_column(
        &mut self,
        header: Option<Row>,
        rows: &[Row],
        columns: impl Iterator<Item = usize>,
    ) -> Result<Option<String>, Fault> {
        let mut other_unit = None;
        for column in columns {
            let heading = header.map_or("", |header| header.text(column));
            let filled = || rows.iter().filter(|row| !number::is_gap(row.text(column)));
            let is_headed = words(heading).split(' ').any(|word| CURRENCY_WORDS.contains(&word))
                && filled().take(100).all(|row| {
                    number::is_words(row.cell(column)) || Unit::exactly(row.text(column)).is_some()
                });
            let is_unit =
                |row: &Row| Unit::exactly(row.text(column)).is_some_and(|u| !u.is_percent);
            if !is_headed && !filled().take(100).all(is_unit) {
                continue;
            }
            let mut latest: Option<&str> = None;
            for row in filled() {
                let (text, before) = (row.text(column), latest.replace(row.text(column)));
                if before == Some(text) {
                    continue;
                }
                let place = format!("{}, column {}", row.place(), quoted(heading));
                let unit = Unit::within(text);
                let is_unknown =
                    |other: &str| Unit::exactly(text).and(Unit::exactly(other)).is_none();
                if let Some(other) = before.filter(|&b| is_unknown(b) && folded(b) != folded(text))
                {
                    let (text, other) = (quoted(text), quoted(other));
                    let cure = "convert all prices to one unit";
                    return Err(Fault::at(
                        place,
                        format!("{text} is another currency than {other}: {cure}"),
                    ));
                }
                self.units.agree(&unit, Origin::Column, text).map_err(|c| Fault::at(&*place, c))?;
                if before.is_some_and(|before| Unit::within(before).per != unit.per) {
                    other_unit.get_or_insert(place);
                }
            }
        }
        Ok(other_unit)
    }
}

/// Accepts a decimal point for a `cell` that has two readings, if the file speaks for that. Where
/// it does so only weakly, there is a warning.
fn assume_point(grid: &Grid, row: Row, cell: Cell) -> Result<Option<String>, Fault> {
    let (reading, text) = (Reading::of(cell), quoted(cell.text));
    let Some((point, comma)) = reading.doubt() else { return Ok(None) };
    let is_english = matches!(reading.unit, "$" | "US$" | "USD" | "£" | "GBP");
    let is_likely = match (grid.delimiter, cell.text.contains(',')) {
        (Some(b',' | b' '), false) if matches!(reading.unit, "" | "%") => return Ok(None),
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
    /// The cause, for the `cell` that has this flaw and should hold a `thing`.
    pub(super) fn cause(self, thing: &str, cell: Cell) -> String {
        let text = quoted(cell.text);
        match self {
            Self::Missing if cell.text.is_empty() => format!("the {thing} is missing"),
            Self::Missing => format!("the {thing} is missing: {text} is not a number"),
            Self::Negative => format!("{text} is negative"),
            Self::Bad(cause) => cause,
        }
    }
}
