//! Tables of prices over time.
//!
//! The shape is found first, and gives a [`Panel`]: where each series has its price at each date.
//! All shapes then share the rules on which rows are prices, and on gaps.

mod by_name;
mod calendar;
mod heading;
mod labels;
mod listing;
mod long;
mod oddities;
mod panel;
mod periods;
mod prices;
mod series;
mod values;
mod wide;

pub(super) use self::listing::Listing;
use self::panel::Panel;
pub use self::prices::Prices;
pub(crate) use self::series::Series;
use super::date::{self, Date};
use super::figures::Figures;
use super::load;
use super::number::is_number;
use crate::dialect::{Dialect, Search};
use crate::error::{Fault, in_file};
use crate::grid::Grid;
use crate::limits::{MAX_SCENARIOS, MAX_VALUES, beyond};
use crate::{BadFile, Source};

/// Reads rows with a price for each of `series`, which is NaN where none is given or needed.
pub(crate) fn read_history(
    source: Source,
    series: &Series,
    dialect: &Dialect,
) -> Result<Prices, BadFile> {
    let file = source.name().to_owned();
    let mut warnings = Vec::new();
    let prices = read(source, series, dialect, &mut warnings).map_err(|f| f.in_file(&file))?;
    Ok(Prices { warnings: in_file(&file, warnings), ..prices })
}

fn read(
    source: Source,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Prices, Fault> {
    if dialect.skip_gaps && dialect.fill_gaps {
        return Err(Fault::whole("give --skip-gaps or --fill-gaps, not both"));
    }
    let search = Search {
        is_heading: &|cell| series.find(cell).is_some(),
        may_be_turned: true,
        sheet: dialect.prices_sheet.as_deref(),
        sheet_flag: Some("--prices-sheet"),
    };
    let grid = load::cells(source, dialect, &search, warnings)?;
    let mut panel = locate(&grid, series, dialect, warnings)?;
    if panel.periods.len() > MAX_SCENARIOS {
        return Err(Fault::whole(beyond(MAX_SCENARIOS, "rows of prices")));
    }
    if panel.periods.len().saturating_mul(series.count()) > MAX_VALUES {
        return Err(Fault::whole(beyond(MAX_VALUES, "prices")));
    }
    let calendar = periods::keep_dates(&mut panel, dialect, warnings);
    let cells = panel.periods.iter().flat_map(|period| panel.spots(period));
    let mut figures = Figures::new(&grid, cells, dialect.decimal, warnings)?;
    if !calendar.is_dated() {
        periods::drop_statistics(&grid, &mut panel, &figures, dialect, warnings)?;
    }
    figures.units = series.units.passed_on();
    values::read(&panel, calendar, figures, series, dialect, warnings)
}

/// The table is wide, unless a column names more series than a header does.
fn locate<'a>(
    grid: &'a Grid,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Panel<'a>, Fault> {
    let (best, headings) = grid.likeliest_header(&|cell| series.find(cell).is_some());
    let row = grid.row(best);
    // A row of a listing also names a series, but beside a price or a date.
    let is_data = |at| {
        let cell = row.cell(at);
        series.find(cell.text).is_none() && (is_number(cell) || Date::is_written(cell))
    };
    let is_header =
        row.is_header() || date::is_heading(row.text(0)) || !(0..row.len()).any(is_data);
    let across = if is_header { headings } else { 0 };
    let listing = (across < series.least().max(2)).then(|| Listing::find(grid, series)).flatten();
    match listing.filter(|listing| listing.named > across) {
        Some(listing) => long::panel(grid, &listing, series, dialect, warnings),
        None => wide::panel(grid, series, dialect, warnings),
    }
}
