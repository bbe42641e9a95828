//! What a result holds beside a method's outcome. Totals here are in the user's own objective.

use serde::{Deserialize, Serialize};

use crate::origin::Origin;

/// What was found out about a plan, and how it came about.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// What ran.
    pub method: String,
    /// The time spent solving.
    pub seconds: f64,
    /// The plan's total at usual prices, with the best completion at them.
    pub usual: Figure,
    /// The least total that leaves nothing until later and meets the limits.
    pub all_now: Figure,
    /// The worst-case total of buying now only what is committed.
    pub all_later: Figure,
    /// The same way's total at usual prices.
    pub all_later_usual: Figure,
    /// How the plan's promise fared on the past prices that were given.
    pub history: Option<Tally>,
    /// How the size of the set was chosen, if it was.
    pub cover: Option<Cover>,
    /// Where the input can be found again.
    pub origin: Option<Origin>,
}

/// A total, or why there is none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Figure {
    /// The total.
    Total(f64),
    /// The best total that a search had found when it was cut short.
    BestFound(f64),
    /// Limits, commitments or the kind of problem leave no such way to buy.
    NotAllowed,
    /// Time ran out, or nobody asked.
    #[default]
    Unknown,
}

impl Figure {
    /// The total, if there is one.
    pub fn total(self) -> Option<f64> {
        match self {
            Self::Total(total) | Self::BestFound(total) => Some(total),
            Self::NotAllowed | Self::Unknown => None,
        }
    }

    pub(crate) fn is_finished(self) -> bool {
        matches!(self, Self::Total(_) | Self::NotAllowed)
    }

    pub(crate) fn of(total: Option<f64>, is_finished: bool) -> Self {
        match is_finished {
            true => total.map_or(Self::NotAllowed, Self::Total),
            false => total.map_or(Self::Unknown, Self::BestFound),
        }
    }
}

/// On how many rows of prices a plan did no worse than its worst case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// The rows that were tried.
    pub rows: usize,
    /// Those on which the promise held.
    pub held: usize,
}

impl Tally {
    /// The tally of rows on each of which the promise held or not.
    pub fn of(has_held: &[bool]) -> Self {
        Self { rows: has_held.len(), held: has_held.iter().filter(|&&held| held).count() }
    }

    /// The share of the rows on which it held.
    pub fn share(self) -> f64 {
        self.held as f64 / self.rows.max(1) as f64
    }
}

/// A budget or radius that was chosen by cross-validation, with its record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Cover {
    /// The share of rows on which the promise was to hold.
    pub share: f64,
    /// The relative budget, or the radius.
    pub chosen: f64,
    /// Into how many blocks of time the rows were split.
    pub blocks: usize,
    /// The record on each block of the plan that was fitted on the others. It has no rows if the
    /// choice was stopped before any size had passed.
    pub unseen: Tally,
    /// A 90% confidence interval for the share on which the promise holds in the long run.
    pub interval: [f64; 2],
}
