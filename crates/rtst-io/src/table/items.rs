//! A table with an item in each row.

use super::figures::{Figures, Flaw};
use super::grid::Row;
use super::header::{Columns, Headings};
use super::layout::Layout;
use super::number::is_dashed_out;
use super::{Search, read_grid};
use crate::draft::{Draft, Graph};
use crate::error::{Fault, quoted, some_of};
use crate::limits::{MAX_ITEMS, beyond};
use crate::names::{Numbering, link_name, number_repeats};
use crate::{Goal, Recipe, Source};

pub(crate) fn read_items(
    source: Source,
    recipe: &Recipe,
    warnings: &mut Vec<String>,
) -> Result<Draft, Fault> {
    let (dialect, headings) = (&recipe.dialect, Headings::of(recipe)?);
    let is_heading = &|cell: &str| headings.has(cell);
    let search = Search { is_heading, sheet: dialect.sheet.as_deref(), sheet_flag: "--sheet" };
    let grid = read_grid(source, dialect, &search, warnings)?;
    let columns = headings.locate(&grid)?;
    let ends = columns.ends.into_iter().flatten();
    let labels: Vec<usize> = columns.name.into_iter().chain(ends).chain(columns.group).collect();
    let prices = [columns.now, columns.nominal, columns.deviation, columns.worst];
    let prices: Vec<usize> = prices.into_iter().flatten().collect();

    let layout = Layout { grid: &grid, header: columns.header, labels: &labels, prices: &prices };
    let mut rows = layout.body(columns.header.map_or(0, |at| at + 1), warnings)?;
    let figures = Figures::new(&grid, rows.iter().copied(), &prices, dialect.decimal, warnings)?;
    layout.drop_totals(&mut rows, &figures, dialect.totals, warnings)?;
    let header = grid.row(columns.header.unwrap_or(0));
    match rows.len() {
        0 => return Err(Fault::at(header.place(), "the table has no rows below its header")),
        count if count > MAX_ITEMS => return Err(Fault::whole(beyond(MAX_ITEMS, "items"))),
        _ => {}
    }
    let mut table = Table { header, rows, figures, names: None };
    table.draft(&columns, recipe, warnings)
}

/// What becomes of a column's cells that have no price.
enum Gaps<'a> {
    Refused,
    /// Refused too, but for Excel's `$ -`. A deviation of zero is common, unlike a price of zero.
    ZeroIfDashed,
    Listed(&'a mut Vec<usize>),
}

struct Table<'a> {
    header: Row<'a>,
    rows: Vec<Row<'a>>,
    figures: Figures,
    names: Option<Vec<String>>,
}

impl<'a> Table<'a> {
    fn draft(
        &mut self,
        columns: &Columns,
        recipe: &Recipe,
        warnings: &mut Vec<String>,
    ) -> Result<Draft, Fault> {
        let mut draft = Draft::new(self.rows.len());
        draft.columns = columns.header.map(|_| some_of(self.header.entries()));
        self.names = self.names(columns, warnings);
        if let (Some(ends), Some(Goal::Route { .. } | Goal::Tree)) = (columns.ends, &recipe.goal) {
            draft.graph = Some(self.graph(ends, warnings)?);
        }
        draft.groups = columns.group.map(|column| self.groups(column, warnings)).transpose()?;
        let mut used = |column: Option<usize>, flag: Option<&str>| {
            if let (Some(column), Some(flag)) = (column, flag) {
                let heading = quoted(self.header.text(column));
                warnings.push(format!("{flag} takes the place of the column {heading}"));
            }
            column.filter(|_| flag.is_none())
        };
        let rise = recipe.rise.map(|_| "--rise");
        let now = used(columns.now, recipe.premium.map(|_| "--premium"));
        let (deviation, worst) = (used(columns.deviation, rise), used(columns.worst, rise));
        draft.now = now.map(|at| self.prices(at, Gaps::Listed(&mut draft.unquoted))).transpose()?;
        draft.nominal = columns.nominal.map(|at| self.prices(at, Gaps::Refused)).transpose()?;
        draft.deviation = deviation.map(|at| self.prices(at, Gaps::ZeroIfDashed)).transpose()?;
        draft.worst = worst.map(|at| self.prices(at, Gaps::Refused)).transpose()?;
        draft.lines = self.rows.iter().map(|row| row.line()).collect();
        draft.names = self.names.take();
        Ok(draft)
    }

    fn fault(&self, item: usize, column: usize, cause: String) -> Fault {
        let name = self.names.as_ref().map_or("", |names| &names[item]);
        let heading = quoted(self.header.text(column));
        Fault::at(format!("{}, column {heading}", self.rows[item].place_of(name)), cause)
    }

    /// The column `name`. Where it is empty, an item is called by its ends, or else by its row.
    fn names(&self, columns: &Columns, warnings: &mut Vec<String>) -> Option<Vec<String>> {
        let given =
            |row: Row<'a>| columns.name.map(|at| row.text(at)).filter(|name| !name.is_empty());
        if columns.ends.is_none() && !self.rows.iter().any(|&row| given(row).is_some()) {
            return None;
        }
        let name = |&row: &Row<'a>| match (given(row), columns.ends) {
            (Some(name), _) => name.into(),
            (None, Some([from, to])) => link_name(row.text(from), row.text(to)),
            (None, None) => row.place(),
        };
        let mut names: Vec<String> = self.rows.iter().map(name).collect();
        let repeats = number_repeats(&mut names);
        if let Some(&item) = repeats.iter().find(|&&item| given(self.rows[item]).is_some()) {
            let (place, name) = (self.rows[item].place(), quoted(&names[item]));
            warnings.push(format!("{place} repeats an earlier name, so its item is called {name}"));
        }
        let is_nameless = |row: &&Row<'a>| columns.ends.is_none() && given(**row).is_none();
        if let Some(place) = self.rows.iter().find(is_nameless).map(|row| row.place()) {
            warnings.push(format!("{place} has no name, so its item is called \"{place}\""));
        }
        Some(names)
    }

    fn prices(&mut self, column: usize, mut gaps: Gaps) -> Result<Vec<f64>, Fault> {
        let mut prices = Vec::with_capacity(self.rows.len());
        for (item, row) in self.rows.iter().enumerate() {
            let cell = row.cell(column);
            prices.push(match (self.figures.price(cell), &mut gaps) {
                (Ok(price), _) => price,
                (Err(Flaw::Missing), Gaps::ZeroIfDashed) if is_dashed_out(cell.text) => 0.0,
                (Err(Flaw::Missing), Gaps::Listed(gaps)) => {
                    gaps.push(item);
                    0.0
                }
                (Err(flaw), _) => return Err(self.fault(item, column, flaw.cause(cell))),
            });
        }
        Ok(prices)
    }

    /// The number that `numbering` gives the text in an item's `column`.
    fn number(
        &self,
        item: usize,
        column: usize,
        numbering: &mut Numbering<'a>,
    ) -> Result<usize, Fault> {
        match self.rows[item].text(column) {
            "" => Err(self.fault(item, column, "the cell is empty".into())),
            text => Ok(numbering.number(text)),
        }
    }

    fn graph(&self, [from, to]: [usize; 2], warnings: &mut Vec<String>) -> Result<Graph, Fault> {
        let mut nodes = Numbering::default();
        let link =
            |item| Ok((self.number(item, from, &mut nodes)?, self.number(item, to, &mut nodes)?));
        let links = (0..self.rows.len()).map(link).collect::<Result<_, Fault>>()?;
        warnings.extend(nodes.lookalikes("nodes"));
        Ok(Graph { nodes: nodes.into_names(), links })
    }

    fn groups(&self, column: usize, warnings: &mut Vec<String>) -> Result<Vec<Vec<usize>>, Fault> {
        let (mut labels, mut groups) = (Numbering::default(), Vec::new());
        for item in 0..self.rows.len() {
            let group = self.number(item, column, &mut labels)?;
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push(item);
        }
        warnings.extend(labels.lookalikes("groups"));
        Ok(groups)
    }
}
