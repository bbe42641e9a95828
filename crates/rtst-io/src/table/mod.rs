//! Tables as people save them.
//!
//! Text and workbooks both become a [`Grid`] of trimmed cells. Headers, totals and the marks in
//! numbers are then found in the grid, for a table of items or one of prices.

mod delimited;
mod figures;
mod grid;
mod header;
mod items;
mod layout;
mod matching;
mod number;
mod prices;
mod totals;
mod workbook;

use self::grid::Grid;
pub(crate) use self::items::read_items;
pub(crate) use self::prices::read_price_rows;
pub use self::prices::{Prices, read_prices};
use crate::error::Fault;
use crate::{Source, extension};

/// What settles how a table is read, where the file itself does not. Each field is a flag of the
/// program, and messages call it by that name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Dialect {
    /// The text encoding of a file that marks none, such as `windows-1251`.
    pub encoding: Option<String>,
    /// The ASCII character between cells.
    pub delimiter: Option<u8>,
    /// The mark before a number's decimals.
    pub decimal: Option<Decimal>,
    /// The workbook's sheet that lists the items.
    pub sheet: Option<String>,
    /// The workbook's sheet that holds rows of prices.
    pub prices_sheet: Option<String>,
    /// What to do with a row that is labelled like a total.
    pub totals: Option<Totals>,
    /// Whether to leave out rows of prices in which one is missing.
    pub skip_gaps: bool,
}

/// The mark before a number's decimals. The other one may then group its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What to do with a row that is labelled like a total.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Totals {
    /// Leave it out.
    Skip,
    /// Read it like any other.
    Keep,
}

/// What a reader looks for, so that the right delimiter and sheet can be told from wrong ones.
struct Search<'a> {
    /// Whether a cell is one that the header should have.
    is_heading: &'a dyn Fn(&str) -> bool,
    sheet: Option<&'a str>,
    sheet_flag: &'static str,
}

fn read_grid(
    source: Source,
    dialect: &Dialect,
    search: &Search,
    warnings: &mut Vec<String>,
) -> Result<Grid, Fault> {
    let grid = if source.is_zip() {
        workbook::read(source.bytes(), search, warnings)?
    } else if source.bytes().starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        let cause = "this is an old .xls workbook, or has a password: save it as plain .xlsx";
        return Err(Fault::whole(cause));
    } else if extension(source.name()) == "xlsx" {
        return Err(Fault::whole("this is no xlsx workbook: it is empty, damaged or misnamed"));
    } else {
        let text = source.into_text(dialect.encoding.as_deref(), warnings)?;
        delimited::read(&text, dialect.delimiter, search)?
    };
    if grid.len() == 0 {
        return Err(Fault::whole("the table is empty"));
    }
    Ok(grid)
}
