//! Answers as CSV tables that a spreadsheet opens safely.

use std::io::{self, Write};

use rtst_core::Plan;

use crate::Document;

/// Writes each item's number, name, `decision` (`now` or `wait`), price `now`, and price in the
/// plan's `worst_scenario`.
pub fn write_plan_table(document: &Document, plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let (quotes, worst) = (document.instance.quotes(), &plan.worst_scenario.costs);
    let decide = |item| if plan.first_stage.binary_search(&item).is_ok() { "now" } else { "wait" };
    let rows = quotes.iter().zip(worst).enumerate().map(|(item, (quote, worst))| {
        (item, (decide(item), quote.is_finite().then_some(quote), worst))
    });
    write_items(document, &["decision", "now", "worst_scenario"], rows, out)
}

/// Writes the number, name and `price` of each of `items`, where all items have `prices`.
pub fn write_price_table(
    document: &Document,
    items: &[usize],
    prices: &[f64],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_items(document, &["price"], items.iter().map(|&item| (item, prices.get(item))), out)
}

/// Writes a row for each of `dates`, with its `figures` under `headings`.
pub fn write_dated_table<const COLUMNS: usize>(
    dates: &[String],
    headings: [&str; COLUMNS],
    figures: &[[Option<f64>; COLUMNS]],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut table = start(dates, ["date"].iter().chain(&headings), out)?;
    for (date, figures) in dates.iter().zip(figures) {
        table.serialize((inert(date.clone()), &figures[..]))?;
    }
    table.flush()
}

fn write_items(
    document: &Document,
    header: &[&str],
    rows: impl Iterator<Item = (usize, impl serde::Serialize)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = document.instance.names().unwrap_or_default();
    let mut table = start(names, ["item", "name"].iter().chain(header), out)?;
    for (item, cells) in rows {
        table.serialize((item, inert(document.item_name(item)), cells))?;
    }
    table.flush()
}

/// Begins a table that will hold the user's `texts`.
fn start<'a, 'b>(
    texts: &[String],
    header: impl Iterator<Item = &'b &'b str>,
    out: &'a mut dyn Write,
) -> io::Result<csv::Writer<&'a mut dyn Write>> {
    // Without the mark, Excel takes UTF-8 for the local code page.
    if !texts.iter().all(|text| text.is_ascii()) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    table.write_record(header)?;
    Ok(table)
}

/// A name that a spreadsheet shows as text, and does not run as a formula.
fn inert(name: String) -> String {
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula || name.starts_with(['\t', '\r']) { format!("'{name}") } else { name }
}
