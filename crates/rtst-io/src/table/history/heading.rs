//! Whether a wide history has a header, and its columns where it has none.

use super::by_name::{Columns, by_name, holds_prices};
use super::series::Series;
use crate::dialect::Dialect;
use crate::error::Fault;
use crate::grid::{Grid, Row};
use crate::table::date::{self, Date};
use crate::table::number::is_number;

/// Finds the header by the names in it, or else matches the columns by position.
pub(super) fn locate<'a>(
    grid: &'a Grid,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Columns<'a>, Fault> {
    let count = series.count();
    let is_no_title = |row: &Row| row.width() >= count || holds_prices(*row);
    let wide = grid.rows(0).find(is_no_title).map_or(0, Row::at);
    let (best, headings) = grid.likeliest_header(&|cell| series.find(cell).is_some());
    let by_name = |at, warnings: &mut _| by_name(grid, grid.row(at), series, dialect, warnings);
    // In a frame, a row of numbers is a header only if it was given as one.
    let may_head = |at| grid.len() > at + 1 && (!grid.is_frame || grid.row(at).is_header());
    let is_complete = headings >= count && best <= wide && may_head(best);
    let is_numbering = may_head(wide) && is_numbering(grid.row(wide), count);
    // Where names are numbers, a row of prices may hold some of them by chance.
    let is_worded = !holds_prices(grid.row(best)) && (series.have_names() || best <= wide);
    if headings > 0 && is_worded && (is_complete || !is_numbering) {
        return by_name(best, warnings);
    }
    if is_complete && let Ok(columns) = by_name(best, warnings) {
        let (place, noun) = (grid.row(best).place(), series.noun);
        warnings.push(format!("{place} has the number of every {noun}, so it is the header"));
        return Ok(columns);
    }
    if is_numbering {
        warnings.push(format!(
            "{} counts the columns, so they are matched by position",
            grid.row(wide).place()
        ));
        return by_position(grid, Some(grid.row(wide)), wide + 1, series, warnings);
    }
    let first_row = grid.rows(wide).find(|&row| holds_prices(row)).map_or(wide + 1, Row::at);
    if first_row == wide {
        return by_position(grid, None, first_row, series, warnings);
    }
    if series.have_names() {
        return by_name(first_row - 1, warnings);
    }
    let noun = series.noun;
    warnings.push(format!("the {noun}s have no names, so the columns are matched by position"));
    by_position(grid, Some(grid.row(first_row - 1)), first_row, series, warnings)
}

/// Whether `row` counts the columns: as R does with `V1`, or for too long to be prices by chance.
fn is_numbering(row: Row, count: usize) -> bool {
    let counts_from = |prefix: &str, first| {
        let numbers = row.entries().map(|text| text.strip_prefix(prefix)?.parse().ok());
        numbers.eq((first..first + count).map(Some))
    };
    ((count > 2 || row.is_header()) && counts_from("", 0))
        || (count > 9 && counts_from("", 1))
        || counts_from("V", 1)
}

/// The columns in the order of the series, after a date if each row starts with one.
fn by_position<'a>(
    grid: &'a Grid,
    header: Option<Row<'a>>,
    first_row: usize,
    series: &Series,
    warnings: &mut Vec<String>,
) -> Result<Columns<'a>, Fault> {
    let (count, noun) = (series.count(), series.noun);
    let rows =
        || grid.rows(first_row).filter(|row| (0..row.len()).any(|at| is_number(row.cell(at))));
    let Some(widest) = rows().reduce(|a, b| if b.width() > a.width() { b } else { a }) else {
        return Err(Fault::whole("the table has no rows of prices"));
    };
    let first = grid.row(first_row);
    if header.is_none() && first_row > 0 {
        warnings
            .push(format!("the prices start in {}, and what is above is left out", first.place()));
    }
    let is_labelled = rows().all(|row| !is_number(row.cell(0)))
        || header.is_some_and(|header| date::is_heading(header.text(0)))
        || (header.is_none()
            && rows().skip(1).all(|row| Date::is_written(row.cell(0)))
            && grid.len() > first_row + 1);
    let counts_days = || {
        let days: Option<Vec<u64>> = rows().map(|row| row.text(0).parse().ok()).collect();
        days.is_some_and(|days| {
            days.len() > 1 && (days.is_sorted_by(u64::lt) || days.is_sorted_by(u64::gt))
        })
    };
    let is_counted = !is_labelled && widest.width() == count + 1 && counts_days();
    if is_counted {
        warnings.push("the first column counts up or down, so it is taken for dates".into());
    }
    let date = (is_labelled || is_counted).then_some(0);
    let start = usize::from(date.is_some());
    if widest.width() != start + count {
        let prices = widest.width() - start;
        let cause = format!(
            "there are {prices} prices for {count} {noun}s; to match them by name, add a header"
        );
        return Err(Fault::at(widest.place(), cause));
    }
    let is_whole = |at| first.text(at).parse::<u64>().is_ok();
    let may_be_header = !Date::is_written(first.cell(0)) && (start..start + count).all(is_whole);
    if header.is_none() && may_be_header && !grid.is_frame && grid.len() > first_row + 1 {
        warnings.push(format!(
            "{} is read as prices, and the columns are matched by position; if it is a header, \
             make it name each {noun}",
            first.place()
        ));
    }
    let columns = (start..start + count).map(Some).collect();
    Ok(Columns { header, first_row, date, columns, spare: Vec::new() })
}
