//! A table that is held in memory, such as a data frame.

use std::fmt::Write;

use crate::error::Fault;
use crate::grid::{Grid, HEADER_LINE};
use crate::{BadFile, Source};

/// One cell of a [`Frame`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Datum<'a> {
    /// No value.
    Missing,
    /// A number. NaN is no value.
    Number(f64),
    /// Text, which is read as a file's cell is. A date is best given as `2025-01-31 14:00`.
    Text(&'a str),
}

/// Rows of typed cells. As a [`Source`] they go wherever a table's file does, by the same rules.
///
/// Messages count the rows from 1, without the header. An index is given as the first column.
///
/// ```
/// use rtst_io::{Datum, Frame, Goal, Recipe, SetChoice};
///
/// let mut frame = Frame::with_header("quotes", ["name", "nominal"])?;
/// frame.push_row([Datum::Text("ash"), Datum::Number(8.0)])?;
/// let mut recipe = Recipe::default();
/// (recipe.goal, recipe.set) = (Some(Goal::All), Some(SetChoice::Budget(1.0)));
/// (recipe.premium, recipe.rise) = (Some(0.25), Some(0.5));
///
/// let document = rtst_io::read(frame.into(), recipe, &rtst_core::Context::new())?;
/// assert_eq!(document.instance.first_stage_costs(), [10.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Frame {
    name: String,
    grid: Grid,
    next_line: usize,
}

impl Frame {
    /// A frame with no header, such as a matrix of prices. Messages call it `name`.
    pub fn new(name: impl Into<String>) -> Self {
        let mut grid = Grid::default();
        grid.is_frame = true;
        Self { name: name.into(), grid, next_line: HEADER_LINE + 1 }
    }

    /// A frame whose columns have these `headings`.
    pub fn with_header<'a>(
        name: impl Into<String>,
        headings: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self, BadFile> {
        let mut frame = Self { next_line: HEADER_LINE, ..Self::new(name) };
        frame.push_row(headings.into_iter().map(Datum::Text))?;
        Ok(frame)
    }

    /// Adds a row. It is an error to go past the [`limits`](crate::limits) of a table.
    pub fn push_row<'a>(
        &mut self,
        cells: impl IntoIterator<Item = Datum<'a>>,
    ) -> Result<(), BadFile> {
        self.push(cells.into_iter()).map_err(|fault| fault.in_file(&self.name))
    }

    fn push<'a>(&mut self, cells: impl Iterator<Item = Datum<'a>>) -> Result<(), Fault> {
        let mut digits = String::new();
        for cell in cells {
            match cell {
                Datum::Text(text) => self.grid.push(text, false)?,
                Datum::Number(number) if !number.is_nan() => {
                    digits.clear();
                    // Writing to a string cannot fail.
                    let _ = write!(digits, "{number}");
                    self.grid.push(&digits, true)?;
                }
                Datum::Number(_) | Datum::Missing => self.grid.push("", false)?,
            }
        }
        self.next_line += 1;
        self.grid.end_row(self.next_line - 1)
    }
}

impl From<Frame> for Source {
    fn from(frame: Frame) -> Self {
        Self::of_cells(frame.name, frame.grid)
    }
}
