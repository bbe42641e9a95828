//! Telling a table's data from the lines around it: units, repeated headers and notes.

use std::collections::HashSet;

use super::number::{is_gap, is_number, is_words};
use super::unit::Unit;
use crate::error::Fault;
use crate::grid::{Grid, Row};
use crate::names::words;

/// What the lines below a table begin with.
const NOTE_WORDS: &str = "note notes footnotes source sources remark remarks comments terms conditions \
                          legend disclaimer signed signature prepared approved checked reviewed \
                          submitted hinweis hinweise quelle unterschrift";

/// How many rows below a blank line are few enough to be doubted.
const LOOSE_ROWS: usize = 3;

/// The fault of a `header` that occurs again, and may head more of the table or another one.
pub(super) fn second_table(header: Row) -> Fault {
    let cause = "the header occurs again, so a second table may begin here: delete that table, or if \
                 it goes on with the first, delete the lines between them";
    Fault::at(header.place(), cause)
}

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
        self.check_one_table(&rows)?;
        self.check_lengths(&rows)?;
        Ok((rows, units))
    }

    /// Refuses a repeated header that has a title, or is set apart and heads earlier items again.
    fn check_one_table(&self, rows: &[Row]) -> Result<(), Fault> {
        let key =
            |row: &Row<'_>| Vec::from_iter(self.labels.iter().map(|&at| row.text(at).to_owned()));
        let mut is_apart = false;
        for (at, pair) in
            rows.windows(2).enumerate().filter(|(_, pair)| pair[1].at() > pair[0].at() + 1)
        {
            let header = self.grid.row(pair[1].at() - 1);
            if !self.is_repeat(header) {
                continue;
            }
            let is_first_break = header.is_set_apart() && !std::mem::replace(&mut is_apart, true);
            let is_again = || {
                let above: HashSet<_> = rows[..=at].iter().map(key).collect();
                2 * rows[at + 1..].iter().filter(|row| above.contains(&key(row))).count()
                    > rows.len() - at - 1
            };
            if pair[0].entries().nth(1).is_none() && self.filling(pair[0]).0 == 0
                || is_first_break && is_again()
            {
                return Err(second_table(header));
            }
        }
        Ok(())
    }

    /// A warning of a few last rows that the table's only blank line sets apart.
    pub(super) fn loose_end(&self, rows: &[Row]) -> Option<String> {
        let start = (1..rows.len()).find(|&at| rows[at].is_set_apart())?;
        let count = rows.len() - start;
        let is_loose = count <= LOOSE_ROWS
            && count < start
            && !rows[start + 1..].iter().any(|row| row.is_set_apart());
        is_loose.then(|| {
            let place = rows[start].place_of(rows[start].entries().next().unwrap_or_default());
            format!("{place} stands apart from the table, but is read as part of it; if it is a note or a summary, delete it")
        })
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

    /// Ends the table where its notes begin.
    pub(super) fn cut_notes(&self, rows: &mut Vec<Row>, warnings: &mut Vec<String>) {
        if let Some(start) = self.notes(rows) {
            let place = rows[start].place_of(rows[start].entries().next().unwrap_or_default());
            warnings.push(format!("{place} is taken for a note, and ends the table"));
            rows.truncate(start);
        }
    }

    /// The first row of the notes: one that says so and is set apart, or else, below the last row with
    /// most of its prices, the first that reads like a note or that a blank line sets apart.
    fn notes(&self, rows: &[Row]) -> Option<usize> {
        let says_so = |row: Row| {
            let text = row.entries().next().unwrap_or_default();
            let lead = words(text.split(':').next().unwrap_or_default());
            self.filling(row).0 == 0
                && NOTE_WORDS.split_whitespace().any(|word| word == lead.trim_end_matches(" by"))
        };
        let is_full = |&row: &Row| matches!(self.filling(row), (filled, all) if 2 * filled > all);
        let last = rows.iter().rposition(is_full)?;
        // Many rows of data after a note show that the table goes on.
        let mut tail = last.saturating_sub(2 * LOOSE_ROWS).max(1)..=last;
        if let Some(start) = tail.find(|&at| rows[at].is_set_apart() && says_so(rows[at]))
            && rows[start..].iter().filter(|row| is_full(row)).all(|row| row.entries().count() < 3)
        {
            return Some(start);
        }
        let (data, rest) = Some(rows.split_at(last + 1)).filter(|(_, rest)| !rest.is_empty())?;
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
            let (filled, all) = self.filling(row);
            let is_sparse = filled == 0 || !has_blanks && 2 * filled < all;
            says_so(row) || (is_prose && !has_figure) || (is_apart && is_sparse)
        };
        Some(last + 1 + rest.iter().position(is_note)?)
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
