//! Telling a table's data from the lines around it: units, repeated headers and footnotes.

use super::Grid;
use super::figures::says_missing;
use super::grid::Row;
use crate::error::Fault;

/// Where a table's data is.
pub(super) struct Layout<'a> {
    pub(super) grid: &'a Grid,
    pub(super) header: Option<usize>,
    /// The columns that say what a row is about.
    pub(super) labels: &'a [usize],
    pub(super) prices: &'a [usize],
}

impl<'a> Layout<'a> {
    /// The rows from `first` on, less those that hold no data by their looks.
    pub(super) fn body(
        &self,
        first: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Row<'a>>, Fault> {
        let header = self.header.map(|at| self.grid.row(at));
        let is_comment = |row: &Row| {
            let is_marked = ["```", "# "].iter().any(|mark| row.text(0).starts_with(mark));
            row.len() == 1 && is_marked && header.is_none_or(|header| header.len() > 1)
        };
        let is_repeat = |row: &Row| header.is_some_and(|header| header.texts().eq(row.texts()));
        let rows = (first..self.grid.len()).map(|at| self.grid.row(at));
        let mut rows: Vec<Row> = rows.filter(|row| !is_comment(row) && !is_repeat(row)).collect();
        if header.is_some() && rows.first().is_some_and(|&row| self.is_units(row)) {
            warnings.push(format!("{} is taken for units, and left out", rows.remove(0).place()));
        }
        if let Some(start) = self.footnotes(&rows) {
            warnings
                .push(format!("{} is taken for a note, and ends the table", rows[start].place()));
            rows.truncate(start);
        }
        header.map_or(Ok(()), |header| self.check_lengths(header, &rows))?;
        Ok(rows)
    }

    fn is_units(&self, row: Row) -> bool {
        let is_unit = |text: &str| text.is_empty() || text.starts_with(['(', '[']) || text == "-";
        let texts = |columns: &'a [usize]| columns.iter().map(move |&column| row.text(column));
        // Excel's errors, such as `#REF!`, stand where a price should be.
        let is_data = |text: &str| text.contains(|c: char| c.is_ascii_digit() || c == '#');
        let has_data = texts(self.prices).any(is_data) || texts(self.prices).all(says_missing);
        texts(self.labels).all(is_unit) && !has_data
    }

    /// Where the last lines begin that hold one sentence each, below a blank line.
    fn footnotes(&self, rows: &[Row]) -> Option<usize> {
        let is_note = |row: &&Row| row.width() == 1 && row.text(0).contains(' ');
        let first = rows.len() - rows.iter().rev().take_while(is_note).count();
        let has_columns = self.labels.len() + self.prices.len() > 1;
        (first.max(1)..rows.len())
            .find(|&at| has_columns && rows[at].line() > rows[at - 1].line() + 1)
    }

    /// Refuses a line of text with more cells than the header, as its cells may have shifted.
    fn check_lengths(&self, header: Row, rows: &[Row]) -> Result<(), Fault> {
        let Some(delimiter) = self.grid.delimiter else { return Ok(()) };
        let shortest = rows.iter().map(|row| row.len()).min().unwrap_or(0).max(header.len());
        let is_long = |row: &&Row| {
            row.len() > header.len()
                && (row.width() > header.len() || delimiter == b',' && row.len() > shortest)
        };
        let Some(row) = rows.iter().find(is_long) else { return Ok(()) };
        let cause = format!(
            "there are {} cells, but the header has {}: put a name or number that holds {:?} in \
             quotes, or give the right --delimiter",
            row.len(),
            header.len(),
            char::from(delimiter)
        );
        Err(Fault::at(row.place(), cause))
    }
}
