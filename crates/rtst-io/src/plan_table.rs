//! Answers as CSV tables that a spreadsheet opens safely.

use std::io::{self, Write};

use rtst_binary::Program;
use rtst_core::Plan;

use crate::names::{folded, number_repeats};
use crate::{Document, ItemTable, ruled_out};

const PLAN_COLUMNS: [&str; 4] = ["decision", "now", "worst_scenario", "status"];

/// Writes each item's number, name, `decision` (`now` or `wait`), price `now`, price in the plan's
/// `worst_scenario` and `status` (`bought`, `wait` or `ruled out`), and then the user's own columns.
///
/// A program's variables have a `stage` (1 or 2), the `value` that the plan gives those of the first,
/// their `cost`, and their coefficient in the `worst_scenario`.
pub fn write_plan_table(document: &Document, plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    if let Some(program) = &document.program {
        return write_variables(document, program, plan, out);
    }
    let (quotes, worst) = (document.instance.quotes(), &plan.worst_scenario.costs);
    let is_out = ruled_out(&document.instance, &plan.first_stage);
    let own = document.table().map(|table| own_columns(document, table)).unwrap_or_default();
    let texts = |item| {
        let cells = document
            .table()
            .into_iter()
            .flat_map(|table| own.iter().map(move |(column, _)| (table, *column)));
        cells.map(move |(table, column)| {
            (table.text(item, column), table.number(item, column).is_some())
        })
    };
    let rows = quotes.iter().zip(worst).enumerate().map(|(item, (quote, worst))| {
        let (decision, status) = match plan.first_stage.binary_search(&item) {
            Ok(_) => ("now", "bought"),
            Err(_) => ("wait", if is_out[item] { "ruled out" } else { "wait" }),
        };
        let cell = |(text, is_number): (&str, bool)| {
            if is_number { text.into() } else { inert(text.into()) }
        };
        let cells: Vec<String> = texts(item).map(cell).collect();
        (item, (decision, quote.is_finite().then(|| tidy(*quote)), tidy(*worst), status, cells))
    });
    let header: Vec<&str> = PLAN_COLUMNS.into_iter().chain(own.iter().map(|own| &*own.1)).collect();
    let is_ascii = (0..quotes.len()).flat_map(texts).all(|(text, _)| text.is_ascii());
    write_items(document, &header, is_ascii, rows, out)
}

fn write_variables(
    document: &Document,
    program: &Program,
    plan: &Plan,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (parts, worst) = (program.parts(), program.coefficients(&plan.worst_scenario.costs));
    let row = |(variable, (cost, worst)): (usize, (&f64, f64))| {
        let is_first = parts.first_stage.binary_search(&variable).is_ok();
        let value = is_first.then(|| u8::from(plan.first_stage.binary_search(&variable).is_ok()));
        (variable, (if is_first { 1 } else { 2 }, value, *cost, worst))
    };
    let rows = parts.costs.iter().zip(worst).enumerate().map(row);
    write_items(document, &["stage", "value", "cost", "worst_scenario"], true, rows, out)
}

/// The columns of `table` that say what the plan's own do not, each with a heading that no other has.
fn own_columns(document: &Document, table: &ItemTable) -> Vec<(usize, String)> {
    let is_taken = |heading: &str| {
        ["item", "name"].iter().chain(&PLAN_COLUMNS).any(|own| *own == folded(heading))
    };
    let repeats = |column| {
        let costs = document.instance.first_stage_costs();
        let all = |test: &dyn Fn(usize) -> bool| (0..table.items()).all(test);
        all(&|item| table.text(item, column) == document.item_name(item))
            || Some(column) == table.now_column()
                && all(&|item| table.number(item, column).is_none_or(|now| now == costs[item]))
    };
    let is_empty = |column| (0..table.items()).all(|item| table.text(item, column).is_empty());
    let (columns, mut headings): (Vec<usize>, Vec<String>) =
        (table.headings().into_iter().enumerate())
            .filter_map(|(column, heading)| match heading {
                "" => (!is_empty(column) && !repeats(column))
                    .then(|| (column, format!("column {}", column + 1))),
                _ if is_taken(heading) => {
                    (!repeats(column)).then(|| (column, format!("{heading} (input)")))
                }
                _ => Some((column, inert(heading.into()))),
            })
            .unzip();
    number_repeats(&mut headings);
    columns.into_iter().zip(headings).collect()
}

/// Writes the number, name and `price` of each of `items`, where all items have `prices`.
pub fn write_price_table(
    document: &Document,
    items: &[usize],
    prices: &[f64],
    out: &mut dyn Write,
) -> io::Result<()> {
    let heading = if document.program.is_some() { "coefficient" } else { "price" };
    write_items(document, &[heading], true, items.iter().map(|&item| (item, prices.get(item))), out)
}

/// Writes a row for each of `dates`, with its `figures` under `headings`.
pub fn write_dated_table<const COLUMNS: usize>(
    dates: &[String],
    headings: [&str; COLUMNS],
    figures: &[[Option<f64>; COLUMNS]],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut table =
        start(dates.iter().all(|date| date.is_ascii()), ["date"].iter().chain(&headings), out)?;
    for (date, figures) in dates.iter().zip(figures) {
        table.serialize((inert(date.clone()), &figures[..]))?;
    }
    table.flush()
}

/// Writes `rows` under `header`. `is_ascii` says whether their cells are.
fn write_items(
    document: &Document,
    header: &[&str],
    is_ascii: bool,
    rows: impl Iterator<Item = (usize, impl serde::Serialize)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = document.instance.names().unwrap_or_default();
    let is_ascii = is_ascii
        && names.iter().map(String::as_str).chain(header.iter().copied()).all(str::is_ascii);
    let noun = if document.program.is_some() { "variable" } else { "item" };
    let mut table = start(is_ascii, [noun, "name"].iter().chain(header), out)?;
    for (item, cells) in rows {
        table.serialize((item, inert(document.item_name(item)), cells))?;
    }
    table.flush()
}

/// Begins a table. `is_ascii` says whether all its text will be.
fn start<'a, 'b>(
    is_ascii: bool,
    header: impl Iterator<Item = &'b &'b str>,
    out: &'a mut dyn Write,
) -> io::Result<csv::Writer<&'a mut dyn Write>> {
    // Without the mark, Excel takes UTF-8 for the local code page.
    if !is_ascii {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    table.write_record(header)?;
    Ok(table)
}

/// `total` with the 15 digits that a spreadsheet keeps, so that a price times a quantity ends in its cents.
fn tidy(total: f64) -> f64 {
    format!("{total:.14e}").parse().unwrap_or(total)
}

/// A name that a spreadsheet shows as text, and does not run as a formula.
fn inert(name: String) -> String {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula || name.starts_with(['\t', '\r']) { format!("'{name}") } else { name }
}
