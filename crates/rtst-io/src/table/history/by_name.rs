//! The columns of a wide history whose header names its series.

use super::series::{Series, price_rank};
use crate::dialect::{DateOrder, Dialect};
use crate::error::{Fault, quoted, some_of};
use crate::grid::{Grid, PREAMBLE, Row};
use crate::names::folded;
use crate::table::date::{self, Date, Grain};
use crate::table::number::{is_number, is_words};

/// Where a wide history holds what.
pub(super) struct Columns<'a> {
    pub(super) header: Option<Row<'a>>,
    pub(super) first_row: usize,
    pub(super) date: Option<usize>,
    /// The column of each series. One that needs no price may have none.
    pub(super) columns: Vec<Option<usize>>,
    pub(super) spare: Vec<usize>,
}

/// Whether a row could be one of prices: it holds few words, apart from a label in front.
pub(super) fn holds_prices(row: Row) -> bool {
    let numbers = (0..row.len()).filter(|&at| is_number(row.cell(at))).count();
    let words = (1..row.len()).filter(|&at| row.text(at).len() > 1 && is_words(row.cell(at)));
    numbers > words.count() && !date::is_heading(row.text(0)) && !row.is_header()
}

/// A column that names a series. The least is the one that is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    series: usize,
    /// How far its heading strays from the name.
    distance: usize,
    /// How well its [`Fields`] say that it holds the prices.
    rank: usize,
    column: usize,
}

pub(super) fn by_name<'a>(
    grid: &'a Grid,
    header: Row<'a>,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Columns<'a>, Fault> {
    let fields = Fields::beside(grid, header, dialect);
    let (mut candidates, mut others) = (Vec::new(), Vec::new());
    for column in 0..fields.as_ref().map_or(0, |fields| fields.row.len()).max(header.len()) {
        let has_field = fields.as_ref().is_some_and(|fields| !fields.row.text(column).is_empty());
        let heading = if has_field { spanning(header, column) } else { header.text(column) };
        let rank = fields.as_ref().map_or(0, |fields| fields.rank(column));
        match series.closest(heading) {
            Some((series, distance)) => {
                candidates.push(Candidate { series, distance, rank, column })
            }
            None => others.push(column),
        }
    }
    candidates.sort_unstable();
    let (mut columns, mut chosen) = (vec![None; series.count()], None);
    for rivals in candidates.chunk_by(|a, b| a.series == b.series) {
        let best = rivals[0];
        columns[best.series] = Some(best.column);
        for rival in &rivals[1..] {
            if rival.distance > best.distance {
                others.push(rival.column);
            } else if rival.rank > best.rank {
                chosen = fields.as_ref().map(|fields| spanning(fields.row, best.column));
            } else {
                let (name, first, second) =
                    (series.describe(best.series), best.column + 1, rival.column + 1);
                let cause = format!("{name} has two columns, {first} and {second}: delete one");
                return Err(Fault::at(header.place(), cause));
            }
        }
    }
    others.sort_unstable();
    let date = date_column(grid, header, &others);
    others.retain(|&column| Some(column) != date);
    if columns == [None] && date.is_some() {
        columns[0] = only_prices(grid, header, &others, dialect);
        others.retain(|&column| Some(column) != columns[0]);
        chosen = columns[0].map(|column| header.text(column));
    }
    let texts: Vec<&str> = others.iter().map(|&column| header.text(column)).collect();
    let is_unnamed = columns.iter().all(Option::is_none);
    let lacking = series.lacking("column", |at| columns[at].is_some(), &texts);
    if let Some(cause) =
        lacking.or(is_unnamed.then(|| format!("no column names any {}", series.noun)))
    {
        let cure = if series.count() == 1 { "; --price-column picks one" } else { "" };
        return Err(Fault::at(header.place(), cause + cure));
    }
    if let Some(heading) = chosen.filter(|_| dialect.price_column.is_none()).map(quoted) {
        warnings.push(format!("the prices are read under {heading}; --price-column picks others"));
    }
    let sample = || grid.rows(header.at() + 1).take(PREAMBLE);
    let is_unused = |&&column: &&usize| {
        let heading = header.text(column);
        !heading.is_empty()
            && !date::is_heading(heading)
            && sample().any(|row| is_number(row.cell(column)))
    };
    let unused = some_of(others.iter().filter(is_unused).map(|&column| header.text(column)));
    if !unused.is_empty() && !candidates.is_empty() {
        warnings.push(format!("columns that name no {} are left out: {unused}", series.noun));
    }
    Ok(Columns { header: Some(header), first_row: header.at() + 1, date, columns, spare: others })
}

/// The prices in a table of one series that does not name it, as a download of one ticker does not.
fn only_prices(grid: &Grid, header: Row, others: &[usize], dialect: &Dialect) -> Option<usize> {
    let first = grid.rows(header.at() + 1).next()?;
    let fields = Fields { row: header, wanted: dialect.price_column.as_deref().map(folded) };
    let ranked = others.iter().map(|&column| (fields.rank(column), column));
    let (best, column) = ranked.clone().min().filter(|best| best.0 < usize::MAX)?;
    let is_alone =
        ranked.filter(|&(rank, other)| rank == best && !header.text(other).is_empty()).count() == 1;
    // A column of words may hold the names of other series.
    (is_alone && !others.iter().any(|&other| is_words(first.cell(other)))).then_some(column)
}

/// A second row of the header that says which figure of its series a column holds, such as `Open`
/// or `Close`.
struct Fields<'a> {
    row: Row<'a>,
    wanted: Option<String>,
}

impl<'a> Fields<'a> {
    fn beside(grid: &'a Grid, header: Row, dialect: &Dialect) -> Option<Self> {
        let wanted = dialect.price_column.as_deref().map(folded);
        let beside = [header.at().wrapping_sub(1), header.at() + 1];
        let rows = beside.into_iter().filter(|&at| at < grid.len()).map(|at| grid.row(at));
        let mut candidates = rows.map(|row| Self { row, wanted: wanted.clone() });
        candidates.find(|fields| {
            let is_field = |column| fields.rank(column) < usize::MAX;
            !holds_prices(fields.row)
                && fields.row.width() > 1
                && (1..fields.row.len()).any(is_field)
        })
    }

    /// How well `column` holds the prices. Less is better.
    fn rank(&self, column: usize) -> usize {
        let field = spanning(self.row, column);
        let rank = match &self.wanted {
            Some(wanted) => (folded(field) == *wanted).then_some(0),
            None => price_rank(field),
        };
        rank.unwrap_or(usize::MAX)
    }
}

/// The heading of `column`, which may be one that spans it from the left.
fn spanning(row: Row<'_>, column: usize) -> &str {
    let reach = column.saturating_sub(PREAMBLE)..=column;
    reach.rev().map(|at| row.text(at)).find(|text| !text.is_empty()).unwrap_or_default()
}

/// Of the columns that name no series, the one with dates, or else with other labels.
fn date_column(grid: &Grid, header: Row, others: &[usize]) -> Option<usize> {
    let sample = || grid.rows(header.at() + 1).take(PREAMBLE);
    let find = |test: &dyn Fn(usize) -> bool| others.iter().copied().find(|&column| test(column));
    let has_calendar_dates = |column| {
        let is_dated = |row: &Row| Date::is_written(row.cell(column)) && row.text(column).len() > 5;
        2 * sample().filter(is_dated).count() > sample().count()
    };
    // A program's index has no heading. Where it only counts the rows, it is no label.
    let is_stamped = |column| {
        let is_stamp = |row: Row| row.text(column).len() > 3 && Date::is_possible(row.text(column));
        let is_long =
            |row: Row| matches!(row.text(column).len(), 6 | 8) && !row.text(column).contains('.');
        let is_monthly = |row: Row| {
            is_long(row)
                && Date::parse(row.text(column), DateOrder::DayFirst)
                    .is_some_and(|date| date.grain() > Grain::Year)
        };
        column == 0
            && sample()
                .next()
                .is_some_and(|row| is_monthly(row) || header.text(0).is_empty() && is_stamp(row))
    };
    let has_labels = |column| {
        sample()
            .chain(grid.rows(header.at() + 1).rev().take(20))
            .any(|row| is_words(row.cell(column)) && (column == 0 || row.at() == header.at() + 1))
    };
    find(&has_calendar_dates)
        .or_else(|| find(&|column| date::is_heading(header.text(column))))
        .or_else(|| find(&|column| is_stamped(column) || has_labels(column)))
}
