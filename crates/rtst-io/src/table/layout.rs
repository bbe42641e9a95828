//! Telling a table's data from the lines around it: units, repeated headers and notes.

use super::number::{is_gap, is_number, is_words};
use super::unit::Unit;
use crate::error::{Fault, quoted};
use crate::grid::{Grid, Row};

/// Where a table's data is.
pub(super) struct Layout<'a> {
    pub(super) grid: &'a Grid,
    pub(super) header: Option<Row<'a>>,
    /// The columns that say what a row is about.
    pub(super) labels: &'a [usize],
    pub(super) prices: &'a [usize],
}

impl<'a> Layout<'a> {
    /// The rows of data below the header, and the row of units above them if there is one.
    pub(super) fn body(
        &self,
        warnings: &mut Vec<String>,
    ) -> Result<(Vec<Row<'a>>, Option<Row<'a>>), Fault> {
        let rows = self.grid.rows(self.header.map_or(0, |header| header.at() + 1));
        let mut rows: Vec<Row> =
            rows.filter(|&row| !self.is_comment(row) && !self.is_repeat(row)).collect();
        let units = rows.first().copied().filter(|&row| self.is_units(row));
        if units.is_some() {
            warnings.push(format!("{} is taken for units, and left out", rows.remove(0).place()));
        }
        self.cut_notes(&mut rows, warnings);
        self.check_lengths(&rows)?;
        Ok((rows, units))
    }

    pub(super) fn is_comment(&self, row: Row) -> bool {
        let is_marked = ["```", "# "].iter().any(|mark| row.text(0).starts_with(mark));
        row.len() == 1 && is_marked && self.header.is_none_or(|header| header.len() > 1)
    }

    pub(super) fn is_repeat(&self, row: Row) -> bool {
        self.header.is_some_and(|header| header.texts().eq(row.texts()))
    }

    /// The unit of `column`: by its heading, else by the rows `below` that, else by the one above.
    pub(super) fn unit(&self, column: usize, heading: Unit, below: &[Row]) -> Unit {
        let above = self.header.and_then(|header| header.at().checked_sub(1));
        let above = above.map(|at| self.grid.row(at)).filter(|row| !row.text(column).is_empty());
        let notes = below.iter().copied().chain(above.filter(|row| column > 0 || row.width() > 1));
        notes.fold(heading, |unit, row| unit.or(Unit::ending(row.text(column))))
    }

    fn is_units(&self, row: Row) -> bool {
        let Some(header) = self.header else { return false };
        // A heading that is merged down into this row occurs in it again.
        let is_unit = |&column: &usize| {
            let text = row.text(column);
            ["", "-", header.text(column)].contains(&text)
                || text.starts_with(['(', '['])
                || text.to_lowercase().trim_end_matches([':', 's']) == "unit"
        };
        let cells = || self.prices.iter().map(|&column| row.cell(column));
        let is_unlabelled = !self.labels.is_empty()
            && self.labels.iter().all(|&column| row.text(column).is_empty());
        self.labels.iter().all(is_unit)
            && cells().any(|cell| is_words(cell) || is_unlabelled && cell.text == "-")
            && cells().all(|cell| {
                let has_digit = cell.text.contains(|c: char| c.is_ascii_digit());
                is_gap(cell.text)
                    || is_words(cell) && (!has_digit || Unit::exactly(cell.text).is_some())
            })
    }

    /// How many of the cells that make a row one of data are filled in `row`, and of how many.
    fn filling(&self, row: Row) -> (usize, usize) {
        if self.prices.is_empty() {
            let is_whole = self.labels.iter().all(|&column| !row.text(column).is_empty());
            return (usize::from(is_whole || row.entries().nth(1).is_some()), 1);
        }
        let cells = self.prices.iter().map(|&column| row.cell(column));
        (cells.filter(|&cell| !cell.text.is_empty() && !is_words(cell)).count(), self.prices.len())
    }

    /// Ends the table where its notes begin: below the last row with most of its prices, at the
    /// first row that reads like a note or that a blank line sets apart.
    pub(super) fn cut_notes(&self, rows: &mut Vec<Row>, warnings: &mut Vec<String>) {
        let is_full = |&row: &Row| matches!(self.filling(row), (filled, all) if 2 * filled > all);
        let Some(last) = rows.iter().rposition(is_full).filter(|last| last + 1 < rows.len()) else {
            return;
        };
        let (data, rest) = rows.split_at(last + 1);
        // Where blank lines part the groups, one more of them says nothing.
        let has_blanks = data[1..].iter().any(|row| row.is_set_apart());
        let first_entry = |row: &Row| row.entries().next().map_or(0, str::len);
        let longest_label = data.iter().map(first_entry).max().unwrap_or(0);
        let is_note = |&row: &Row| {
            let text = row.entries().next().unwrap_or_default();
            let is_alone = row.entries().nth(1).is_none();
            let is_marked = text.starts_with(['*', '†', '©']) || text.ends_with(':');
            let is_sentence = text.contains(": ") || text.split(' ').count() > 2;
            let is_prose = is_marked || (is_alone && is_sentence && text.len() > longest_label);
            let has_figure = self.prices.iter().any(|&column| is_number(row.cell(column)));
            let is_apart = row.is_set_apart() && (is_alone || !has_blanks);
            (is_prose && !has_figure) || (is_apart && self.filling(row).0 == 0)
        };
        if let Some(start) = rest.iter().position(is_note) {
            let (place, text) = (rest[start].place(), rest[start].entries().next());
            let text = quoted(text.unwrap_or_default());
            warnings.push(format!("{place} ({text}) is taken for a note, and ends the table"));
            rows.truncate(last + 1 + start);
        }
    }

    /// Refuses a line of text with more cells than the header, as its cells may have shifted.
    pub(super) fn check_lengths(&self, rows: &[Row]) -> Result<(), Fault> {
        let Some((header, delimiter)) = self.header.zip(self.grid.delimiter) else { return Ok(()) };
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
