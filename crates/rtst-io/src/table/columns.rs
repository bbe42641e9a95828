//! The user's own table, kept with the instance that was made of it.

use std::borrow::Cow;
use std::sync::Arc;

use super::figures::Figures;
use super::header::{self, Columns};
use super::number::Reading;
use super::unit::Units;
use crate::dialect::Decimal;
use crate::draft::Groups;
use crate::error::{Fault, quoted};
use crate::grid::{Cell, Grid, Row};
use crate::names::{Numbering, whole_number};

/// Each item's row in the table that it was read from, with all of that table's columns.
#[derive(Clone, Debug)]
pub struct ItemTable {
    grid: Arc<Grid>,
    pub(super) columns: Columns,
    /// Each item's place among the grid's rows. The arcs that `--two-way` adds come last.
    rows: Vec<u32>,
    /// How many items have a row of their own.
    own_rows: usize,
    /// The columns that only the first row of each group fills, and that row for each item.
    merged: Vec<usize>,
    heads: Vec<u32>,
    pub(super) decimal: Option<Decimal>,
    pub(crate) units: Units,
}

impl ItemTable {
    pub(super) fn new(grid: Arc<Grid>, columns: Columns, rows: Vec<u32>) -> Self {
        let (merged, heads, units) = Default::default();
        Self { grid, columns, own_rows: rows.len(), rows, merged, heads, decimal: None, units }
    }

    /// The number of items.
    pub fn items(&self) -> usize {
        self.rows.len()
    }

    /// The line of an item's row, as messages count it. A frame's first row is 1.
    pub fn line(&self, item: usize) -> usize {
        self.row(item).line() as usize
    }

    /// The heading of each column. There is none if the table has no header.
    pub fn headings(&self) -> Vec<&str> {
        self.header().map_or(Vec::new(), |header| header.texts().take(header.width()).collect())
    }

    /// The column with this `heading`, whatever its case and unit.
    pub fn column(&self, heading: &str) -> Option<usize> {
        self.required(heading, "").ok()
    }

    /// The text of an item's cell. A number that is stored as one comes without its currency.
    pub fn text(&self, item: usize, column: usize) -> &str {
        let cell = self.cell(item, column);
        let number = cell.text.split_once(' ').filter(|(_, unit)| cell.is_typed && *unit != "%");
        number.map_or(cell.text, |(number, _)| number)
    }

    /// The number in an item's cell, if it holds one.
    pub fn number(&self, item: usize, column: usize) -> Option<f64> {
        Reading::of(self.cell(item, column)).under(self.decimal.unwrap_or(Decimal::Point))
    }

    /// Each value of `column` with its items, in the order in which the values first occur.
    pub fn groups(&self, column: usize) -> Vec<(String, Vec<usize>)> {
        self.grouped(column, self.items()).0
    }

    /// The columns of text that put the items into groups, such as a carrier's.
    pub fn label_columns(&self) -> Vec<usize> {
        let figures = [self.columns.prices(), Vec::from_iter(self.columns.quantity)].concat();
        let (labels, sample) = (self.columns.labels(), self.items().min(10_000));
        let is_label = |column: &usize| {
            let is_text = |item| self.number(item, *column).is_none();
            !figures.contains(column)
                && (labels.contains(column) || (0..sample).all(is_text))
                && (0..sample).all(|item| !self.text(item, *column).is_empty())
                && (2..sample).contains(&self.grouped(*column, sample).0.len())
        };
        (0..self.headings().len()).filter(is_label).collect()
    }

    /// The column of `--one-per`.
    pub fn group_column(&self) -> Option<usize> {
        self.columns.group
    }

    /// The column of `--quantity`.
    pub fn quantity_column(&self) -> Option<usize> {
        self.columns.quantity
    }

    /// The column of the prices now.
    pub(crate) fn now_column(&self) -> Option<usize> {
        self.columns.now
    }

    /// Whether `column` holds prices or the ends of arcs.
    pub(crate) fn has_role(&self, column: usize) -> bool {
        self.columns.prices().contains(&column)
            || self.columns.ends.is_some_and(|ends| ends.contains(&column))
    }

    pub(super) fn header(&self) -> Option<Row<'_>> {
        self.columns.header.map(|at| self.grid.row(at))
    }

    pub(super) fn heading(&self, column: usize) -> &str {
        self.header().map_or("", |header| header.text(column))
    }

    /// The column `heading`, which `flag` asks for.
    pub(crate) fn required(&self, heading: &str, flag: &str) -> Result<usize, Fault> {
        let header = self.header().ok_or_else(|| Fault::at(flag, "the table has no header"))?;
        header::required(header, heading, flag)
    }

    pub(super) fn row(&self, item: usize) -> Row<'_> {
        self.grid.row(self.rows[item] as usize)
    }

    #[inline]
    pub(super) fn cell(&self, item: usize, column: usize) -> Cell<'_> {
        let column = match self.columns.ends.filter(|_| item >= self.own_rows) {
            Some([from, to] | [to, from]) if column == from => to,
            _ => column,
        };
        let rows = if self.merged.contains(&column) { &self.heads } else { &self.rows };
        self.grid.row(rows[item] as usize).cell(column)
    }

    /// A fault in an item's cell, placed by the item's `name` too, unless that is empty.
    pub(super) fn fault(&self, item: usize, name: &str, column: usize, cause: String) -> Fault {
        let heading = quoted(self.heading(column));
        Fault::at(format!("{}, column {heading}", self.row(item).place_of(name)), cause)
    }

    /// Adds an item for each of `arcs`, which runs the other way.
    pub(crate) fn add_reversed(&mut self, arcs: &[usize]) {
        for &arc in arcs {
            self.rows.push(self.rows[arc]);
            self.heads.extend(self.heads.get(arc).copied());
        }
    }

    /// Where only the first row of each group has a label in `column`, as a merged cell leaves it,
    /// gives that label to the rows below. So too for what was merged alongside. Returns a warning.
    pub(super) fn fill_down(&mut self, column: usize) -> Option<String> {
        let label = |item: usize| self.row(item).text(column);
        let followers: Vec<usize> =
            (0..self.items()).filter(|&item| label(item).is_empty()).collect();
        let &first = followers.first().filter(|&&first| first > 0)?;
        if (1..self.items()).any(|item| !label(item).is_empty() && label(item) == label(item - 1)) {
            return None;
        }
        let warning = format!(
            "{} has no {}, so it has that of the row above, as do all such rows",
            self.row(first).place(),
            quoted(self.heading(column))
        );
        let mut heads = self.rows.clone();
        followers.iter().for_each(|&item| heads[item] = heads[item - 1]);
        let is_merged = |&other: &usize| {
            let is_own = Some(other) == self.columns.now || self.columns.name == [other];
            let mut labelled = (0..self.items()).filter(|&item| !label(item).is_empty());
            other == column
                || !is_own
                    && followers.iter().all(|&item| self.row(item).text(other).is_empty())
                    && labelled.all(|item| !self.row(item).text(other).is_empty())
        };
        (self.merged, self.heads) = ((0..self.headings().len()).filter(is_merged).collect(), heads);
        Some(warning)
    }

    /// Each item's label in `column`. Where some of `columns` say `2` and others `2.0`, all say `2`.
    pub(super) fn labels<'a>(
        &'a self,
        columns: &[usize],
    ) -> impl Fn(usize, usize) -> Cow<'a, str> + use<'a> {
        let texts = || {
            columns.iter().flat_map(|&at| (0..self.items()).map(move |item| self.text(item, at)))
        };
        let is_whole =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_mixed = texts().any(|text| whole_number(text) != text) && texts().any(is_whole);
        move |item, column| match self.text(item, column) {
            text if is_mixed => whole_number(text),
            text => text.into(),
        }
    }

    /// The groups of the first `count` items, and a warning if two of them look alike.
    fn grouped(&self, column: usize, count: usize) -> (Groups, Option<String>) {
        let (label, mut numbering, mut groups) =
            (self.labels(&[column]), Numbering::default(), Vec::new());
        for item in 0..count {
            let group = numbering.number(label(item, column));
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].push(item);
        }
        let warning = numbering.lookalikes("groups");
        (numbering.into_names().into_iter().zip(groups).collect(), warning)
    }

    /// As [`groups`](Self::groups), for a column in which no cell may be empty.
    pub(crate) fn partition(
        &self,
        column: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Groups, Fault> {
        if let Some(item) = (0..self.items()).find(|&item| self.text(item, column).is_empty()) {
            return Err(self.fault(item, "", column, "the cell is empty: fill it in".into()));
        }
        let (groups, warning) = self.grouped(column, self.items());
        warnings.extend(warning.filter(|warning| !warnings.contains(warning)));
        Ok(groups)
    }

    /// The number that each of `items` has in `column`.
    pub(crate) fn numbers(
        &self,
        column: usize,
        items: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<f64>, Fault> {
        let cells = items.iter().map(|&item| (self.row(item), column));
        let figures = Figures::new(&self.grid, cells, self.decimal, warnings)?;
        let number = |&item: &usize| {
            let cell = self.cell(item, column);
            let read = figures.signed(cell).map(|(number, _)| number);
            read.map_err(|flaw| self.fault(item, "", column, flaw.cause("number", cell)))
        };
        items.iter().map(number).collect()
    }
}
