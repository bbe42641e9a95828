//! A history with a row for each date and a column for each series.

use std::collections::HashSet;

use super::by_name::Columns;
use super::heading;
use super::labels::Labeller;
use super::panel::{Panel, Period, Shape};
use super::series::Series;
use crate::dialect::Dialect;
use crate::error::{Fault, quoted};
use crate::grid::{Grid, Row};
use crate::table::date::{self, Date};
use crate::table::layout::{Layout, second_table};
use crate::table::number::{is_number, is_words};
use crate::table::unit::Unit;

pub(super) fn panel<'a>(
    grid: &'a Grid,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Panel<'a>, Fault> {
    let Columns { header, first_row, date, columns, mut spare } =
        heading::locate(grid, series, dialect, warnings)?;
    let prices: Vec<usize> = columns.iter().flatten().copied().collect();
    let layout = Layout { grid, header, labels: date.as_slice(), prices: &prices };
    let (headings, mut rows) = body(&layout, series, first_row, warnings)?;
    let label = |row: Row| date.map_or("", |column| grid.row(row.at()).text(column));
    if !rows.last().is_some_and(|&row| Date::is_possible(label(row))) {
        let last_date = rows.iter().rposition(|&row| Date::is_possible(label(row)));
        // A date with no prices is a gap, so what looks like notes must not hold one.
        let mut cut = (rows.clone(), Vec::new());
        layout.cut_notes(&mut cut.0, &mut cut.1);
        if last_date.is_none_or(|last| last < cut.0.len()) {
            rows.truncate(cut.0.len());
            warnings.append(&mut cut.1);
        }
    }
    if date.is_none() {
        warnings.extend(layout.loose_end(&rows));
    }
    let has_price = |row: &&Row| prices.iter().any(|&column| is_number(row.cell(column)));
    layout.check_lengths(&rows.iter().filter(has_price).copied().collect::<Vec<_>>())?;
    let unit = |&column: &Option<usize>| {
        let (column, header) = column.zip(header)?;
        let text = header.text(column);
        // What is part of a name, as in `Gas (EUR)`, is a unit all the same.
        Some(layout.unit(column, Unit::ending(text), &headings))
    };
    let units = columns.iter().map(|column| unit(column).unwrap_or_default()).collect();
    let rows: Vec<Row<'a>> = rows.iter().map(|row| grid.row(row.at())).collect();
    check_one_calendar(&rows, date, &prices, &spare)?;
    let mut labeller =
        date.zip(rows.first()).map(|(date, &row)| Labeller::new(header, row, date, &spare));
    spare.retain(|&column| !labeller.as_ref().is_some_and(|labeller| labeller.uses(column)));
    let mut label = |row| labeller.as_mut().map_or("".into(), |labeller| labeller.label(row));
    let periods =
        rows.into_iter().map(|row| Period { label: label(row), row, column: 0 }).collect();
    Ok(Panel { header, periods, shape: Shape::Wide { columns, date }, units, spare })
}

/// Refuses series that stand side by side with dates of their own, where these differ.
fn check_one_calendar(
    rows: &[Row],
    date: Option<usize>,
    prices: &[usize],
    spare: &[usize],
) -> Result<(), Fault> {
    let (Some(date), Some(first)) = (date, rows.first()) else { return Ok(()) };
    let (left, right) = (prices.iter().min(), prices.iter().max());
    let is_between = |column: &&usize| left < Some(column) && Some(*column) < right;
    for &column in spare.iter().filter(is_between).filter(|&&at| Date::is_written(first.cell(at))) {
        let differs =
            |row: &&Row| row.text(column) != row.text(date) && Date::is_written(row.cell(column));
        if let Some(row) = rows.iter().find(differs) {
            let (own, other) = (quoted(row.text(date)), quoted(row.text(column)));
            let cure = "line the prices up by date, or list a date, a name and a price in each row";
            return Err(Fault::at(
                row.place(),
                format!("there are two dates, {own} and {other}: {cure}"),
            ));
        }
    }
    Ok(())
}

/// The further rows of the header, and the rows below them up to where another table begins.
fn body<'a>(
    layout: &Layout<'a>,
    series: &Series,
    first: usize,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Row<'a>>, Vec<Row<'a>>), Fault> {
    let (mut headings, mut rows) = (Vec::new(), Vec::<Row>::new());
    // The labels so far, as long as none has occurred twice.
    let mut labels = Some(HashSet::new());
    let mut follows_header = false;
    for row in layout.grid.rows(first).filter(|&row| !layout.is_comment(row)) {
        let label = layout.labels.first().map_or("", |&column| row.text(column));
        let cells = || layout.prices.iter().map(|&column| row.cell(column));
        let is_repeat = layout.is_repeat(row);
        let is_heading = is_repeat
            || !cells().any(is_number)
                && (cells().any(is_words) || date::is_heading(label))
                && !Date::is_possible(label);
        let is_title = |above: &Row| {
            above.entries().nth(1).is_none() && !is_number(above.cell(layout.prices[0]))
        };
        let title = rows.last().copied().filter(is_title);
        if is_heading && rows.is_empty() && layout.header.is_some() {
            headings.push(row);
            continue;
        }
        let has_break = title.is_some() || row.is_set_apart() || follows_header;
        let is_again = !label.is_empty() && labels.as_mut().is_some_and(|all| !all.insert(label));
        let is_other = match (is_heading, is_repeat) {
            // A header that a page break repeats comes with no title.
            (true, true) => title.is_some(),
            (true, false) => {
                row.at() + 1 < layout.grid.len()
                    && (has_break || cells().any(|cell| series.find(cell.text).is_some()))
            }
            (false, _) => is_again && has_break,
        };
        if is_other && !rows.is_empty() {
            let start = title.and_then(|_| rows.pop()).unwrap_or(row);
            let place = start.place_of(start.entries().next().unwrap_or_default());
            warnings.push(format!("{place} begins another table, which is left out"));
            break;
        }
        // With no labels, nothing tells a new page from a new table.
        if is_repeat && row.is_set_apart() && layout.labels.is_empty() {
            return Err(second_table(row));
        }
        follows_header = is_repeat;
        if !is_repeat {
            labels = labels.filter(|_| !is_again);
            rows.push(row);
        }
    }
    let is_dated = |row: &Row| layout.labels.iter().any(|&at| Date::is_possible(row.text(at)));
    if let Some(row) = headings.first().filter(|_| !rows.first().is_some_and(is_dated)) {
        warnings.push(format!("{} is taken for units, and left out", row.place()));
    }
    Ok((headings, rows))
}
