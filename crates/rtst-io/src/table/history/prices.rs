//! Rows of prices, as they were read.

use super::calendar::Calendar;
use crate::error::quoted;

/// Rows of prices, each with a price for every item.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prices {
    /// The rows, at least one, with what each item costs in all, in the order of the items. They
    /// are in the file's order, but those of a long history are by date.
    pub rows: Vec<Vec<f64>>,
    /// The same rows as prices of the factors, if the instance has an exposure.
    pub factors: Option<Vec<Vec<f64>>>,
    /// Each row's date, or else its line.
    pub labels: Vec<String>,
    /// Whether the file left out prices that were not needed. The set's lowest stand in for them.
    pub is_partial: bool,
    /// What was left out or assumed in reading. A user should see these.
    pub warnings: Vec<String>,
    pub(super) calendar: Calendar,
}

impl Prices {
    /// The rows in the terms of the set: the factors' prices if there are factors, else the items'.
    pub fn points(&self) -> &[Vec<f64>] {
        self.factors.as_deref().unwrap_or(&self.rows)
    }

    /// Whether the labels are dates.
    pub fn is_dated(&self) -> bool {
        self.calendar.is_dated()
    }

    /// The rows' numbers from the oldest to the latest. Rows with no dates keep their order.
    pub fn chronological(&self) -> Vec<usize> {
        self.calendar.chronological(self.rows.len())
    }

    /// A warning if the [`chronological`](Self::chronological) order is a guess, because the day
    /// and month of each date could be swapped.
    pub fn order_doubt(&self) -> Option<String> {
        self.calendar.sure_order(&self.labels).err()
    }

    /// The row that is `wanted`: by its label or date, by its number from 1, or `last` for the
    /// latest. With none wanted, there must be just one. The error says why there is no such row.
    pub fn find_row(&self, wanted: Option<&str>) -> Result<usize, String> {
        let count = self.labels.len();
        let Some(wanted) = wanted.or((count == 1).then_some("last")) else {
            return Err(format!(
                "there are {count} rows of prices: pick one with --row DATE, --row NUMBER or \
                 --row last, or try them all with `backtest`"
            ));
        };
        let mut rows: Vec<usize> = (0..count).filter(|&at| self.labels[at] == wanted).collect();
        if rows.is_empty() {
            rows = match wanted.parse::<usize>() {
                Ok(number) if (1..=count).contains(&number) => vec![number - 1],
                _ if wanted == "last" => {
                    Vec::from_iter(self.calendar.latest(&self.labels)?.or(count.checked_sub(1)))
                }
                _ => self.calendar.find(&self.labels, wanted)?,
            };
        }
        match rows[..] {
            [only] => Ok(only),
            [] => Err(format!("none of its {count} rows is {}", quoted(wanted))),
            _ => Err(format!("several rows have the date {}", quoted(wanted))),
        }
    }
}
