//! A table's cells, in one string, at four bytes a cell more than their text.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use crate::error::{Fault, quoted};
use crate::limits::{MAX_BYTES, MAX_ITEMS, MAX_VALUES, beyond};

/// How far down a header is looked for.
pub(crate) const PREAMBLE: usize = 100;

/// The line of a row that is known to be the header, as a frame's is.
pub(crate) const HEADER_LINE: usize = 0;

/// Marks a cell that a workbook stores as a number, so that its text has a decimal point.
const TYPED: u32 = 1 << 31;

/// The rows of a table that are not blank.
#[derive(Default)]
pub(crate) struct Grid {
    text: String,
    /// Where each cell ends in `text`, with [`TYPED`] added.
    ends: Vec<u32>,
    /// Where each row ends in `ends`, and its line in the file.
    rows: Vec<(u32, u32)>,
    /// What separated the cells, or `None` in a workbook or frame.
    pub(crate) delimiter: Option<u8>,
    /// Whether it is a frame, which says itself if it has a header.
    pub(crate) is_frame: bool,
}

/// One cell, trimmed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cell<'a> {
    pub(crate) text: &'a str,
    /// Whether it is stored as a number. Its text then has a decimal point, and may end in a space
    /// and the unit that the number is shown with.
    pub(crate) is_typed: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    grid: &'a Grid,
    at: usize,
}

impl fmt::Debug for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grid").field("rows", &self.len()).finish_non_exhaustive()
    }
}

impl<'a> Cell<'a> {
    pub(crate) fn of(text: &'a str) -> Self {
        Self { text, is_typed: false }
    }
}

impl Grid {
    pub(crate) fn push(&mut self, text: &str, is_typed: bool) -> Result<(), Fault> {
        if self.ends.len() >= MAX_VALUES {
            return Err(Fault::whole(beyond(MAX_VALUES, "cells")));
        }
        if self.text.len() + text.len() > MAX_BYTES {
            return Err(Fault::whole(beyond(MAX_BYTES, "bytes of text")));
        }
        if text.is_ascii() {
            self.text.push_str(text.trim_ascii());
        } else {
            let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
            let plain = |c: char| if c.is_whitespace() && !c.is_ascii() { ' ' } else { c };
            self.text.extend(text.trim_matches(is_blank).nfc().map(plain));
        }
        self.ends.push(self.text.len() as u32 | if is_typed { TYPED } else { 0 });
        Ok(())
    }

    /// Ends the row that began on `line`, and forgets it if it is blank.
    pub(crate) fn end_row(&mut self, line: usize) -> Result<(), Fault> {
        let first = self.first_cell(self.rows.len());
        if self.start(first) == self.text.len() {
            self.ends.truncate(first);
        } else if self.rows.len() > MAX_ITEMS + PREAMBLE {
            return Err(Fault::whole(beyond(MAX_ITEMS, "rows")));
        } else {
            self.rows.push((self.ends.len() as u32, line as u32));
        }
        Ok(())
    }

    /// The number of rows.
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn row(&self, at: usize) -> Row<'_> {
        Row { grid: self, at }
    }

    /// The rows from `first` on.
    pub(crate) fn rows(&self, first: usize) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (first..self.len()).map(|at| self.row(at))
    }

    /// Puts an empty cell in front of the first row.
    pub(crate) fn indent_first_row(&mut self) {
        self.ends.insert(0, 0);
        self.rows.iter_mut().for_each(|(end, _)| *end += 1);
    }

    /// Of the first rows, the first with the most headings, and how many it has.
    pub(crate) fn likeliest_header(&self, is_heading: &dyn Fn(&str) -> bool) -> (usize, usize) {
        let headings = |at| self.row(at).texts().filter(|text| is_heading(text)).count();
        let scores = (0..self.len().min(PREAMBLE)).map(|at| (at, headings(at)));
        scores.fold((0, 0), |best, next| if next.1 > best.1 { next } else { best })
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].0 as usize)
    }

    fn start(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| (self.ends[before] & !TYPED) as usize)
    }
}

impl<'a> Row<'a> {
    /// The number of cells.
    pub(crate) fn len(self) -> usize {
        self.grid.first_cell(self.at + 1) - self.grid.first_cell(self.at)
    }

    /// The line of the file on which the row begins.
    pub(crate) fn line(self) -> u32 {
        self.grid.rows[self.at].1
    }

    /// Its place among the grid's rows.
    pub(crate) fn at(self) -> usize {
        self.at
    }

    /// Whether it is the header for certain.
    pub(crate) fn is_header(self) -> bool {
        self.line() as usize == HEADER_LINE
    }

    /// Whether a blank line sets it apart from the row above.
    pub(crate) fn is_set_apart(self) -> bool {
        self.at > 0 && {
            let above = self.grid.row(self.at - 1);
            let is_text = self.grid.delimiter.is_some();
            let breaks = || above.texts().map(|text| text.matches('\n').count()).sum::<usize>();
            let gap = self.line().saturating_sub(above.line()) as usize;
            gap > 1 && (!is_text || gap > 1 + breaks())
        }
    }

    /// The cell in `column`, which is empty past the row's end.
    #[inline]
    pub(crate) fn cell(self, column: usize) -> Cell<'a> {
        if column >= self.len() {
            return Cell::default();
        }
        let (grid, at) = (self.grid, self.grid.first_cell(self.at) + column);
        let text = &grid.text[grid.start(at)..grid.start(at + 1)];
        Cell { text, is_typed: grid.ends[at] & TYPED != 0 }
    }

    pub(crate) fn text(self, column: usize) -> &'a str {
        self.cell(column).text
    }

    pub(crate) fn texts(self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(move |column| self.text(column))
    }

    /// The cells that are not empty.
    pub(crate) fn entries(self) -> impl Iterator<Item = &'a str> {
        self.texts().filter(|text| !text.is_empty())
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn width(self) -> usize {
        (0..self.len()).rfind(|&column| !self.text(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// `line 3`, or in a workbook `row 3`.
    pub(crate) fn place(self) -> String {
        if self.is_header() {
            return "the header".into();
        }
        format!("{} {}", if self.grid.delimiter.is_some() { "line" } else { "row" }, self.line())
    }

    /// The place with the row's `label`, unless that is empty.
    pub(crate) fn place_of(self, label: &str) -> String {
        if label.is_empty() {
            self.place()
        } else {
            format!("{} ({})", self.place(), quoted(label))
        }
    }
}
