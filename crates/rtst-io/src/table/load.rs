//! The cells of a table, whatever holds them.

use std::sync::Arc;

use super::{delimited, workbook};
use crate::dialect::{Dialect, Search};
use crate::error::Fault;
use crate::grid::Grid;
use crate::{Source, extension};

/// The cells of `source`, which has at least one row.
pub(super) fn cells(
    source: Source,
    dialect: &Dialect,
    search: &Search,
    warnings: &mut Vec<String>,
) -> Result<Arc<Grid>, Fault> {
    let grid = if let Some(cells) = source.cells() {
        Arc::clone(cells)
    } else if source.is_zip() {
        workbook::read(source.bytes(), search, dialect.skip_hidden, warnings)?.into()
    } else if source.bytes().starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        let cause = "this is an old .xls workbook, or has a password: save it as plain .xlsx";
        return Err(Fault::whole(cause));
    } else if extension(source.name()) == "xlsx" {
        return Err(Fault::whole("this is no xlsx workbook: it is empty, damaged or misnamed"));
    } else {
        let text = source.into_text(dialect.encoding.as_deref(), warnings)?;
        delimited::read(&text, dialect.delimiter, search)?.into()
    };
    if grid.len() == 0 {
        return Err(Fault::whole("the table is empty"));
    }
    Ok(grid)
}
