//! Which column of a wide history belongs to which series, and which holds the date.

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
fn holds_prices(row: Row) -> bool {
    let numbers = (0..row.len()).filter(|&at| is_number(row.cell(at))).count();
    let words = (1..row.len()).filter(|&at| row.text(at).len() > 1 && is_words(row.cell(at)));
    numbers > words.count() && !date::is_heading(row.text(0)) && !row.is_header()
}

/// Finds the header by the names in it, or else matches the columns by position.
pub(super) fn locate<'a>(
    grid: &'a Grid,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Columns<'a>, Fault> {
    let count = series.count();
    let is_no_title = |row: &Row| row.width() >= count || holds_prices(*row);
    let wide = grid.rows(0).find(is_no_title).map_or(0, Row::at);
    let (best, headings) = grid.likeliest_header(&|cell| series.find(cell).is_some());
    let by_name = |at, warnings: &mut _| by_name(grid, grid.row(at), series, dialect, warnings);
    let is_complete = headings >= count && best <= wide && grid.len() > best + 1;
    let is_numbering = grid.len() > wide + 1 && is_numbering(grid.row(wide), count);
    // Where names are numbers, a row of prices may hold some of them by chance.
    let is_worded = !holds_prices(grid.row(best)) && (series.have_names() || best <= wide);
    if headings > 0 && is_worded && (is_complete || !is_numbering) {
        return by_name(best, warnings);
    }
    if is_complete && let Ok(columns) = by_name(best, warnings) {
        let (place, noun) = (grid.row(best).place(), series.noun);
        warnings.push(format!("{place} has the number of every {noun}, so it is the header"));
        return Ok(columns);
    }
    if is_numbering {
        warnings.push(format!(
            "{} counts the columns, so they are matched by position",
            grid.row(wide).place()
        ));
        return by_position(grid, Some(grid.row(wide)), wide + 1, series, warnings);
    }
    let first_row = grid.rows(wide).find(|&row| holds_prices(row)).map_or(wide + 1, Row::at);
    if first_row == wide {
        return by_position(grid, None, first_row, series, warnings);
    }
    if series.have_names() {
        return by_name(first_row - 1, warnings);
    }
    let noun = series.noun;
    warnings.push(format!("the {noun}s have no names, so the columns are matched by position"));
    by_position(grid, Some(grid.row(first_row - 1)), first_row, series, warnings)
}

/// Whether `row` counts the columns: as R does with `V1`, or for too long to be prices by chance.
fn is_numbering(row: Row, count: usize) -> bool {
    let counts_from = |prefix: &str, first| {
        let numbers = row.entries().map(|text| text.strip_prefix(prefix)?.parse().ok());
        numbers.eq((first..first + count).map(Some))
    };
    ((count > 2 || row.is_header()) && counts_from("", 0))
        || (count > 9 && counts_from("", 1))
        || counts_from("V", 1)
}

fn by_name<'a>(
    grid: &'a Grid,
    header: Row<'a>,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Columns<'a>, Fault> {
    let fields = Fields::beside(grid, header, dialect);
    let width = fields.as_ref().map_or(0, |fields| fields.row.len()).max(header.len());
    // For each series: how far its best column strays, that column, and another as good.
    let mut found: Vec<Option<((usize, usize), usize, Option<usize>)>> = vec![None; series.count()];
    let (mut others, mut has_chosen) = (Vec::new(), false);
    for column in 0..width {
        let heading = if fields.is_some() { spanning(header, column) } else { header.text(column) };
        let Some((at, distance)) = series.closest(heading) else {
            others.push(column);
            continue;
        };
        let score = (distance, fields.as_ref().map_or(0, |fields| fields.rank(column)));
        match &mut found[at] {
            None => found[at] = Some((score, column, None)),
            Some((best, _, rival)) if score == *best => *rival = rival.or(Some(column)),
            Some((best, first, rival)) => {
                let is_field = best.0 == distance;
                has_chosen |= is_field;
                let mut loser = column;
                if score < *best {
                    (loser, *best, *first, *rival) = (*first, score, column, None);
                }
                others.extend((!is_field).then_some(loser));
            }
        }
    }
    for (at, found) in found.iter().enumerate() {
        if let Some((_, first, Some(second))) = found {
            let (name, first, second) = (series.describe(at), first + 1, second + 1);
            let cause = format!("{name} has two columns, {first} and {second}: delete one");
            return Err(Fault::at(header.place(), cause));
        }
    }
    let columns: Vec<_> = found.iter().map(|found| found.map(|(_, column, _)| column)).collect();
    others.sort_unstable();
    let date = date_column(grid, header, &others);
    others.retain(|&column| Some(column) != date);
    let texts: Vec<&str> = others.iter().map(|&column| header.text(column)).collect();
    if let Some(cause) = series.lacking("column", |at| columns[at].is_some(), &texts) {
        return Err(Fault::at(header.place(), cause));
    }
    let Some(&first) = columns.iter().flatten().next() else {
        return Err(Fault::at(header.place(), format!("no column names any {}", series.noun)));
    };
    if let Some(fields) = fields.filter(|_| has_chosen) {
        let field = quoted(spanning(fields.row, first));
        warnings.push(format!("the columns {field} are read; --price-column picks others"));
    }
    let sample = || grid.rows(header.at() + 1).take(PREAMBLE);
    let is_unused = |&&column: &&usize| {
        let heading = header.text(column);
        !heading.is_empty()
            && !date::is_heading(heading)
            && sample().any(|row| is_number(row.cell(column)))
    };
    let unused = some_of(others.iter().filter(is_unused).map(|&column| header.text(column)));
    if !unused.is_empty() {
        warnings.push(format!("columns that name no {} are left out: {unused}", series.noun));
    }
    Ok(Columns { header: Some(header), first_row: header.at() + 1, date, columns, spare: others })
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

/// The columns in the order of the series, after a date if each row starts with one.
fn by_position<'a>(
    grid: &'a Grid,
    header: Option<Row<'a>>,
    first_row: usize,
    series: &Series,
    warnings: &mut Vec<String>,
) -> Result<Columns<'a>, Fault> {
    let (count, noun) = (series.count(), series.noun);
    let rows =
        || grid.rows(first_row).filter(|row| (0..row.len()).any(|at| is_number(row.cell(at))));
    let Some(widest) = rows().reduce(|a, b| if b.width() > a.width() { b } else { a }) else {
        return Err(Fault::whole("the table has no rows of prices"));
    };
    let first = grid.row(first_row);
    if header.is_none() && first_row > 0 {
        warnings
            .push(format!("the prices start in {}, and what is above is left out", first.place()));
    }
    let is_labelled = rows().all(|row| !is_number(row.cell(0)))
        || header.is_some_and(|header| date::is_heading(header.text(0)))
        || (header.is_none()
            && rows().skip(1).all(|row| Date::is_written(row.cell(0)))
            && grid.len() > first_row + 1);
    let counts_days = || {
        let days: Option<Vec<u64>> = rows().map(|row| row.text(0).parse().ok()).collect();
        days.is_some_and(|days| {
            days.len() > 1 && (days.is_sorted_by(u64::lt) || days.is_sorted_by(u64::gt))
        })
    };
    let is_counted = !is_labelled && widest.width() == count + 1 && counts_days();
    if is_counted {
        warnings.push("the first column counts up or down, so it is taken for dates".into());
    }
    let date = (is_labelled || is_counted).then_some(0);
    let start = usize::from(date.is_some());
    if widest.width() != start + count {
        let prices = widest.width() - start;
        let cause = format!(
            "there are {prices} prices for {count} {noun}s; to match them by name, add a header"
        );
        return Err(Fault::at(widest.place(), cause));
    }
    let is_whole = |at| first.text(at).parse::<u64>().is_ok();
    let may_be_header = !Date::is_written(first.cell(0)) && (start..start + count).all(is_whole);
    if header.is_none() && may_be_header && grid.len() > first_row + 1 {
        warnings.push(format!(
            "{} is read as prices, and the columns are matched by position; if it is a header, \
             make it name each {noun}",
            first.place()
        ));
    }
    let columns = (start..start + count).map(Some).collect();
    Ok(Columns { header, first_row, date, columns, spare: Vec::new() })
}
