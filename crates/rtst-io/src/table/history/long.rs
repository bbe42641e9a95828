//! Histories that name their series down a column: long ones, with a date, a name and a price in
//! each row, those with a column for each date, and plain lists of names and prices.

use std::collections::HashMap;

use super::labels::Labeller;
use super::listing::Listing;
use super::panel::{Panel, Period, Shape};
use super::series::{Series, price_rank};
use crate::dialect::Dialect;
use crate::error::{Fault, quoted, some_of};
use crate::grid::{Grid, PREAMBLE, Row};
use crate::names::folded;
use crate::table::date::{self, Date};
use crate::table::header::is_quantity_heading;
use crate::table::layout::Layout;
use crate::table::number::{is_gap, is_number};
use crate::table::unit::{Unit, without_unit};

pub(super) fn panel<'a>(
    grid: &'a Grid,
    listing: &Listing<'a>,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Panel<'a>, Fault> {
    listing.check(grid, series, warnings)?;
    let mut numeric = listing.numeric_columns();
    let heads_date = |column: &usize| Date::is_possible(listing.heading(*column));
    let is_turned = listing.header.is_some_and(|header| {
        let dates = numeric.iter().filter(|column| heads_date(column)).count();
        dates > 1 || numeric.iter().any(|&column| Date::is_written(header.cell(column)))
    });
    let date = date_column(listing).filter(|_| !is_turned);
    let prices = if is_turned {
        // A date with no prices at all is a gap.
        listing
            .other_columns()
            .filter(|at| numeric.binary_search(at).is_ok() || heads_date(at))
            .collect()
    } else {
        numeric.retain(|&column| Some(column) != date);
        price_columns(listing, numeric, date.is_some(), dialect, warnings)?
    };
    let layout = Layout { grid, header: listing.header, labels: &[], prices: &[] };
    let below = listing.header.filter(|header| header.at() + 1 < listing.rows[0].0.at());
    let below = below.map(|header| grid.row(header.at() + 1));
    let heading = if is_turned { "" } else { listing.heading(prices[0]) };
    let unit = layout.unit(prices[0], Unit::within(heading), below.as_slice());
    let mut units = vec![unit; series.count()];
    for &(row, at) in &listing.rows {
        let name = row.text(listing.key[0]);
        if without_unit(name) != name {
            units[at] = Unit::ending(name).or(units[at].clone());
        }
    }
    let is_spare = |column: &usize| prices.binary_search(column).is_err() && Some(*column) != date;
    let mut spare: Vec<usize> = listing.other_columns().filter(is_spare).collect();
    let (periods, shape) = match date {
        Some(date) => {
            let labeller = Labeller::new(listing.header, listing.rows[0].0, date, &spare);
            spare.retain(|&column| !labeller.uses(column));
            long(listing, series, labeller, prices[0])?
        }
        None => turned(listing, series, &prices)?,
    };
    Ok(Panel { header: listing.header, periods, shape, units, spare })
}

/// The column with a date in most rows, or else the one that is headed so.
fn date_column(listing: &Listing) -> Option<usize> {
    let sample = || listing.rows.iter().take(PREAMBLE);
    let is_dated = |&column: &usize| {
        2 * sample().filter(|(row, _)| Date::is_written(row.cell(column))).count()
            > sample().count()
    };
    let is_headed = |&column: &usize| date::is_heading(listing.heading(column));
    let columns = || listing.other_columns();
    let repeats = listing.rows.len() > listing.named;
    let is_label = |&column: &usize| {
        let label = listing.rows[0].0.cell(column);
        let is_stamp = label.text.len() == 8 && Date::is_possible(label.text);
        let varies = listing
            .rows
            .iter()
            .any(|(row, at)| *at == listing.rows[0].1 && row.text(column) != label.text);
        repeats && varies && (is_stamp || !is_number(label) && !is_gap(label.text))
    };
    (columns().find(|column| is_dated(column) && is_headed(column)))
        .or_else(|| columns().find(is_dated))
        .or_else(|| columns().find(is_headed))
        .or_else(|| columns().find(is_label))
}

/// The one of the `numeric` columns that holds the prices. Without dates, each may be a scenario.
fn price_columns(
    listing: &Listing,
    mut numeric: Vec<usize>,
    is_dated: bool,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Vec<usize>, Fault> {
    let headings = |columns: &[usize]| some_of(columns.iter().map(|&at| listing.heading(at)));
    let all = headings(&numeric);
    if let Some(wanted) = dialect.price_column.as_deref().filter(|_| numeric.len() > 1) {
        let fits = |&column: &usize| {
            let heading = listing.heading(column);
            [heading, without_unit(heading)].map(folded).contains(&folded(wanted))
        };
        let cause = format!("there is no column {} of numbers, only {all}", quoted(wanted));
        return Ok(vec![numeric.into_iter().find(fits).ok_or(Fault::at("--price-column", cause))?]);
    }
    // A program's index has no heading, and it comes first.
    let is_index = |column| column == 0 && ["", "item"].contains(&listing.heading(0));
    let is_other = |&column: &usize| {
        let heading = listing.heading(column);
        is_quantity_heading(heading)
            || date::is_heading(heading)
            || is_index(column) && listing.header.is_some()
    };
    if !numeric.iter().all(is_other) {
        numeric.retain(|column| !is_other(column));
    }
    let rank = |&column: &usize| price_rank(listing.heading(column));
    let best = numeric.iter().filter_map(rank).min();
    let fitting: Vec<usize> = numeric.iter().copied().filter(|at| rank(at) == best).collect();
    match fitting[..] {
        [] => return Err(Fault::whole("no column holds prices")),
        [_] if numeric.len() == 1 => {}
        [_] => warnings.push(format!(
            "the column {} is read as the prices; --price-column picks another",
            headings(&fitting)
        )),
        _ if is_dated => {
            let cause = "it is ambiguous which column holds the prices: give --price-column";
            return Err(Fault::whole(format!("{cause} with one of {}", headings(&fitting))));
        }
        _ => warnings.push(format!(
            "the columns {} have no dates, but each is read as a row of prices; --price-column \
             picks one",
            headings(&fitting)
        )),
    }
    Ok(fitting)
}

type Located<'a> = (Vec<Period<'a>>, Shape<'a>);

fn long<'a>(
    listing: &Listing<'a>,
    series: &Series,
    mut labeller: Labeller<'a>,
    price: usize,
) -> Result<Located<'a>, Fault> {
    let (mut periods, mut first_rows, mut rows) = (Vec::new(), HashMap::new(), HashMap::new());
    for &(row, at) in &listing.rows {
        let label = labeller.label(row);
        if label.is_empty() {
            let cause = "the date is missing: write it in each row";
            return Err(Fault::at(row.place(), cause));
        }
        let first = *first_rows.entry(label.clone()).or_insert_with(|| {
            periods.push(Period { label: label.clone(), row, column: price });
            row.at()
        });
        let earlier: &mut Row = rows.entry((first, at)).or_insert(row);
        if earlier.text(price) != row.text(price) {
            let (name, date, place) = (series.describe(at), quoted(&label), earlier.place());
            let cause = format!("{name} has another price for {date} in {place}: keep one of them");
            return Err(Fault::at(row.place(), cause));
        }
    }
    Ok((periods, Shape::Long { rows, price }))
}

fn turned<'a>(
    listing: &Listing<'a>,
    series: &Series,
    prices: &[usize],
) -> Result<Located<'a>, Fault> {
    let mut rows = vec![None; series.count()];
    for &(row, at) in &listing.rows {
        let earlier: &mut Row = rows[at].get_or_insert(row);
        if prices.iter().any(|&column| earlier.text(column) != row.text(column)) {
            let (name, place) = (series.describe(at), earlier.place());
            let cause = format!("{name} has other prices in {place}: keep one row, or add dates");
            return Err(Fault::at(row.place(), cause));
        }
    }
    let row = listing.header.unwrap_or(listing.rows[0].0);
    let period = |&column: &usize| Period { label: listing.heading(column).into(), row, column };
    Ok((prices.iter().map(period).collect(), Shape::Turned(rows)))
}
