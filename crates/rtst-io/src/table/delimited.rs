//! Splitting text into cells, at a delimiter that is found by trying each.
//!
//! The splitter is stricter than a general CSV reader in one way and laxer in another: a quote that
//! is never closed is an error, not the silent end of the table, and spaces may precede a quote.

use super::date::{self, Date};
use super::number::is_words;
use crate::dialect::Search;
use crate::error::Fault;
use crate::grid::{Grid, Row};

/// The delimiters that are tried. Commas also occur in numbers, so they lose a tie.
const DELIMITERS: [u8; 4] = *b"\t;,|";

/// How much text the trials read.
const SAMPLE_BYTES: usize = 4 << 20;
const SAMPLE_ROWS: usize = 100;

pub(super) fn read(text: &str, delimiter: Option<u8>, search: &Search) -> Result<Grid, Fault> {
    if delimiter.is_some_and(|byte| !byte.is_ascii() || b"\"\r\n".contains(&byte)) {
        return Err(Fault::at("--delimiter", "it must be an ASCII character, and no quote"));
    }
    // Excel reads a first line `sep=;` as the delimiter.
    let (stated, text) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', byte @ (b'\t' | b' '..=b'~'), b'\r' | b'\n', ..] => {
            (Some(*byte), &text[5..])
        }
        _ => (None, text),
    };
    let delimiter = delimiter.or(stated).unwrap_or_else(|| likeliest_delimiter(text, search));
    let mut grid = Grid::default();
    Splitter { rest: text, line: 1, delimiter }.fill(&mut grid, usize::MAX)?;
    if has_row_names(&grid, search) {
        grid.indent_first_row();
    }
    Ok(grid)
}

/// Whether each row starts with a label for which the header has no cell, as R writes tables.
///
/// A decimal comma in each row also adds a cell, so the label must be one for certain.
fn has_row_names(grid: &Grid, search: &Search) -> bool {
    let Some(header) = grid.rows(0).next().filter(|_| grid.len() > 1) else { return false };
    let (first, heads_dates) = (header.text(0), date::is_heading(header.text(0)));
    let heads_prices = (search.is_heading)(first)
        && (search.may_be_turned || ["now", "nominal", "deviation", "worst"].contains(&first));
    let is_named = |row: Row| match row.text(0).parse() == Ok(row.at()) {
        true => !heads_dates || Date::is_written(row.cell(1)),
        false => {
            !heads_dates && Date::is_written(row.cell(0)) || heads_prices && is_words(row.cell(0))
        }
    };
    grid.rows(1).all(|row| row.len() == header.len() + 1 && is_named(row))
        && grid.rows(1).any(|row| row.width() > header.len())
        && header.texts().all(|text| !text.is_empty())
        && !Date::is_written(header.cell(0))
}

/// The delimiter that shows the most headings, or else the most rows of one length.
fn likeliest_delimiter(text: &str, search: &Search) -> u8 {
    let end = (0..=text.len().min(SAMPLE_BYTES)).rfind(|&end| text.is_char_boundary(end));
    let sample = &text[..end.unwrap_or(0)];
    let score = |&delimiter: &u8| {
        let mut grid = Grid::default();
        // A wrong delimiter may well fail. The rows before that still count.
        let _ = Splitter { rest: sample, line: 1, delimiter }.fill(&mut grid, SAMPLE_ROWS);
        let mut lengths: Vec<usize> = (0..grid.len()).map(|at| grid.row(at).len()).collect();
        let (header, headings) = grid.likeliest_header(search.is_heading);
        let headings = if lengths.get(header) > Some(&1) { headings } else { 0 };
        lengths.retain(|&length| length > 1);
        lengths.sort_unstable();
        let even_rows = lengths.chunk_by(usize::eq).map(<[_]>::len).max().unwrap_or(0);
        (if headings > 1 { headings } else { 0 }, even_rows)
    };
    let present = DELIMITERS.into_iter().filter(|&byte| sample.as_bytes().contains(&byte));
    // Spaces also occur in names, so they count only between quoted headings.
    let is_spaced = sample.lines().next().is_some_and(|line| {
        line.starts_with('"') && line.contains("\" \"") && !line.contains(['\t', ';', ',', '|'])
    });
    if is_spaced { b' ' } else { present.rev().max_by_key(score).unwrap_or(b',') }
}

struct Splitter<'a> {
    rest: &'a str,
    line: usize,
    delimiter: u8,
}

impl<'a> Splitter<'a> {
    fn fill(mut self, grid: &mut Grid, most_rows: usize) -> Result<(), Fault> {
        grid.delimiter = Some(self.delimiter);
        let mut unquoted = String::new();
        while !self.rest.is_empty() && grid.len() < most_rows {
            let line = self.line;
            loop {
                let delimiter = char::from(self.delimiter);
                let start = self.rest.trim_start_matches(|c| c == ' ' && c != delimiter);
                if let Some(inside) = start.strip_prefix('"') {
                    self.rest = inside;
                    self.quoted(&mut unquoted)?;
                    grid.push(&unquoted, false)?;
                } else {
                    grid.push(self.plain(), false)?;
                }
                match self.rest.strip_prefix(delimiter) {
                    Some(rest) => self.rest = rest,
                    None => break,
                }
            }
            let ending = if self.rest.starts_with("\r\n") { 2 } else { self.rest.len().min(1) };
            self.rest = &self.rest[ending..];
            self.line += 1;
            grid.end_row(line)?;
        }
        Ok(())
    }

    /// Takes the text up to the cell's end.
    fn plain(&mut self) -> &'a str {
        let is_end = |byte| byte == self.delimiter || byte == b'\n' || byte == b'\r';
        let end = self.rest.bytes().position(is_end).unwrap_or(self.rest.len());
        let (cell, rest) = self.rest.split_at(end);
        self.rest = rest;
        cell
    }

    /// Takes a cell whose opening quote has been read.
    fn quoted(&mut self, cell: &mut String) -> Result<(), Fault> {
        let unclosed =
            |line| Fault::on_line(line, "a quote opens here and does not close its cell");
        cell.clear();
        loop {
            let (part, rest) = self.rest.split_once('"').ok_or_else(|| unclosed(self.line))?;
            cell.push_str(part);
            self.rest = rest.strip_prefix('"').unwrap_or(rest);
            if !rest.starts_with('"') {
                break;
            }
            cell.push('"');
        }
        let breaks = cell.bytes().filter(|&byte| byte == b'\n').count();
        let tail = self.plain();
        if cell.contains(['\n', '\r']) && !tail.trim().is_empty() {
            return Err(unclosed(self.line));
        }
        cell.push_str(tail);
        self.line += breaks;
        Ok(())
    }
}
