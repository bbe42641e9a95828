//! A table of by how much each named coefficient of a program may worsen.

use super::figures::Figures;
use super::load;
use super::number::is_number;
use super::unit::without_unit;
use crate::Source;
use crate::dialect::{Dialect, Search};
use crate::error::{Fault, quoted};
use crate::grid::Row;
use crate::names::{Directory, folded};

const NAME_HEADINGS: [&str; 2] = ["name", "variable"];
const DEVIATION_HEADINGS: [&str; 2] = ["deviation", "deviations"];

fn is_among(headings: [&str; 2], cell: &str) -> bool {
    headings.contains(&&*folded(without_unit(cell)))
}

/// The deviation that `source` has for each of `names`, if it has one. A percentage is of the size of that
/// variable's cost.
pub(crate) fn read_deviations(
    source: Source,
    names: &[String],
    costs: &[f64],
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Vec<Option<f64>>, Fault> {
    let is_heading =
        &|cell: &str| is_among(NAME_HEADINGS, cell) || is_among(DEVIATION_HEADINGS, cell);
    let search = Search { is_heading, may_be_turned: false, sheet: None, sheet_flag: None };
    let grid = load::cells(source, dialect, &search, warnings)?;
    let header = grid.row(grid.likeliest_header(is_heading).0);
    let column = |headings| header.texts().position(|cell| is_among(headings, cell));
    let first = grid.row(0);
    let (start, name, amount, heading) = match (column(NAME_HEADINGS), column(DEVIATION_HEADINGS)) {
        (Some(name), Some(amount)) => (header.at() + 1, name, amount, header.text(amount)),
        _ if first.width() == 2 && is_number(first.cell(1)) => (0, 0, 1, ""),
        _ => return Err(Fault::whole("the table needs the columns `name` and `deviation`")),
    };
    let rows: Vec<Row> = grid.rows(start).collect();
    let width = if start == 0 { 2 } else { header.width() };
    let mut figures =
        Figures::new(&grid, rows.iter().map(|&row| (row, amount)), dialect.decimal, warnings)?;

    let (directory, mut deviations) = (Directory::new(names), vec![None; names.len()]);
    for row in rows {
        let (name, cell) = (row.text(name), row.cell(amount));
        let fault = |cause: String| Fault::at(row.place_of(name), cause);
        if row.width() > width {
            return Err(fault(format!(
                "the row has more than {width} cells: quote those that hold a delimiter"
            )));
        }
        // A misspelt name must not leave its variable without risk.
        let found = directory.find(name).map_err(fault)?;
        let variable = found.ok_or_else(|| fault(directory.unknown("variable", name)))?;
        let given = figures.amount(cell).map_err(|flaw| fault(flaw.cause("deviation", cell)))?;
        let is_share = given.is_percent || heading.contains('%');
        let deviation =
            if is_share { given.value / 100.0 * costs[variable].abs() } else { given.value };
        if deviations[variable].replace(deviation).is_some_and(|earlier| earlier != deviation) {
            return Err(fault(format!(
                "an earlier row gives {} another deviation: keep one",
                quoted(name)
            )));
        }
    }
    Ok(deviations)
}
