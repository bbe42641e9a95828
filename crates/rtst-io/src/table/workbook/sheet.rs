//! A sheet's cells as a person sees them.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{DataRef, Style, Xlsx};

use super::marks::{Marks, Position, damaged};
use crate::error::{Fault, quoted};
use crate::grid::Grid;
use crate::table::unit::Unit;

/// The most columns that the format allows.
const MAX_COLUMNS: usize = 16_384;

pub(super) type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A cell's text, and whether it is stored as a number.
type Value = (String, bool);

/// Fills a grid row by row.
#[derive(Default)]
pub(super) struct Sheet {
    pub(super) grid: Grid,
    marks: Marks,
    skips_hidden: bool,
    /// The cells of the row that is being read. Their strings are used again.
    cells: Vec<Value>,
    width: usize,
    /// How many merged ranges have begun, and the value of each that has not ended.
    begun: usize,
    open: Vec<((Position, Position), Value)>,
    /// The numbers of the hidden rows that hold anything.
    pub(super) hidden: Vec<u32>,
    /// A warning of the first value that a merged cell covers.
    pub(super) covered: Option<String>,
    /// The number of the first row that has a cell struck through.
    pub(super) struck: Option<u32>,
}

impl Sheet {
    pub(super) fn new(marks: Marks, skips_hidden: bool) -> Self {
        Self { marks, skips_hidden, ..Self::default() }
    }

    /// Reads the sheet `name`, as far as it has `most_rows`.
    pub(super) fn read(
        mut self,
        workbook: &mut Workbook,
        name: &str,
        most_rows: usize,
    ) -> Result<Self, Fault> {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let formats: Vec<Format> = reader.styles().iter().map(Format::of).collect();
        let is_struck = |style: &Style| style.font.as_ref().is_some_and(|font| font.strikethrough);
        let struck: Vec<bool> = reader.styles().iter().map(is_struck).collect();
        let mut current = 0;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let formula = self.marks.uncomputed.binary_search_by_key(&(row, column), |cell| cell.0);
            if formula.is_err() && *cell.get_value() == DataRef::Empty {
                continue;
            }
            if row > current {
                self.end_row(current)?;
                current = row;
            }
            if self.grid.len() >= most_rows {
                return Ok(self);
            }
            let column = column as usize;
            if row < current || column < self.width || column >= MAX_COLUMNS {
                return Err(damaged(format!("the cells near row {current} are out of order")));
            }
            if struck.get(style) == Some(&true) {
                self.struck.get_or_insert(row.saturating_add(1));
            }
            let formula = formula.ok().map(|at| self.marks.uncomputed[at].1.clone());
            let (text, is_typed) = self.cell(column);
            match formula {
                Some(formula) => *text = formula,
                None => *is_typed = show(cell.get_value(), formats.get(style), text),
            }
        }
        self.end_row(current)?;
        Ok(self)
    }

    /// The row's cell in `column`, which widens the row if it must.
    fn cell(&mut self, column: usize) -> &mut Value {
        if column >= self.width {
            self.cells.resize_with(self.cells.len().max(column + 1), Value::default);
            for (text, is_typed) in &mut self.cells[self.width..=column] {
                text.clear();
                *is_typed = false;
            }
            self.width = column + 1;
        }
        &mut self.cells[column]
    }

    fn end_row(&mut self, row: u32) -> Result<(), Fault> {
        if self.cells[..self.width].iter().any(|(text, _)| !text.is_empty()) {
            self.merge(row)?;
            let is_hidden = self.marks.hidden_rows.binary_search(&row).is_ok();
            self.hidden.extend(is_hidden.then_some(row.saturating_add(1)));
            if !(is_hidden && self.skips_hidden) {
                for (text, is_typed) in &self.cells[..self.width] {
                    self.grid.push(text, *is_typed)?;
                }
                self.grid.end_row(row as usize + 1)?;
            }
        }
        self.width = 0;
        Ok(())
    }

    /// Gives each row of a merged range the value that is shown, in the range's first column.
    fn merge(&mut self, row: u32) -> Result<(), Fault> {
        let mut open = std::mem::take(&mut self.open);
        while let Some(&range) = self.marks.merged.get(self.begun).filter(|range| range.0.0 <= row)
        {
            let own = self.cells[..self.width].get(range.0.1 as usize).filter(|_| range.0.0 == row);
            open.push((range, own.cloned().unwrap_or_default()));
            self.begun += 1;
        }
        open.retain(|((first, last), _)| last.0 >= row && first.1 <= last.1);
        let span =
            |((first, last), _): &((Position, Position), Value)| (last.1 - first.1) as usize + 1;
        if open.iter().map(span).sum::<usize>() > MAX_COLUMNS {
            return Err(damaged(format!("the merged cells near row {row} overlap")));
        }
        for ((first, last), shown) in
            open.iter().filter(|(range, _)| (range.0.1 as usize) < MAX_COLUMNS)
        {
            for column in first.1 as usize..self.width.min(last.1 as usize + 1) {
                let own = std::mem::take(&mut self.cells[column]).0;
                if !own.is_empty() && own != shown.0 && self.covered.is_none() {
                    self.covered = Some(format!(
                        "row {}: a merged cell shows {} and covers {}, which is left out; unmerge \
                         the cells if that value is meant",
                        u64::from(row) + 1,
                        quoted(&shown.0),
                        quoted(&own)
                    ));
                }
            }
            self.cell(first.1 as usize).clone_from(shown);
        }
        self.open = open;
        Ok(())
    }
}

/// What a number format says that a number counts.
enum Format {
    Plain,
    /// Shown a hundred times as large, with a percent sign.
    Percent,
    /// Shown beside this unit.
    Beside(String),
}

impl Format {
    fn of(style: &Style) -> Self {
        let Some(format) = &style.number_format else { return Self::Plain };
        // The built-in formats of money, which a workbook spells out unless they show dollars.
        if matches!(format.format_id, Some(5..=8 | 42 | 44)) && !format.format_code.contains('0') {
            return Self::Beside("$".into());
        }
        let (mut literal, mut code) = (String::new(), format.format_code.chars());
        let mut is_divided = false;
        while let Some(c) = code.next() {
            match c {
                ';' => break,
                '%' => return Self::Percent,
                '"' => literal.extend(code.by_ref().take_while(|&c| c != '"')),
                '\\' => literal.extend(code.next()),
                '_' | '*' => drop(code.next()),
                '[' => {
                    let inside: String = code.by_ref().take_while(|&c| c != ']').collect();
                    literal
                        .extend(inside.strip_prefix('$').and_then(|rest| rest.split('-').next()));
                }
                ',' | '0' | '#' | '?' | '.' => {
                    is_divided = c == ',';
                    literal.push(' ');
                }
                _ => literal.push(c),
            }
        }
        // A comma after the digits shows thousands, but the stored number is whole.
        match Unit::within(&literal) {
            Unit { is_percent: true, .. } => Self::Beside("%".into()),
            Unit { scale: Some(_), .. } if !is_divided => {
                Self::Beside(literal.split_whitespace().collect::<Vec<_>>().join(" "))
            }
            Unit { currency: Some(currency), .. } => Self::Beside(currency.into()),
            _ => Self::Plain,
        }
    }
}

/// Writes a value into `text`, and says whether it is a number.
fn show(value: &DataRef, format: Option<&Format>, text: &mut String) -> bool {
    // Writing to a string cannot fail.
    let _ = match value {
        DataRef::Empty => Ok(()),
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) => match format {
            Some(Format::Percent) => {
                // Fifteen digits are all that a spreadsheet keeps, and 0.07 × 100 is not quite 7.
                let percent = format!("{:.14e}", number * 100.0).parse().unwrap_or(f64::NAN);
                write!(text, "{percent} %")
            }
            Some(Format::Beside(unit)) => write!(text, "{number} {unit}"),
            Some(Format::Plain) | None => write!(text, "{number}"),
        },
        DataRef::Bool(truth) => write!(text, "{truth}"),
        DataRef::Error(error) => write!(text, "{error}"),
        DataRef::SharedString(shared) => text.write_str(shared),
        DataRef::String(own) | DataRef::DateTimeIso(own) | DataRef::DurationIso(own) => {
            text.write_str(own)
        }
        DataRef::DateTime(date) if date.is_datetime() && (1.0..3e6).contains(&date.as_f64()) => {
            match date.to_ymd_hms_milli() {
                (year, month, day, 0, 0, ..) => write!(text, "{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, ..) => {
                    write!(text, "{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                }
            }
        }
        DataRef::DateTime(time) => {
            let minutes = (time.as_f64() * 24.0 * 60.0).round() as i64;
            write!(text, "{}:{:02}", minutes / 60, minutes % 60)
        }
    };
    matches!(value, DataRef::Int(_) | DataRef::Float(_))
}
