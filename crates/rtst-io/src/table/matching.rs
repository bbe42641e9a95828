//! Which column of a table of prices belongs to which item, and which holds the date.

use super::Grid;
use super::figures::says_missing;
use super::grid::Row;
use super::header::without_unit;
use super::number::Reading;
use crate::error::{Fault, quoted, some_of};
use crate::names::{Directory, folded};

const DATE_HEADINGS: [&str; 12] = [
    "date",
    "day",
    "week",
    "month",
    "quarter",
    "year",
    "time",
    "timestamp",
    "period",
    "datum",
    "fecha",
    "scenario",
];

/// The items that prices are wanted for.
pub(super) struct Items<'a> {
    names: Option<&'a [String]>,
    directory: Directory<'a>,
    count: usize,
}

/// Where a table holds them.
pub(super) struct Matching {
    pub(super) header: Option<usize>,
    pub(super) first_row: usize,
    pub(super) date: Option<usize>,
    /// Each item's column.
    pub(super) columns: Vec<usize>,
}

fn is_number(row: Row, column: usize) -> bool {
    Reading::of(row.cell(column)).is_number()
}

fn is_date_heading(text: &str) -> bool {
    DATE_HEADINGS.contains(&&*folded(without_unit(text)))
}

/// Whether a row could be one of prices: it holds no words, apart from a label in front.
fn holds_prices(row: Row) -> bool {
    let is_word = |at| !is_number(row, at) && row.text(at).len() > 1 && !says_missing(row.text(at));
    let (numbers, words) = (0..row.len()).fold((0, 0), |(numbers, words), at| {
        (numbers + usize::from(is_number(row, at)), words + usize::from(at > 0 && is_word(at)))
    });
    numbers > words && !is_date_heading(row.text(0))
}

impl<'a> Items<'a> {
    pub(super) fn new(names: Option<&'a [String]>, count: usize) -> Self {
        Self { names, directory: Directory::new(names.unwrap_or_default()), count }
    }

    /// The item that `heading` names. Items with no names go by their numbers.
    pub(super) fn find(&self, heading: &str) -> Option<usize> {
        let by_name = |name| self.directory.find(name).ok().flatten();
        match self.names {
            Some(_) => by_name(heading).or_else(|| by_name(without_unit(heading))),
            None => heading.parse().ok().filter(|&item| item < self.count),
        }
    }

    pub(super) fn describe(&self, item: usize) -> String {
        self.names.map_or_else(|| format!("item {item}"), |names| quoted(&names[item]))
    }

    pub(super) fn matching(
        &self,
        grid: &Grid,
        warnings: &mut Vec<String>,
    ) -> Result<Matching, Fault> {
        let is_no_title = |row: Row| row.width() >= self.count || holds_prices(row);
        let wide = (0..grid.len()).find(|&at| is_no_title(grid.row(at))).unwrap_or(0);
        let (best, headings) = grid.likeliest_header(&|cell| self.find(cell).is_some());
        if headings < self.count && self.is_turned(grid) {
            let cause = "the items are in rows, but must be in columns, with a row for each date";
            return Err(Fault::whole(cause));
        }
        // Where names are numbers, a row of prices may hold some of them by chance.
        if headings > 0 && !holds_prices(grid.row(best)) && (self.names.is_some() || best <= wide) {
            return self.by_name(grid, best, warnings);
        }
        let is_complete = headings >= self.count && best <= wide && grid.len() > best + 1;
        if is_complete && let Ok(matching) = self.by_name(grid, best, warnings) {
            let place = grid.row(best).place();
            warnings.push(format!("{place} has the number of every item, so it is the header"));
            return Ok(matching);
        }
        if grid.len() > wide + 1 && self.is_numbering(grid.row(wide)) {
            let place = grid.row(wide).place();
            warnings.push(format!("{place} counts the columns, so it is the header"));
            return self.by_position(grid, Some(wide), wide + 1, warnings);
        }
        let first_row =
            (wide..grid.len()).find(|&at| holds_prices(grid.row(at))).unwrap_or(wide + 1);
        if first_row == wide {
            return self.by_position(grid, None, first_row, warnings);
        }
        if self.names.is_some() {
            return self.by_name(grid, (first_row - 1).min(grid.len() - 1), warnings);
        }
        warnings.push("the items have no names, so the columns are matched by position".into());
        self.by_position(grid, Some(first_row - 1), first_row, warnings)
    }

    /// Whether the first column names all the items.
    fn is_turned(&self, grid: &Grid) -> bool {
        let rows = (0..grid.len()).map(|at| grid.row(at));
        let named = rows.filter(|&row| !is_number(row, 0) && self.find(row.text(0)).is_some());
        named.count() >= self.count.max(2)
    }

    /// Whether `row` counts the items, for too long to be prices by chance.
    fn is_numbering(&self, row: Row) -> bool {
        let numbers = || row.entries().map(|text| text.parse().ok());
        let counts_from = |first| numbers().eq((first..first + self.count).map(Some));
        (self.count > 2 && counts_from(0)) || (self.count > 9 && counts_from(1))
    }

    fn by_name(
        &self,
        grid: &Grid,
        at: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Matching, Fault> {
        let header = grid.row(at);
        let (mut columns, mut others) = (vec![None; self.count], Vec::new());
        for (column, heading) in header.texts().enumerate() {
            match self.find(heading).map(|item| (item, columns[item].replace(column))) {
                None => others.push(column),
                Some((_, None)) => {}
                Some((item, Some(first))) => {
                    let (name, first, second) = (self.describe(item), first + 1, column + 1);
                    let cause = format!("{name} has two columns, {first} and {second}");
                    return Err(Fault::at(header.place(), cause));
                }
            }
        }
        let Some(columns) = columns.iter().copied().collect::<Option<Vec<usize>>>() else {
            return Err(self.unmatched(header, &columns, &others));
        };
        let first = grid.row((at + 1).min(grid.len() - 1));
        let has_label =
            |&column: &usize| !first.text(column).is_empty() && !is_number(first, column);
        let date = (others.iter().copied().find(|&column| is_date_heading(header.text(column))))
            .or_else(|| others.iter().copied().find(has_label));
        others.retain(|&column| Some(column) != date && !header.text(column).is_empty());
        if others.iter().any(|&column| is_number(first, column)) {
            let unused = some_of(others.iter().map(|&column| header.text(column)));
            warnings.push(format!("columns that name no item are left out: {unused}"));
        }
        Ok(Matching { header: Some(at), first_row: at + 1, date, columns })
    }

    fn unmatched(&self, header: Row, found: &[Option<usize>], others: &[usize]) -> Fault {
        let name =
            |item: usize| self.names.map_or_else(|| item.to_string(), |all| all[item].clone());
        let missing = some_of((0..self.count).filter(|&item| found[item].is_none()).map(name));
        let spare =
            others.iter().map(|&column| header.text(column)).filter(|text| !text.is_empty());
        let cause = match some_of(spare) {
            spare if spare.is_empty() => format!("there is no column for {missing}"),
            spare => format!("there is no column for {missing}; these name no item: {spare}"),
        };
        Fault::at(header.place(), cause)
    }

    /// The columns in the items' order, after a date if each row starts with one.
    fn by_position(
        &self,
        grid: &Grid,
        header: Option<usize>,
        first_row: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Matching, Fault> {
        let rows = || (first_row..grid.len()).map(|at| grid.row(at));
        let Some(widest) = rows().reduce(|a, b| if b.width() > a.width() { b } else { a }) else {
            return Err(Fault::whole("the table has no rows of prices"));
        };
        if header.is_none() && first_row > 0 {
            let place = grid.row(first_row).place();
            warnings.push(format!("the prices start in {place}, and what is above is left out"));
        }
        let is_labelled = rows().all(|row| !is_number(row, 0))
            || header.is_some_and(|at| is_date_heading(grid.row(at).text(0)));
        let counts_days = || {
            let days: Option<Vec<u64>> = rows().map(|row| row.text(0).parse().ok()).collect();
            days.is_some_and(|days| {
                days.len() > 1 && (days.is_sorted_by(u64::lt) || days.is_sorted_by(u64::gt))
            })
        };
        let is_counted = !is_labelled && widest.width() == self.count + 1 && counts_days();
        if is_counted {
            warnings.push("the first column counts up or down, so it is taken for dates".into());
        }
        let date = (is_labelled || is_counted).then_some(0);
        let start = usize::from(date.is_some());
        if widest.width() != start + self.count {
            let cause = format!(
                "there are {} prices for {} items; to match them by name, add a header",
                widest.width() - start,
                self.count
            );
            return Err(Fault::at(widest.place(), cause));
        }
        Ok(Matching { header, first_row, date, columns: (start..start + self.count).collect() })
    }
}
