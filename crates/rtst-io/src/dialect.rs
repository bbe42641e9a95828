//! What a reader is told about a table, and what it looks for.

use serde::{Deserialize, Serialize};

/// What settles how a table is read, where the file itself does not. Each field is a flag of the
/// program, and messages call it by that name.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Dialect {
    /// The text encoding of a file that marks none, such as `windows-1251`.
    pub encoding: Option<String>,
    /// The ASCII character between cells.
    pub delimiter: Option<u8>,
    /// The mark before a number's decimals.
    pub decimal: Option<Decimal>,
    /// Whether the day or the month comes first in a date like `01/02/2025`.
    pub dates: Option<DateOrder>,
    /// The workbook's sheet that lists the items.
    pub sheet: Option<String>,
    /// The workbook's sheet that holds rows of prices.
    pub prices_sheet: Option<String>,
    /// The heading of the prices, in a table that has several figures for each name and date.
    pub price_column: Option<String>,
    /// What to do with a row that looks like a total, or like something else than prices.
    pub totals: Option<Totals>,
    /// Whether to leave out a workbook's hidden rows.
    pub skip_hidden: bool,
    /// Whether to leave out rows of prices in which one is missing.
    pub skip_gaps: bool,
    /// Whether a missing price is the last one before it, or the first where none came before.
    pub fill_gaps: bool,
    /// Whether a negative price in a row of prices is read as zero.
    pub negative_as_zero: bool,
}

/// The mark before a number's decimals. The other one may then group its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What comes first in a date that ends in its year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    /// 31/01/2025
    DayFirst,
    /// 01/31/2025
    MonthFirst,
}

/// What to do with a row that is labelled like a total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Totals {
    /// Leave it out.
    Skip,
    /// Read it like any other.
    Keep,
}

/// What a reader looks for, so that the right delimiter and sheet can be told from wrong ones.
pub(crate) struct Search<'a> {
    /// Whether a cell is one that the header should have.
    pub(crate) is_heading: &'a dyn Fn(&str) -> bool,
    /// Whether such cells may also run down a column.
    pub(crate) may_be_turned: bool,
    pub(crate) sheet: Option<&'a str>,
    /// The flag that picks a sheet, if one does.
    pub(crate) sheet_flag: Option<&'static str>,
}
