//! Tables as people save them.
//!
//! Text, workbooks and frames all become a [`Grid`](crate::grid::Grid) of trimmed cells. A few rules
//! then hold for a table of items and for one of prices alike:
//!
//! - A cell has a [`unit`], from its text, its format or its heading, and the prices of one table
//!   agree in theirs ([`figures`]).
//! - A table has an end, and what follows it is left out ([`layout`], [`totals`]).
//! - A [`history`] has dates, and a row that has none among them holds no prices.

mod amounts;
mod columns;
mod date;
mod delimited;
mod deviations;
mod figures;
mod header;
mod history;
mod item_prices;
mod items;
mod layout;
mod load;
mod number;
mod totals;
mod unit;
mod workbook;

pub(crate) use self::amounts::{read_amount, read_amounts};
pub use self::columns::ItemTable;
pub(crate) use self::deviations::read_deviations;
pub(crate) use self::header::is_quantity_heading;
pub use self::history::Prices;
pub(crate) use self::history::{Series, read_history};
pub(crate) use self::items::{one_way_column, read_items};
