//! The few items that an LP has columns for.
//!
//! The others are left out, or *pinned* at a whole share. They get columns when a valuation shows that
//! the LP would do better with them.

use crate::search::decisions::Choice;
use crate::search::rows::Pair;
use crate::search::sheet::{Basis, Role, Sheet};
use crate::search::shortlist::Shortlist;
use crate::search::valuation::Appraisal;

/// In one round this many columns may join, or one for each `GROWTH` that the LP has. Small steps keep out
/// the many that look good only until the duals have settled.
const LEAST_BATCH: usize = 16;
const GROWTH: usize = 10;

/// How an item takes part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Columns { now: bool, later: bool },
    Pinned { is_now: bool },
}

impl Part {
    const ABSENT: Self = Self::Columns { now: false, later: false };

    fn has_column(self, is_now: bool) -> bool {
        match self {
            Self::Columns { now, .. } if is_now => now,
            Self::Columns { later, .. } => later,
            Self::Pinned { .. } => false,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Working {
    parts: Vec<Part>,
    /// Whether a whole share later has a cost that a pin can stand for.
    pins_later: bool,
}

impl Working {
    pub(super) fn new(items: usize, pins_later: bool) -> Self {
        Self { parts: vec![Part::ABSENT; items], pins_later }
    }

    /// Moves each settled item to its stage.
    pub(super) fn settle(&mut self, choices: &[Choice]) {
        for (part, choice) in self.parts.iter_mut().zip(choices) {
            *part = match (choice, *part) {
                (Choice::Now, _) => Part::Pinned { is_now: true },
                (
                    Choice::NotNow,
                    Part::Columns { now: true, .. } | Part::Pinned { is_now: true },
                ) => Part::Columns { now: false, later: true },
                (_, part) => part,
            }
        }
    }

    /// Writes the shares, where `base` is an item's cost later.
    pub(super) fn write(
        &self,
        sheet: &mut Sheet,
        shortlist: &Shortlist,
        base: impl Fn(usize) -> f64,
    ) -> Vec<Pair> {
        let pair = |(item, &part): (usize, &Part)| {
            let mut term = |is_now: bool, role: Role, cost: f64| match part {
                Part::Pinned { is_now: stage } if stage == is_now => {
                    Some(sheet.one((role, item), cost))
                }
                _ => part.has_column(is_now).then(|| sheet.column((role, item), cost, (0.0, 1.0))),
            };
            let now = term(true, Role::Now, shortlist.quotes[item] / shortlist.unit);
            Pair { item, now, later: term(false, Role::Later, base(item) / shortlist.unit) }
        };
        self.parts.iter().enumerate().filter(|(_, part)| **part != Part::ABSENT).map(pair).collect()
    }

    /// Gives an item a column in one stage, and says whether it is new. A pin becomes a column too.
    pub(super) fn add(&mut self, item: usize, is_now: bool) -> bool {
        let before = self.parts[item];
        let (now, later) = match before {
            Part::Columns { now, later } => (now, later),
            Part::Pinned { is_now } => (is_now, !is_now),
        };
        self.parts[item] = Part::Columns { now: now || is_now, later: later || !is_now };
        self.parts[item] != before
    }

    /// Turns the pins that `choices` do not call for into columns.
    pub(super) fn unpin(&mut self, choices: &[Choice]) {
        for (item, _) in choices.iter().enumerate().filter(|(_, choice)| **choice != Choice::Now) {
            if let Part::Pinned { is_now } = self.parts[item] {
                self.add(item, is_now);
            }
        }
    }

    /// Pins the appraisal's solution, as a first guess.
    pub(super) fn pin_all(&mut self, appraisal: &Appraisal, choices: &[Choice]) {
        for &item in &appraisal.solution {
            let is_now = appraisal.valuation.is_now(item, choices[item]);
            if is_now || self.pins_later {
                self.parts[item] = Part::Pinned { is_now };
            }
        }
    }

    /// Makes the appraisal's solution a point of the LP, and adds the most promising of the columns that
    /// solutions at most `room` dearer need. It says whether any column is new.
    pub(super) fn admit(&mut self, appraisal: &Appraisal, choices: &[Choice], room: f64) -> bool {
        let (valuation, mut is_new, mut present) = (&appraisal.valuation, false, 0);
        let mut close: Vec<(f64, usize, bool)> = Vec::new();
        for (item, margin) in appraisal.margins().enumerate() {
            let (part, choice) = (self.parts[item], choices[item]);
            if choice == Choice::Now
                || (part == Part::ABSENT && margin.with >= room && !margin.is_used)
            {
                continue;
            }
            let is_now = valuation.is_now(item, choice);
            match part {
                Part::Pinned { is_now: stage } if margin.is_used && stage == is_now => {
                    let other_stage = (valuation.later[item] - valuation.now[item]).abs();
                    close.push((margin.without, item, is_now));
                    close.extend((choice == Choice::Free).then_some((other_stage, item, !is_now)));
                }
                Part::Pinned { .. } => is_new |= self.add(item, is_now),
                _ if part.has_column(is_now) => present += 1,
                _ if margin.is_used => is_new |= self.add(item, is_now),
                _ => close.push((margin.with, item, is_now)),
            }
        }
        close.retain(|&(margin, ..)| margin < room);
        let batch = LEAST_BATCH.max(present.max(appraisal.solution.len()) / GROWTH);
        if close.len() > batch {
            close.select_nth_unstable_by(batch, |a, b| a.0.total_cmp(&b.0));
            close.truncate(batch);
        }
        close.into_iter().fold(is_new, |any, (_, item, is_now)| self.add(item, is_now) || any)
    }

    /// Drops or pins the columns that are at rest in `basis`, and that only solutions over `room` dearer
    /// would move.
    pub(super) fn thin(&mut self, appraisal: &Appraisal, basis: &Basis, room: f64) {
        for (item, margin) in appraisal.margins().enumerate() {
            let Part::Columns { now, later } = self.parts[item] else { continue };
            let saving = appraisal.valuation.later[item] - appraisal.valuation.now[item];
            let holds = |roles: &[Role]| roles.iter().any(|&role| basis.holds(role, item));
            let now = now && (margin.with + (-saving).max(0.0) <= room || holds(&[Role::Now]));
            // A deviation that the LP's rows are not behind would vanish with the column.
            let dearer = if self.pins_later { saving.max(0.0) } else { 0.0 };
            let later = later
                && (margin.with + dearer <= room
                    || holds(&[Role::Later, Role::Exposed, Role::Cover, Role::Cap]));
            let is_sure = margin.without > room && saving.abs() > room;
            self.parts[item] = match (now, later) {
                (true, _) if is_sure && saving > 0.0 && self.pins_later => {
                    Part::Pinned { is_now: true }
                }
                (false, true) if is_sure && self.pins_later => Part::Pinned { is_now: false },
                _ => Part::Columns { now, later },
            };
        }
    }

    pub(super) fn weight(&self) -> usize {
        size_of_val(&self.parts[..])
    }
}
