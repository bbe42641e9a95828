//! A table with a row of prices for each date, and a column for each item.

use rtst_core::Instance;

use super::figures::{Figures, Flaw};
use super::grid::Row;
use super::layout::Layout;
use super::matching::{Items, Matching};
use super::{Dialect, Search, read_grid};
use crate::error::{Fault, in_file};
use crate::limits::{MAX_SCENARIOS, beyond};
use crate::{BadFile, Source};

/// Rows of prices, each with a price for every item.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prices {
    /// The rows, at least one, with their prices in the order of the items.
    pub rows: Vec<Vec<f64>>,
    /// Each row's date, or else its line.
    pub labels: Vec<String>,
    /// What was left out or assumed in reading. A user should see these.
    pub warnings: Vec<String>,
}

/// Reads prices for the items of `instance`.
///
/// Columns are matched by the names in the header, or by position where there is none. A missing
/// price is an error, and never zero.
pub fn read_prices(
    source: Source,
    instance: &Instance,
    dialect: &Dialect,
) -> Result<Prices, BadFile> {
    read_price_rows(source, instance.names(), instance.items(), dialect)
}

pub(crate) fn read_price_rows(
    source: Source,
    names: Option<&[String]>,
    count: usize,
    dialect: &Dialect,
) -> Result<Prices, BadFile> {
    let file = source.name().to_owned();
    let mut prices =
        read(source, &Items::new(names, count), dialect).map_err(|f| f.in_file(&file))?;
    prices.warnings = in_file(&file, prices.warnings);
    Ok(prices)
}

fn read(source: Source, items: &Items, dialect: &Dialect) -> Result<Prices, Fault> {
    let mut warnings = Vec::new();
    let is_heading = &|cell: &str| items.find(cell).is_some();
    let sheet = dialect.prices_sheet.as_deref();
    let search = Search { is_heading, sheet, sheet_flag: "--prices-sheet" };
    let grid = read_grid(source, dialect, &search, &mut warnings)?;
    let Matching { header, first_row, date, columns } = items.matching(&grid, &mut warnings)?;
    let layout = Layout { grid: &grid, header, labels: date.as_slice(), prices: &columns };
    let mut rows = layout.body(first_row, &mut warnings)?;
    if rows.len() > MAX_SCENARIOS {
        return Err(Fault::whole(beyond(MAX_SCENARIOS, "rows of prices")));
    }
    let mut figures =
        Figures::new(&grid, rows.iter().copied(), &columns, dialect.decimal, &mut warnings)?;
    layout.drop_totals(&mut rows, &figures, dialect.totals, &mut warnings)?;

    let mut prices = Prices { rows: Vec::new(), labels: Vec::new(), warnings };
    let mut gaps = Gaps::default();
    for row in rows {
        let label = date.map_or("", |column| row.text(column));
        let mut values = Vec::with_capacity(columns.len());
        for (item, &column) in columns.iter().enumerate() {
            match figures.price(row.cell(column)) {
                Ok(price) => values.push(price),
                Err(Flaw::Missing) => gaps.add(row, label, items, item),
                Err(Flaw::Bad(cause)) => {
                    let place = format!("{}, {}", row.place_of(label), items.describe(item));
                    return Err(Fault::at(place, cause));
                }
            }
            // Rows that stop early would otherwise each cost a look at every item.
            if column >= row.len() && gaps.is_full() {
                break;
            }
        }
        if values.len() == columns.len() {
            prices.rows.push(values);
            prices.labels.push(if label.is_empty() { row.place() } else { label.into() });
        } else {
            gaps.rows += 1;
        }
    }
    gaps.settle(dialect.skip_gaps, &mut prices.warnings)?;
    if prices.rows.is_empty() {
        return Err(Fault::whole("the table has no complete row of prices"));
    }
    Ok(prices)
}

/// The first missing prices, and how many rows lack any.
#[derive(Default)]
struct Gaps {
    named: Vec<String>,
    rows: usize,
}

impl Gaps {
    fn is_full(&self) -> bool {
        self.named.len() >= 8
    }

    fn add(&mut self, row: Row, label: &str, items: &Items, item: usize) {
        if !self.is_full() {
            self.named.push(format!("{} in {}", items.describe(item), row.place_of(label)));
        }
    }

    fn settle(self, may_skip: bool, warnings: &mut Vec<String>) -> Result<(), Fault> {
        let rows = if self.rows == 1 { "1 row".into() } else { format!("{} rows", self.rows) };
        let more = if self.is_full() { ", ..." } else { "" };
        let missing = format!("prices are missing in {rows}: {}{more}", self.named.join(", "));
        match (self.rows, may_skip) {
            (0, _) => {}
            (_, true) => warnings.push(format!("{missing}. Such rows are left out")),
            (_, false) => {
                let remedy = "Fill them in, or give --skip-gaps to leave such rows out";
                return Err(Fault::whole(format!("{missing}. {remedy}")));
            }
        }
        Ok(())
    }
}
