//! Which rows of a history are prices, by their labels.

use std::collections::HashSet;

use super::calendar::Calendar;
use super::panel::{Panel, Period, Shape};
use crate::dialect::{Dialect, Totals};
use crate::error::{Fault, quoted, some_of};
use crate::grid::Grid;
use crate::table::date;
use crate::table::figures::Figures;
use crate::table::layout::Layout;
use crate::table::number::is_number;
use crate::table::totals::{ambiguous, is_statistic};

/// Among dates, leaves out each period whose label is none. Returns the calendar of the rest.
pub(super) fn keep_dates(
    panel: &mut Panel,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Calendar {
    if dialect.totals != Some(Totals::Keep) {
        drop_other_figures(panel, warnings);
    }
    let labels: Vec<&str> = panel.periods.iter().map(|period| &*period.label).collect();
    let calendar = Calendar::new(&labels, dialect.dates);
    if !calendar.is_dated() {
        return calendar;
    }
    let has_price = |period| panel.spots(period).any(|(row, column)| is_number(row.cell(column)));
    let keeps_all = dialect.totals == Some(Totals::Keep);
    let is_kept = |&at: &usize| calendar.has_date(at) || keeps_all && has_price(&panel.periods[at]);
    let order = match panel.shape {
        Shape::Long { .. } => calendar.chronological(labels.len()),
        _ => (0..labels.len()).collect(),
    };
    let (kept, dropped): (Vec<usize>, Vec<usize>) = order.into_iter().partition(is_kept);
    if let Some((&first, others)) = dropped.split_first() {
        let others = others.first().map(|_| some_of(others.iter().map(|&at| labels[at])));
        let cure = dropped.iter().any(|&at| has_price(&panel.periods[at]));
        warnings.push(format!(
            "{} has no date like the others, so it is left out{}{}",
            panel.place(&panel.periods[first]),
            others.map(|others| format!(", as is each of {others}")).unwrap_or_default(),
            if cure { "; if it holds prices, mend its date or give --totals keep" } else { "" }
        ));
    }
    panel.periods = kept.iter().map(|&at| panel.periods[at].clone()).collect();
    warnings.extend(repeated_date(panel));
    calendar.select(&kept)
}

/// Where each date has several rows, leaves out those that a column calls volumes or the like.
fn drop_other_figures(panel: &mut Panel, warnings: &mut Vec<String>) {
    let Panel { periods, spare, shape: Shape::Wide { .. }, .. } = panel else { return };
    let mut seen = HashSet::new();
    if periods.iter().all(|period| period.label.is_empty() || seen.insert(&period.label)) {
        return;
    }
    let kind =
        |period: &Period| spare.iter().copied().find(|&at| is_statistic(period.row.text(at)));
    let first = periods.iter().find_map(|period| Some((period.row, kind(period)?)));
    if let Some((row, column)) =
        first.filter(|_| periods.iter().any(|period| kind(period).is_none()))
    {
        let place = row.place_of(row.text(column));
        warnings.push(format!("{place} holds no prices by its label, so such rows are left out; --totals keep reads them"));
        periods.retain(|period| kind(period).is_none());
    }
}

/// A warning of a date that occurs twice, unless another column tells its rows apart.
fn repeated_date(panel: &Panel) -> Option<String> {
    let is_finer =
        |&column: &usize| panel.header.is_some_and(|row| date::is_heading(row.text(column)));
    let mut seen = HashSet::new();
    let has_year = |period: &&Period| period.label.chars().filter(char::is_ascii_digit).count() > 3;
    let again = panel.periods.iter().filter(has_year).find(|period| !seen.insert(&period.label))?;
    let (place, date) = (panel.place(again), quoted(&again.label));
    (!panel.spare.iter().any(is_finer)).then(|| {
        format!(
            "{place} repeats the date {date}, and both count; delete one unless both are prices"
        )
    })
}

/// With no dates to go by, a period is judged by its label and its figures.
pub(super) fn drop_statistics<'a>(
    grid: &'a Grid,
    panel: &mut Panel<'a>,
    figures: &Figures,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<(), Fault> {
    if let Shape::Wide { columns, date } = &panel.shape {
        let prices: Vec<usize> = columns.iter().flatten().copied().collect();
        let layout =
            Layout { grid, header: panel.header, labels: date.as_slice(), prices: &prices };
        let mut rows = panel.rows();
        layout.drop_totals(&mut rows, figures, dialect.totals, warnings)?;
        let is_kept = |at| rows.binary_search_by_key(&at, |row| row.at()).is_ok();
        panel.periods.retain(|period| is_kept(period.row.at()));
    }
    if panel.periods.len() > 1 && dialect.totals != Some(Totals::Keep) {
        if let Some(period) = panel.periods.iter().find(|period| is_statistic(&period.label)) {
            if dialect.totals.is_none() {
                return Err(ambiguous(panel.place(period), &period.label));
            }
            warnings.push(format!("{} is taken for a statistic and left out", panel.place(period)));
        }
        panel.periods.retain(|period| !is_statistic(&period.label));
    }
    Ok(())
}
