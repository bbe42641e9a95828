//! The few items that an LP has columns for. The others join when a valuation shows that they help.

use super::sheet::{Basis, Role, Sheet};
use crate::search::decisions::Choice;
use crate::search::shortlist::Shortlist;
use crate::search::valuation::Appraisal;

/// The fewest columns that may join in one round.
const LEAST_BATCH: usize = 24;

/// An item's columns in an LP.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Pair {
    pub(in crate::search) item: usize,
    pub(in crate::search) now: Option<usize>,
    pub(in crate::search) later: Option<usize>,
}

impl Pair {
    /// The terms of `coefficient` times the item's whole share.
    pub(in crate::search) fn terms(
        self,
        coefficient: f64,
    ) -> impl Iterator<Item = (usize, f64)> + use<> {
        self.now.into_iter().chain(self.later).map(move |column| (column, coefficient))
    }
}

/// For each item, whether it has a column now, and whether it has one later.
#[derive(Clone, Debug)]
pub(super) struct Working(Vec<[bool; 2]>);

impl Working {
    pub(super) fn new(items: usize) -> Self {
        Self(vec![[false; 2]; items])
    }

    /// Gives each settled item the column of its stage in place of the other.
    pub(super) fn settle(&mut self, choices: &[Choice]) {
        for (columns, choice) in self.0.iter_mut().zip(choices) {
            match choice {
                Choice::Free => {}
                Choice::Now => *columns = [true, false],
                Choice::NotNow => *columns = [false, columns[0] || columns[1]],
            }
        }
    }

    /// Writes the columns, where `base` is an item's cost later.
    pub(super) fn write(
        &self,
        sheet: &mut Sheet,
        (shortlist, choices): (&Shortlist, &[Choice]),
        base: impl Fn(usize) -> f64,
    ) -> Vec<Pair> {
        let pair = |(item, &[now, later]): (usize, &[bool; 2])| {
            let least = f64::from(choices[item] == Choice::Now);
            let quote = shortlist.quotes[item] / shortlist.unit;
            let now = now.then(|| sheet.column((Role::Now, item), quote, (least, 1.0)));
            let later = later
                .then(|| sheet.column((Role::Later, item), base(item) / shortlist.unit, (0.0, 1.0)));
            Pair { item, now, later }
        };
        self.0.iter().enumerate().filter(|(_, columns)| **columns != [false; 2]).map(pair).collect()
    }

    /// Adds the column of an item in one stage, and says whether it is new.
    pub(super) fn add(&mut self, item: usize, is_now: bool) -> bool {
        !std::mem::replace(&mut self.0[item][usize::from(!is_now)], true)
    }

    /// Adds the appraisal's solution, and the best of the columns in solutions at most `room` dearer.
    /// It says whether any is new.
    pub(super) fn admit(&mut self, appraisal: &Appraisal, choices: &[Choice], room: f64) -> bool {
        let is_now = |item: usize| appraisal.valuation.is_now(item, choices[item]);
        let added = appraisal.solution.iter().filter(|&&item| self.add(item, is_now(item))).count();
        let mut close: Vec<(f64, usize)> = (appraisal.margins().enumerate())
            .filter(|&(item, (with, _))| with < room && !self.0[item][usize::from(!is_now(item))])
            .map(|(item, (with, _))| (with, item))
            .collect();
        let present = self.0.iter().filter(|columns| **columns != [false; 2]).count();
        let batch = LEAST_BATCH.max(present / 2);
        if close.len() > batch {
            close.select_nth_unstable_by(batch, |a, b| a.0.total_cmp(&b.0));
            close.truncate(batch);
        }
        added + close.into_iter().filter(|&(_, item)| self.add(item, is_now(item))).count() > 0
    }

    /// Drops the columns that have no part in `basis`, and that only solutions over `room` dearer use.
    pub(super) fn thin(&mut self, appraisal: &Appraisal, basis: &Basis, room: f64) {
        let valuation = &appraisal.valuation;
        for (item, (with, _)) in appraisal.margins().enumerate() {
            let [now, later] = &mut self.0[item];
            let saving = valuation.later[item] - valuation.now[item];
            if *now && with + (-saving).max(0.0) > room {
                *now = basis.holds(Role::Now, item);
            }
            if *later && with > room {
                let roles = [Role::Later, Role::Exposed, Role::Cover, Role::Cap];
                *later = roles.into_iter().any(|role| basis.holds(role, item));
            }
        }
    }

    pub(super) fn weight(&self) -> usize {
        2 * self.0.len()
    }
}
