//! A table that names its series down a column.

use std::collections::{HashMap, HashSet};

use super::series::Series;
use crate::error::{Fault, some_of};
use crate::grid::{Cell, Grid, PREAMBLE, Row};
use crate::table::date::{self, Date};
use crate::table::layout::Layout;
use crate::table::number::{is_gap, is_number, is_words};
use crate::table::totals::is_statistic;

/// How many of a table's first columns may hold the names.
const KEY_COLUMNS: usize = 12;

/// The rows of a table that name a series.
pub(in crate::table) struct Listing<'a> {
    pub(in crate::table) header: Option<Row<'a>>,
    /// The column of the names, or the two that together give them.
    pub(super) key: Vec<usize>,
    /// Each such row, with its series.
    pub(in crate::table) rows: Vec<(Row<'a>, usize)>,
    /// How many series are named.
    pub(super) named: usize,
    /// The first row of another table below this one.
    end: Option<Row<'a>>,
}

impl<'a> Listing<'a> {
    /// The listing by the column that names the most series, if one names any.
    pub(in crate::table) fn find(grid: &'a Grid, series: &Series) -> Option<Self> {
        let width = grid.rows(0).take(PREAMBLE).map(Row::width).max()?.min(KEY_COLUMNS);
        let best = |keys: &mut dyn Iterator<Item = Vec<usize>>, most_rows| {
            let listings = keys.filter_map(|key| Self::by(grid, series, key, most_rows));
            listings.reduce(|a, b| if b.named > a.named { b } else { a })
        };
        let single = best(&mut (0..width).map(|column| vec![column]), usize::MAX);
        if single.as_ref().is_some_and(|listing| listing.named >= series.least()) {
            return single;
        }
        let pairs = (0..width.min(6)).flat_map(|a| (0..width.min(6)).map(move |b| vec![a, b]));
        let pair = best(&mut pairs.filter(|key| key[0] != key[1]), 2 * PREAMBLE);
        let pair = pair.and_then(|sample| Self::by(grid, series, sample.key, usize::MAX));
        pair.into_iter().chain(single).max_by_key(|listing| listing.named)
    }

    fn by(grid: &'a Grid, series: &Series, key: Vec<usize>, most_rows: usize) -> Option<Self> {
        let mut known = HashMap::new();
        let named = grid.rows(0).take(most_rows).filter(|row| !row.is_header()).filter_map(|row| {
            let found = match key[..] {
                [only] => *known.entry(row.text(only)).or_insert_with_key(|name| series.find(name)),
                _ if key.iter().any(|&column| row.text(column).is_empty()) => None,
                _ => series.find(&name(row, &key)),
            };
            Some((row, found?))
        });
        let mut rows: Vec<(Row, usize)> = named.collect();
        let first = rows.first()?.0;
        let header = header_above(grid, first, &key);
        let end = other_table(grid, header, &rows);
        rows.retain(|(row, _)| end.is_none_or(|end| row.at() < end.at()));
        // Where names are numbers, a column of prices or an index may hold them by chance.
        let is_titled = |&column: &usize| {
            let heading = header.map(|header| header.cell(column)).unwrap_or_default();
            let is_item = ["item", "name"].contains(&&*heading.text.to_lowercase());
            is_words(heading) && !date::is_heading(heading.text) && (series.have_names() || is_item)
        };
        let is_sure = |column: &usize| !is_number(first.cell(*column)) || is_titled(column);
        let named = rows.iter().map(|&(_, series)| series).collect::<HashSet<_>>().len();
        key.iter().all(is_sure).then_some(Self { header, key, rows, named, end })
    }

    /// The columns besides the names, as far as the header or the first row reaches.
    pub(super) fn other_columns(&self) -> impl Iterator<Item = usize> {
        let width = self.header.map_or(0, Row::width).max(self.rows[0].0.width());
        (0..width).filter(|column| !self.key.contains(column))
    }

    /// The columns that hold any number.
    pub(in crate::table) fn numeric_columns(&self) -> Vec<usize> {
        let is_figure = |row: Row, at| is_number(row.cell(at)) || row.text(at).starts_with('=');
        let is_numeric = |&column: &usize| self.rows.iter().any(|&(row, _)| is_figure(row, column));
        self.other_columns().filter(is_numeric).collect()
    }

    pub(in crate::table) fn heading(&self, column: usize) -> &'a str {
        self.header.map_or("", |header| header.text(column))
    }

    /// Refuses rows that may have shifted, and a series that has no row. Warns of other names.
    pub(in crate::table) fn check(
        &self,
        grid: &'a Grid,
        series: &Series,
        warnings: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let rows: Vec<Row> = self.rows.iter().map(|&(row, _)| row).collect();
        Layout { grid, header: self.header, labels: &[], prices: &[] }.check_lengths(&rows)?;
        let mut is_named = vec![false; series.count()];
        self.rows.iter().for_each(|&(_, series)| is_named[series] = true);
        if let Some(end) = self.end {
            let place = end.place_of(end.entries().next().unwrap_or_default());
            warnings.push(format!("{place} begins another table, which is left out"));
        }
        let is_other = |row: &Row| {
            self.end.is_none_or(|end| row.at() < end.at())
                && rows.binary_search_by_key(&row.at(), |row| row.at()).is_err()
                && (0..row.len()).any(|at| is_number(row.cell(at)))
        };
        let others = || grid.rows(self.header.map_or(0, |header| header.at() + 1)).filter(is_other);
        let mut seen = HashSet::new();
        let names =
            others().map(|row| name(row, &self.key)).filter(|name| seen.insert(name.clone()));
        let names: Vec<String> = names.collect();
        let spare: Vec<&str> = names.iter().map(|name| name.trim()).collect();
        if let Some(cause) = series.lacking("row", |at| is_named[at], &spare) {
            return Err(Fault::whole(cause));
        }
        if let Some(first) =
            others().next().filter(|_| !spare.iter().all(|name| is_statistic(name)))
        {
            let (noun, place, names) = (series.noun, first.place(), some_of(&spare));
            warnings
                .push(format!("rows that name no {noun} are left out, from {place} on: {names}"));
        }
        Ok(())
    }
}

fn name(row: Row, key: &[usize]) -> String {
    key.iter().map(|&column| row.text(column)).collect::<Vec<_>>().join(" ")
}

/// Where another table begins among the `named` rows: at a title above a header, or at another
/// header below a blank line.
fn other_table<'a>(grid: &'a Grid, header: Option<Row>, named: &[(Row, usize)]) -> Option<Row<'a>> {
    let first = named.first()?.0;
    let figures: Vec<usize> = (0..first.len()).filter(|&at| is_number(first.cell(at))).collect();
    let mut between = named.windows(2).flat_map(|pair| pair[0].0.at() + 1..pair[1].0.at());
    between.find_map(|at| {
        let (row, above) = (grid.row(at), grid.row(at - 1));
        let is_repeat = header.is_some_and(|header| header.texts().eq(row.texts()));
        let cells = || figures.iter().map(|&column| row.cell(column));
        let is_header = is_repeat || cells().any(is_words) && !cells().any(is_number);
        let is_named = named.binary_search_by_key(&above.at(), |own| own.0.at()).is_ok();
        match above.entries().nth(1) {
            None if is_header && !is_named => Some(above),
            _ => (is_header && !is_repeat && row.is_set_apart()).then_some(row),
        }
    })
}

/// The header of a listing whose `first` row is known. Rows for other names may stand between.
fn header_above<'a>(grid: &'a Grid, first: Row, key: &[usize]) -> Option<Row<'a>> {
    let above = || grid.rows(0).take(first.at().min(PREAMBLE));
    let is_figure = |column: &usize| is_number(first.cell(*column)) || is_gap(first.text(*column));
    let figures = || (0..first.len()).filter(|column| !key.contains(column)).filter(is_figure);
    let count =
        |row: Row, test: fn(Cell) -> bool| figures().filter(|&at| test(row.cell(at))).count();
    let most = |test: fn(Cell) -> bool| {
        above()
            .map(|row| (count(row, test), row))
            .filter(|best| best.0 > 0)
            .max_by_key(|best| best.0)
    };
    let is_wide = |row: &Row| row.entries().nth(1).is_some() || row.is_header();
    // A row of units below the header leaves the names' column empty.
    let is_worded = |&row: &Row| {
        is_wide(&row)
            && count(row, is_number) == 0
            && count(row, is_words) > 0
            && !row.text(key[0]).is_empty()
    };
    let dated = most(Date::is_written).filter(|best| 2 * best.0 >= figures().count());
    (dated.map(|best| best.1))
        .or_else(|| above().filter(is_worded).last())
        .or_else(|| above().find(|row| row.width() >= first.width().max(2)))
}
