//! The largest files that are read. Past a limit, a file is refused before it fills the memory.

pub use rtst_core::check::{MAX_ITEMS, MAX_NODES};

/// The most bytes in a file, after gzip is undone.
pub const MAX_BYTES: usize = 512 << 20;

/// The most bytes in a workbook's sheets, unpacked. Its other parts share [`MAX_BYTES`].
pub const MAX_SHEET_BYTES: usize = 2 << 30;

/// The most values in a file: numbers and names in JSON, cells in a table.
pub const MAX_VALUES: usize = 64_000_000;

/// The most scenarios in a set, and rows in a table of prices.
pub const MAX_SCENARIOS: usize = 1_000_000;

/// The most coefficients in an MPS or LP file.
pub const MAX_TERMS: usize = 16_000_000;

/// The cause for having more than `limit` of `things`.
pub(crate) fn beyond(limit: usize, things: &str) -> String {
    format!("there are more {things} than the limit of {limit}")
}
