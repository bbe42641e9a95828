//! A table with an item in each row.

use std::sync::Arc;

use super::columns::ItemTable;
use super::figures::{Figures, cells_of};
use super::header::Headings;
use super::item_prices::PriceReader;
use super::layout::Layout;
use super::load;
use super::unit::Unit;
use crate::Source;
use crate::dialect::Search;
use crate::draft::{Draft, Graph};
use crate::error::{Fault, quoted, some_of};
use crate::limits::{MAX_ITEMS, beyond};
use crate::names::{Numbering, folded, link_name, number_repeats, words};
use crate::recipe::{Goal, Recipe};

pub(crate) fn read_items(
    source: Source,
    recipe: &Recipe,
    warnings: &mut Vec<String>,
) -> Result<(Draft, ItemTable), Fault> {
    let (dialect, headings) = (&recipe.dialect, Headings::of(recipe)?);
    let search = Search {
        is_heading: &|cell| headings.has(cell),
        may_be_turned: false,
        sheet: dialect.sheet.as_deref(),
        sheet_flag: Some("--sheet"),
    };
    let grid = load::cells(source, dialect, &search, warnings)?;
    let columns = headings.locate(&grid)?;
    let (labels, prices) = (columns.labels(), columns.prices());
    let header = columns.header.map(|at| grid.row(at));
    let layout = Layout { grid: &grid, header, labels: &labels, prices: &prices };
    let (mut rows, units) = layout.body(warnings)?;
    let numeric: Vec<usize> = prices.iter().copied().chain(columns.quantity).collect();
    let mut figures = Figures::new(&grid, cells_of(&rows, &numeric), dialect.decimal, warnings)?;
    layout.drop_totals(&mut rows, &figures, dialect.totals, warnings)?;
    warnings.extend(layout.loose_end(&rows));
    match rows.len() {
        0 => {
            let place = header.unwrap_or(grid.row(0)).place();
            return Err(Fault::at(place, "the table has no rows below its header"));
        }
        count if count > MAX_ITEMS => return Err(Fault::whole(beyond(MAX_ITEMS, "items"))),
        _ => {}
    }
    let heading = |column| header.map_or("", |header| header.text(column));
    let unit_of = |column| layout.unit(column, Unit::within(heading(column)), units.as_slice());
    let spare = (0..header.map_or(0, |header| header.len()))
        .filter(|at| !numeric.contains(at) && !labels.contains(at));
    match figures.note_currency_column(header, &rows, spare) {
        Ok(Some(place)) if recipe.quantity.is_none() => warnings.push(format!(
            "{place}: the prices are for different units, but are compared as they stand; give each \
             row's number of units with --quantity COLUMN"
        )),
        Ok(_) => {}
        // Prices that are all headed by a currency have probably been converted to it.
        Err(fault) if prices.iter().all(|&column| unit_of(column).currency.is_some()) => {
            figures.units = Default::default();
            warnings.push(format!(
                "{}: the rows differ in currency, but all prices are read in that of their heading; \
                 convert any that are not",
                fault.in_file("").place
            ));
        }
        Err(fault) => return Err(fault),
    }
    let mut draft = Draft::new(rows.len());
    draft.columns = header.map(|header| some_of(header.entries()));
    draft.lines = rows.iter().map(|row| row.line()).collect();
    let rows = rows.into_iter().map(|row| row.at() as u32).collect();
    let mut table = ItemTable::new(Arc::clone(&grid), columns, rows);
    table.decimal = figures.known_decimal();
    read_labels(&mut table, &mut draft, recipe, warnings)?;
    table.units = PriceReader::new(&table, figures, &unit_of).read(&mut draft, recipe, warnings)?;
    Ok((draft, table))
}

/// Gives the draft its names, graph and groups.
fn read_labels(
    table: &mut ItemTable,
    draft: &mut Draft,
    recipe: &Recipe,
    warnings: &mut Vec<String>,
) -> Result<(), Fault> {
    let columns = table.columns.clone();
    if let Some(column) = columns.group.or(columns.market) {
        warnings.extend(table.fill_down(column));
    }
    draft.names = names(table, warnings);
    if let (Some(ends), Some(Goal::Route { .. } | Goal::Tree)) = (columns.ends, &recipe.goal) {
        draft.graph = Some(graph(table, ends, warnings)?);
        if recipe.two_way {
            draft.reversible = reversible(table)?;
        }
    }
    let mut groups =
        |column: Option<usize>| column.map(|at| table.partition(at, warnings)).transpose();
    draft.groups = groups(columns.group)?;
    draft.rivals = groups(columns.rival)?;
    draft.markets = groups(columns.market)?;
    Ok(())
}

/// The columns of the name, joined. Where they are empty, an item is called by its ends, or else by
/// its row.
fn names(table: &ItemTable, warnings: &mut Vec<String>) -> Option<Vec<String>> {
    let (parts, ends, items) = (&table.columns.name, table.columns.ends, 0..table.items());
    let given = |item| parts.iter().map(move |&at| table.text(item, at)).filter(|t| !t.is_empty());
    let is_named = |item: &usize| given(*item).next().is_some();
    if ends.is_none() && !items.clone().any(|item| is_named(&item)) {
        return None;
    }
    let node = table.labels(ends.as_ref().map_or(&[], |ends| ends));
    let name = |item| match (is_named(&item), ends) {
        (true, _) => given(item).collect::<Vec<_>>().join(" "),
        (false, Some([from, to])) => link_name(&node(item, from), &node(item, to)),
        (false, None) => table.row(item).place(),
    };
    let mut names: Vec<String> = items.clone().map(name).collect();
    if let Some(item) = number_repeats(&mut names).into_iter().find(is_named) {
        let (place, name) = (table.row(item).place(), quoted(&names[item]));
        warnings.push(format!("{place} repeats an earlier name, so its item is called {name}"));
    }
    if let Some(item) = items.into_iter().find(|item| ends.is_none() && !is_named(item)) {
        let place = table.row(item).place();
        warnings.push(format!("{place} has no name, so its item is called \"{place}\""));
    }
    Some(names)
}

fn graph(table: &ItemTable, ends: [usize; 2], warnings: &mut Vec<String>) -> Result<Graph, Fault> {
    let (label, mut nodes) = (table.labels(&ends), Numbering::default());
    let mut node = |item, column| match label(item, column) {
        text if text.is_empty() => Err(table.fault(item, "", column, "the cell is empty".into())),
        text => Ok(nodes.number(text)),
    };
    let link = |item| Ok((node(item, ends[0])?, node(item, ends[1])?));
    let links = (0..table.items()).map(link).collect::<Result<_, Fault>>()?;
    warnings.extend(nodes.lookalikes("nodes"));
    Ok(Graph { nodes: nodes.into_names(), links })
}

/// The column that says which rows are one-way.
pub(crate) fn one_way_column(table: &ItemTable) -> Option<usize> {
    table.headings().iter().position(|heading| words(heading).replace(' ', "") == "oneway")
}

/// The rows that are not one-way.
fn reversible(table: &ItemTable) -> Result<Vec<usize>, Fault> {
    let Some(column) = one_way_column(table) else { return Ok((0..table.items()).collect()) };
    let mut rows = Vec::new();
    for item in 0..table.items() {
        match &*folded(table.text(item, column)) {
            "yes" | "y" | "true" | "t" | "1" | "1.0" | "x" | "ja" => {}
            "no" | "n" | "false" | "f" | "0" | "0.0" | "" | "nein" => rows.push(item),
            other => {
                let cause = format!("{} is neither yes nor no: write one of them", quoted(other));
                return Err(table.fault(item, "", column, cause));
            }
        }
    }
    Ok(rows)
}
