//! The dates of all rows of a history, which share a grain and an order of day and month.

use std::collections::BTreeMap;

use crate::dialect::DateOrder;
use crate::error::quoted;
use crate::table::date::{Date, Grain};
use crate::table::totals::is_statistic;

/// When each row was.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Calendar {
    /// The likeliest reading first. There are two if day and month could be swapped, and none if
    /// the labels are no dates.
    readings: Vec<Reading>,
}

#[derive(Clone, Debug, PartialEq)]
struct Reading {
    order: DateOrder,
    dates: Vec<Option<Date>>,
}

impl Calendar {
    pub(super) fn new(labels: &[&str], given: Option<DateOrder>) -> Self {
        let both = [DateOrder::DayFirst, DateOrder::MonthFirst];
        let orders = both.into_iter().filter(|&order| given.is_none_or(|given| given == order));
        let mut readings: Vec<Reading> = orders.map(|order| Reading::new(labels, order)).collect();
        let most = readings.iter().map(Reading::count).max().unwrap_or(0);
        readings.retain(|reading| reading.count() == most && reading.is_credible(labels));
        // Nobody writes the month first between full stops.
        let is_dotted = labels.iter().any(|label| label.matches('.').count() > 1);
        if matches!(&readings[..], [a, b] if is_dotted || a.dates == b.dates) {
            readings.pop();
        }
        readings.sort_by_key(|reading| reading.steps().into_iter().min());
        Self { readings }
    }

    pub(super) fn is_dated(&self) -> bool {
        !self.readings.is_empty()
    }

    pub(super) fn has_date(&self, row: usize) -> bool {
        self.readings.first().is_some_and(|reading| reading.dates[row].is_some())
    }

    /// The calendar of just these `rows`.
    pub(super) fn select(&self, rows: &[usize]) -> Self {
        let select = |reading: &Reading| Reading {
            order: reading.order,
            dates: rows.iter().map(|&row| reading.dates[row]).collect(),
        };
        Self { readings: self.readings.iter().map(select).collect() }
    }

    /// The `count` rows from the oldest to the latest, by the likeliest reading.
    pub(super) fn chronological(&self, count: usize) -> Vec<usize> {
        let reading = self.readings.first().filter(|reading| reading.dates.len() == count);
        reading.map_or_else(|| (0..count).collect(), Reading::chronological)
    }

    /// The rows' order in time, unless it depends on which of day and month comes first.
    pub(super) fn sure_order(&self, labels: &[impl AsRef<str>]) -> Result<Vec<usize>, String> {
        let order = self.agreed(labels, Reading::chronological)?;
        Ok(order.unwrap_or_else(|| (0..labels.len()).collect()))
    }

    /// The latest row, if the rows have dates.
    pub(super) fn latest(&self, labels: &[String]) -> Result<Option<usize>, String> {
        Ok(self.agreed(labels, |reading| reading.chronological().pop())?.flatten())
    }

    /// The rows that have the date `wanted`, however it is written.
    pub(super) fn find(&self, labels: &[String], wanted: &str) -> Result<Vec<usize>, String> {
        let rows = |reading: &Reading| {
            let date = Date::parse(wanted, reading.order);
            (0..labels.len()).filter(|&row| date.is_some() && reading.dates[row] == date).collect()
        };
        Ok(self.agreed(labels, rows)?.unwrap_or_default())
    }

    /// The `answer` that all readings give. The error names the doubt.
    fn agreed<T: PartialEq>(
        &self,
        labels: &[impl AsRef<str>],
        answer: impl Fn(&Reading) -> T,
    ) -> Result<Option<T>, String> {
        match &self.readings[..] {
            [first, ..] if first.dates.len() != labels.len() => Ok(None),
            [a, b] if answer(a) != answer(b) => {
                let row = (0..labels.len()).find(|&row| a.dates[row] != b.dates[row]);
                Err(format!(
                    "it is ambiguous whether the day or the month comes first in dates like {}: \
                     give --dates day-first or --dates month-first",
                    quoted(labels[row.unwrap_or(0)].as_ref())
                ))
            }
            readings => Ok(readings.first().map(answer)),
        }
    }
}

/// Whether `label` is like `95%` or `P95`.
fn is_percentile(label: &str) -> bool {
    let digits = label.strip_suffix('%').or(label.strip_prefix(['P', 'p']));
    digits.is_some_and(|digits| digits.parse::<f64>().is_ok())
}

impl Reading {
    /// The dates of the commonest grain. A year among months is a summary of them.
    fn new(labels: &[&str], order: DateOrder) -> Self {
        let numbers = || labels.iter().map(|label| label.parse::<i64>().ok());
        // A count that starts low goes on being one when it reaches what looks like a year, and
        // 202414 shows that 202401 is a week. A thirteenth month is a year's total.
        let is_week = |number| (190_000..220_000).contains(&number) && number % 100 > 13;
        let is_count = numbers().flatten().any(|number| number < 1000 || is_week(number))
            && 2 * numbers().flatten().count() > labels.len();
        let mut dates: Vec<Option<Date>> = if is_count {
            numbers().map(|number| number.map(|number| Date::Nth(Grain::Count, number))).collect()
        } else {
            labels.iter().map(|label| Date::parse(label, order)).collect()
        };
        let mut counts = BTreeMap::<Grain, usize>::new();
        dates.iter().flatten().for_each(|date| *counts.entry(date.grain()).or_default() += 1);
        let grain = counts.into_iter().max_by_key(|&(_, count)| count).map(|(grain, _)| grain);
        dates.iter_mut().for_each(|date| *date = date.filter(|date| Some(date.grain()) == grain));
        Self { order, dates }
    }

    fn count(&self) -> usize {
        self.dates.iter().flatten().count()
    }

    /// Whether the labels are dates on the whole. They are not if many others might be dates of an
    /// unknown form, or the names of scenarios.
    fn is_credible(&self, labels: &[&str]) -> bool {
        let undated = labels.iter().zip(&self.dates).filter(|(_, date)| date.is_none());
        let others = undated
            .map(|(label, _)| label)
            .filter(|label| !is_statistic(label) && !is_percentile(label));
        let is_unknown =
            |label: &&&str| label.contains(char::is_numeric) && !Date::is_possible(label);
        let is_sure = self.dates.iter().flatten().any(|date| date.grain() > Grain::Year);
        let doubts = if is_sure { others.filter(is_unknown).count() } else { others.count() };
        self.count() > doubts
    }

    /// How often time runs forward from one row to the next, and how often back.
    fn steps(&self) -> [usize; 2] {
        let pairs = || self.dates.iter().flatten().zip(self.dates.iter().flatten().skip(1));
        [pairs().filter(|(a, b)| a < b).count(), pairs().filter(|(a, b)| a > b).count()]
    }

    fn chronological(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.dates.len()).collect();
        let [forward, back] = self.steps();
        if back > forward {
            rows.reverse();
        }
        // Weeks or months with no year start over, so where they mostly run one way, the file's
        // order is the better guide.
        let starts_over = matches!(self.dates.first(), Some(Some(Date::Nth(_, ..10_000))))
            && forward.min(back) <= 1 + self.dates.len() / 12;
        if !starts_over {
            rows.sort_by_key(|&row| self.dates[row]);
        }
        rows
    }
}
