//! Where each series has its price at each date, whatever the table's shape.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::error::quoted;
use crate::grid::Row;
use crate::table::unit::Unit;

/// A table's prices, located but not yet read.
pub(super) struct Panel<'a> {
    pub(super) header: Option<Row<'a>>,
    pub(super) periods: Vec<Period<'a>>,
    pub(super) shape: Shape<'a>,
    /// The unit that the headings give each series.
    pub(super) units: Vec<Unit>,
    /// The columns that hold neither names, dates nor prices.
    pub(super) spare: Vec<usize>,
}

/// One date or scenario, and its first cell.
#[derive(Clone)]
pub(super) struct Period<'a> {
    pub(super) label: Cow<'a, str>,
    pub(super) row: Row<'a>,
    pub(super) column: usize,
}

pub(super) enum Shape<'a> {
    /// A row for each period, and this column for each series.
    Wide { columns: Vec<Option<usize>>, date: Option<usize> },
    /// A column for each period, and this row for each series.
    Turned(Vec<Option<Row<'a>>>),
    /// The row of each price, by its period's first row and its series.
    Long { rows: HashMap<(usize, usize), Row<'a>>, price: usize },
}

impl<'a> Panel<'a> {
    /// The row and column of the price of `series` in `period`, if it has a cell.
    #[inline]
    pub(super) fn spot(&self, period: &Period<'a>, series: usize) -> Option<(Row<'a>, usize)> {
        match &self.shape {
            Shape::Wide { columns, .. } => Some((period.row, columns[series]?)),
            Shape::Turned(rows) => Some((rows[series]?, period.column)),
            Shape::Long { rows, price } => Some((*rows.get(&(period.row.at(), series))?, *price)),
        }
    }

    /// The cells of `period`.
    pub(super) fn spots(&self, period: &Period<'a>) -> impl Iterator<Item = (Row<'a>, usize)> {
        (0..self.units.len()).filter_map(move |series| self.spot(period, series))
    }

    /// The rows that hold prices, in the table's order.
    pub(super) fn rows(&self) -> Vec<Row<'a>> {
        let mut rows: Vec<Row> = match &self.shape {
            Shape::Wide { .. } => self.periods.iter().map(|period| period.row).collect(),
            Shape::Turned(rows) => rows.iter().flatten().copied().collect(),
            Shape::Long { rows, .. } => rows.values().copied().collect(),
        };
        rows.sort_unstable_by_key(|row| row.at());
        rows
    }

    /// The row or column of `period`, with its label.
    pub(super) fn place(&self, period: &Period) -> String {
        match (&self.shape, &*period.label) {
            (Shape::Turned(_), "") => format!("column {}", period.column + 1),
            (Shape::Turned(_), label) => {
                format!("column {} ({})", period.column + 1, quoted(label))
            }
            (_, label) => period.row.place_of(label),
        }
    }
}
