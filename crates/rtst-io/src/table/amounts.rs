//! The amounts of limits: one number, or a table that has one for each value of a column.

use super::figures::Figures;
use super::history::{Listing, Series};
use super::load;
use super::number::Reading;
use crate::Source;
use crate::dialect::{Decimal, Dialect, Search};
use crate::error::{Fault, some_of};
use crate::grid::Cell;
use crate::names::words;

/// The number `text`, as typed in a flag. A point is its decimal mark unless `decimal` says not.
pub(crate) fn read_amount(text: &str, decimal: Option<Decimal>) -> Option<f64> {
    let text = text.replace('_', "");
    let reading = Some(Reading::of(Cell::of(&text))).filter(|reading| reading.unit != "%")?;
    reading.under(reading.reveals().or(decimal).unwrap_or(Decimal::Point))
}

/// The number that `source` has for each of `names`. Of several columns of numbers, that one is
/// read whose heading has the most of the words in `hints`.
pub(crate) fn read_amounts(
    source: Source,
    names: &[String],
    hints: &str,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, Fault> {
    let mut series = Series::new(Some(names), names.len());
    series.noun = "group";
    let is_heading = &|cell: &str| series.find(cell).is_some();
    let search = Search { is_heading, may_be_turned: false, sheet: None, sheet_flag: None };
    let grid = load::cells(source, dialect, &search, warnings)?;
    let listing = Listing::find(&grid, &series).ok_or_else(|| {
        Fault::whole(format!("there must be a row with a name and a number for {}", some_of(names)))
    })?;
    listing.check(&grid, &series, warnings)?;
    let (numeric, hints) = (listing.numeric_columns(), words(hints));
    let fit = |&column: &usize| match words(listing.heading(column)) {
        heading if heading.is_empty() => 0,
        heading => {
            1 + heading.split(' ').filter(|&word| hints.split(' ').any(|h| h == word)).count()
        }
    };
    let best = numeric.iter().map(fit).max();
    let fitting: Vec<usize> = numeric.iter().copied().filter(|at| Some(fit(at)) == best).collect();
    let &[column] = &fitting[..] else {
        let headings = some_of(fitting.iter().map(|&column| listing.heading(column)));
        let given = if fitting.is_empty() { "none".into() } else { headings };
        return Err(Fault::whole(format!(
            "there must be one column of numbers, but there are {given}"
        )));
    };
    let cells = listing.rows.iter().map(|&(row, _)| (row, column));
    let figures = Figures::new(&grid, cells, dialect.decimal, warnings)?;
    let mut amounts = vec![None; names.len()];
    for &(row, at) in &listing.rows {
        let (cell, fault) = (row.cell(column), |cause| Fault::at(row.place_of(&names[at]), cause));
        let (amount, unit) =
            figures.signed(cell).map_err(|flaw| fault(flaw.cause("amount", cell)))?;
        if unit == "%" || listing.heading(column).contains('%') {
            return Err(fault("a percentage is no amount: give the amount itself".into()));
        }
        if amounts[at].replace(amount).is_some_and(|earlier| earlier != amount) {
            return Err(fault("an earlier row has another amount: keep one of them".into()));
        }
    }
    Ok(amounts.into_iter().flatten().collect())
}
