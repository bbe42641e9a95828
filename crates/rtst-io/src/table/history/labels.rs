//! The label of each row of a history, whose date may be spread over several columns.

use std::borrow::Cow;

use crate::dialect::DateOrder;
use crate::grid::Row;
use crate::names::words;
use crate::table::date::{Date, Grain};

/// The headings of the parts of a date, each with the words around a bare number below it.
const PARTS: [(&[&str], &str, &str); 6] = [
    (&["year", "jahr"], "", ""),
    (&["quarter"], "Q", ""),
    (&["month", "monat", "period"], "", ""),
    (&["week", "woche"], "week ", ""),
    (&["day"], "", ""),
    (&["hour", "time"], "", ":00"),
];

/// Labels rows, from the first to the last.
pub(super) struct Labeller<'a> {
    /// Each column of the label, its place in [`PARTS`] if it is but a part, and its latest text.
    columns: Vec<(usize, Option<usize>, &'a str)>,
}

impl<'a> Labeller<'a> {
    /// Labels rows like `first` by their `date`, and by those `spare` columns that complete it.
    pub(super) fn new(header: Option<Row>, first: Row, date: usize, spare: &[usize]) -> Self {
        let part = |at: usize| {
            let is_headed = |&column: &usize| {
                PARTS[at].0.contains(&&*words(header.map_or("", |row| row.text(column))))
            };
            Some((spare.iter().copied().chain([date]).find(is_headed)?, Some(at), ""))
        };
        let [year, quarter, month, week, day, hour] = std::array::from_fn(part);
        let own = (date, None, "");
        let columns = match Date::parse(first.text(date), DateOrder::MonthFirst)
            .or(Date::parse(first.text(date), DateOrder::DayFirst))
        {
            Some(Date::At(Grain::Day, _)) if !first.text(date).contains(':') => {
                vec![Some(own), hour.filter(|hour| hour.0 != date && first.text(hour.0).len() < 12)]
            }
            Some(Date::At(grain, _)) if grain > Grain::Year => vec![Some(own)],
            Some(_) if month.and(day).is_some() => vec![year, month, day, hour],
            Some(_) if year.is_some() => vec![year, week.or(month).or(quarter)],
            _ => Vec::new(),
        };
        let columns: Vec<_> = columns.into_iter().flatten().collect();
        Self { columns: if columns.len() > 1 { columns } else { vec![own] } }
    }

    /// Whether `column` is part of the label.
    pub(super) fn uses(&self, column: usize) -> bool {
        self.columns.iter().any(|own| own.0 == column)
    }

    pub(super) fn label(&mut self, row: Row<'a>) -> Cow<'a, str> {
        let [coarser @ .., finest] = &mut self.columns[..] else { return "".into() };
        finest.2 = row.text(finest.0);
        if coarser.is_empty() {
            return finest.2.into();
        }
        // A year is often written only beside its first month.
        for (column, _, latest) in coarser {
            if !row.text(*column).is_empty() || finest.2.is_empty() {
                *latest = row.text(*column);
            }
        }
        let dressed = |&(_, part, text): &(usize, Option<usize>, &str)| match part {
            Some(at) if text.parse::<u8>().is_ok() => [PARTS[at].1, text, PARTS[at].2].concat(),
            _ => text.into(),
        };
        self.columns.iter().map(dressed).collect::<Vec<_>>().join(" ").trim().to_owned().into()
    }
}
