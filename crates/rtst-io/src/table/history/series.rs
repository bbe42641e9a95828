//! The items or markets that prices are wanted for, and the headings that name them.

use std::cell::OnceCell;
use std::collections::HashMap;

use crate::error::{quoted, some_of};
use crate::names::{Directory, positions, words};
use crate::table::unit::{Units, without_unit};

/// What a column of prices is called where others stand beside it, the best first.
const PRICE_WORDS: [&str; 14] = [
    "adj close",
    "adjusted",
    "close",
    "settle",
    "settlement",
    "price",
    "spot",
    "rate",
    "cost",
    "value",
    "last",
    "preis",
    "prix",
    "precio",
];

/// How well `heading` says that its column holds the prices. Less is better.
pub(super) fn price_rank(heading: &str) -> Option<usize> {
    let heading = format!(" {} ", words(heading));
    PRICE_WORDS.iter().position(|word| heading.contains(&format!(" {word} ")))
}

/// What a table of prices must have a price for.
pub(crate) struct Series<'a> {
    names: Option<&'a [String]>,
    directory: Directory<'a>,
    by_words: OnceCell<HashMap<String, Option<usize>>>,
    /// What one of them is: `item` or `market`.
    pub(crate) noun: &'static str,
    /// Whether each must have prices.
    pub(crate) needed: Vec<bool>,
    /// Whether figures may be negative, as in a two-stage program.
    pub(crate) is_signed: bool,
    /// The units that the prices must be in.
    pub(crate) units: Units,
}

impl<'a> Series<'a> {
    /// Items that all need prices. Those with no names go by their numbers.
    pub(crate) fn new(names: Option<&'a [String]>, count: usize) -> Self {
        Self {
            names,
            directory: Directory::new(names.unwrap_or_default()),
            by_words: OnceCell::new(),
            noun: "item",
            needed: vec![true; count],
            is_signed: false,
            units: Units::default(),
        }
    }

    pub(in crate::table) fn count(&self) -> usize {
        self.needed.len()
    }

    /// How many a table must name to be complete.
    pub(super) fn least(&self) -> usize {
        self.needed.iter().filter(|&&is_needed| is_needed).count().max(1)
    }

    pub(super) fn have_names(&self) -> bool {
        self.names.is_some()
    }

    pub(in crate::table) fn find(&self, heading: &str) -> Option<usize> {
        self.closest(heading).map(|(series, _)| series)
    }

    /// The series that `heading` names, and how far it strays from that name: not at all, by a
    /// unit, by its punctuation, or by a word like the last of `AAPL.Close`.
    pub(super) fn closest(&self, heading: &str) -> Option<(usize, usize)> {
        let Some(names) = self.names else {
            return Some((heading.parse().ok().filter(|&item| item < self.count())?, 0));
        };
        let spelt = |name| self.directory.find(name).ok().flatten();
        if let Some(series) = spelt(heading) {
            return Some((series, 0));
        }
        let stem = without_unit(heading);
        if let Some(series) = (stem != heading).then(|| spelt(stem)).flatten() {
            return Some((series, 1));
        }
        // A price like 1.2 is not the arc `1->2`.
        if stem.parse::<f64>().is_ok_and(|number| number.fract() != 0.0) {
            return None;
        }
        let by_words = self.by_words.get_or_init(|| positions(names.iter().map(|n| words(n))));
        let worded = |key: &str| by_words.get(key).copied().flatten().filter(|_| !key.is_empty());
        let key = words(stem);
        let exact = worded(&words(heading)).or_else(|| worded(&key));
        exact.map(|series| (series, 2)).or_else(|| {
            PRICE_WORDS.iter().zip(3..).find_map(|(word, distance)| {
                let before = key.strip_suffix(word).and_then(|rest| rest.strip_suffix(' '));
                let after = key.strip_prefix(word).and_then(|rest| rest.strip_prefix(' '));
                Some((worded(before.or(after)?)?, distance))
            })
        })
    }

    pub(in crate::table) fn describe(&self, series: usize) -> String {
        let numbered = || format!("{} {series}", self.noun);
        self.names.map_or_else(numbered, |names| quoted(&names[series]))
    }

    /// The cause, if a series that is needed was not `found` in a `line`: a row or a column.
    pub(in crate::table) fn lacking(
        &self,
        line: &str,
        found: impl Fn(usize) -> bool,
        spare: &[&str],
    ) -> Option<String> {
        let name = |at: usize| self.names.map_or_else(|| at.to_string(), |all| all[at].clone());
        let missing = (0..self.count()).filter(|&at| self.needed[at] && !found(at));
        let missing = Some(some_of(missing.map(name))).filter(|list| !list.is_empty())?;
        Some(match some_of(spare.iter().filter(|text| !text.is_empty())) {
            spare if spare.is_empty() => format!("there is no {line} for {missing}"),
            spare => {
                format!("there is no {line} for {missing}; these name no {}: {spare}", self.noun)
            }
        })
    }
}
