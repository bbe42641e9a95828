//! The few items that an LP has columns for.
//!
//! The others are left out, or *pinned* at a whole share. They get columns when a valuation shows that
//! the LP would do better with them.

use crate::bounds::valuation::Appraisal;
use crate::choice::Choice;
use crate::lp::builder::Builder;
use crate::lp::names::{Basis, Role};
use crate::lp::rows::Pair;
use crate::packed::Packed;
use crate::presolve::Presolved;

/// In one round this many columns may join, or one for each `GROWTH` that the LP has. Small steps keep out
/// the many that look good only until the duals have settled.
const LEAST_BATCH: usize = 16;
const GROWTH: usize = 5;

/// Where the rows' duals price the items, this many may join for each item of a solution.
const FREE_BATCH: usize = 2;

/// How an item takes part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Columns { now: bool, later: bool },
    Pinned { is_now: bool },
}

impl Part {
    const ABSENT: Self = Self::Columns { now: false, later: false };

    const ALL: [Self; 6] = [
        Self::ABSENT,
        Self::Columns { now: true, later: true },
        Self::Columns { now: true, later: false },
        Self::Columns { now: false, later: true },
        Self::Pinned { is_now: true },
        Self::Pinned { is_now: false },
    ];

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
    /// What stands in for the parts while the node waits.
    packed: Option<Packed<Part>>,
    /// Whether a whole share later has a cost that a pin can stand for.
    pins_later: bool,
    is_empty: bool,
}

impl Working {
    pub(super) fn new(items: usize, pins_later: bool) -> Self {
        Self { parts: vec![Part::ABSENT; items], packed: None, pins_later, is_empty: true }
    }

    /// Whether it is yet to be [opened](Self::open).
    pub(super) fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// Whether an LP over these parts can keep `choices` by fixing its columns.
    pub(super) fn can_follow(&self, choices: &[Choice]) -> bool {
        self.parts.iter().zip(choices).all(|(&part, choice)| match choice {
            Choice::Free => true,
            Choice::Now => part.has_column(true) || part == Part::Pinned { is_now: true },
            Choice::NotNow => part != Part::Pinned { is_now: true },
        })
    }

    /// Moves each settled item to its stage.
    pub(super) fn settle(&mut self, presolved: &Presolved, choices: &[Choice], basis: &Basis) {
        for (item, (part, choice)) in self.parts.iter_mut().zip(choices).enumerate() {
            *part = match (choice, *part) {
                (Choice::Free, part) => part,
                // Without a basic column the duals would jump, so it stays, between bounds that fix it.
                (_, Part::Columns { later, .. }) if basis.is_basic((Role::Now, item)) => {
                    let may_wait = *choice == Choice::NotNow && presolved.can_wait(item);
                    Part::Columns { now: true, later: later || may_wait }
                }
                (Choice::Now, _) => Part::Pinned { is_now: true },
                (
                    Choice::NotNow,
                    Part::Columns { now: true, .. } | Part::Pinned { is_now: true },
                ) => Part::Columns { now: false, later: presolved.can_wait(item) },
                (_, part) => part,
            }
        }
    }

    /// Writes the shares, where `base` is an item's cost later.
    pub(super) fn write(
        &self,
        lp: &mut Builder,
        (presolved, choices): (&Presolved, &[Choice]),
        base: impl Fn(usize) -> f64,
    ) -> Vec<Pair> {
        let pair = |(item, &part): (usize, &Part)| {
            let mut term = |is_now: bool, role: Role, cost: f64| match part {
                Part::Pinned { is_now: stage } if stage == is_now => {
                    Some(lp.one((role, item), cost))
                }
                _ => part.has_column(is_now).then(|| {
                    let range = match (choices[item], is_now) {
                        (Choice::Now, true) => (1.0, 1.0),
                        (Choice::Now, false) | (Choice::NotNow, true) => (0.0, 0.0),
                        _ => (0.0, 1.0),
                    };
                    lp.column((role, item), cost, range)
                }),
            };
            let now = term(true, Role::Now, presolved.quotes[item] / presolved.unit);
            Pair { item, now, later: term(false, Role::Later, base(item) / presolved.unit) }
        };
        self.parts.iter().enumerate().filter(|(_, part)| **part != Part::ABSENT).map(pair).collect()
    }

    /// Gives an item a column in one stage, and says whether it is new. A pin becomes a column too.
    fn add(&mut self, item: usize, is_now: bool) -> bool {
        let before = self.parts[item];
        let (now, later) = match before {
            Part::Columns { now, later } => (now, later),
            Part::Pinned { is_now } => (is_now, !is_now),
        };
        self.parts[item] = Part::Columns { now: now || is_now, later: later || !is_now };
        self.parts[item] != before
    }

    /// Starts from the appraisal's solution, and from those that are at most one item's cost dearer.
    pub(super) fn open(
        &mut self,
        presolved: &Presolved,
        appraisal: &Appraisal,
        choices: &[Choice],
    ) {
        // The first LP should have a point, and a free appraisal's solution need not meet the rows.
        let start = if appraisal.is_free { &presolved.support } else { &appraisal.solution };
        for &item in start {
            self.parts[item] = match choices[item] {
                choice if self.pins_later && !appraisal.is_free => {
                    Part::Pinned { is_now: appraisal.valuation.is_now(item, choice) }
                }
                Choice::Now => continue,
                // With one stage alone, the first LP's duals would be far from the last one's.
                choice => {
                    Part::Columns { now: choice == Choice::Free, later: presolved.can_wait(item) }
                }
            }
        }
        self.admit(presolved, appraisal, choices, presolved.unit);
        self.is_empty = false;
    }

    /// Makes the appraisal's solution a point of the LP unless it is free, and adds the most promising of the
    /// columns that solutions at most `room` dearer need. It says whether any column is new.
    pub(super) fn admit(
        &mut self,
        presolved: &Presolved,
        appraisal: &Appraisal,
        choices: &[Choice],
        room: f64,
    ) -> bool {
        let (valuation, mut is_new, mut present) = (&appraisal.valuation, false, 0);
        let mut close: Vec<(f64, usize, bool)> = Vec::new();
        for (item, margin) in appraisal.margins().enumerate() {
            let (part, choice) = (self.parts[item], choices[item]);
            let is_barred = choice == Choice::NotNow && valuation.later[item].is_infinite();
            if choice == Choice::Now
                || is_barred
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
                // With the rows' duals for an oracle, far more columns look good than a solution has.
                _ if margin.is_used && appraisal.is_free => {
                    close.push((-margin.without, item, is_now))
                }
                _ if margin.is_used => is_new |= self.add(item, is_now),
                _ => close.push((margin.with, item, is_now)),
            }
        }
        close.retain(|&(margin, ..)| margin < room);
        let size = if appraisal.is_free {
            FREE_BATCH * presolved.size
        } else {
            appraisal.solution.len() / GROWTH
        };
        let batch = LEAST_BATCH.max(present / GROWTH).max(size);
        if close.len() > batch {
            close.select_nth_unstable_by(batch, |a, b| a.0.total_cmp(&b.0));
            close.truncate(batch);
        }
        close.into_iter().fold(is_new, |any, (_, item, is_now)| self.add(item, is_now) || any)
    }

    /// Drops or pins the columns that are at rest in `basis`, and that only solutions over `room` dearer
    /// would move. The share later of an item that `is_held` keeps its column.
    pub(super) fn thin(
        &mut self,
        appraisal: &Appraisal,
        basis: &Basis,
        room: f64,
        is_held: impl Fn(usize) -> bool,
    ) {
        for (item, margin) in appraisal.margins().enumerate() {
            let Part::Columns { now, later } = self.parts[item] else { continue };
            let saving = appraisal.valuation.later[item] - appraisal.valuation.now[item];
            let now =
                now && (margin.with + (-saving).max(0.0) <= room || basis.holds((Role::Now, item)));
            let dearer = if self.pins_later { saving.max(0.0) } else { 0.0 };
            let later = later
                && (margin.with + dearer <= room
                    || basis.holds((Role::Later, item))
                    || is_held(item));
            let is_sure = self.pins_later && margin.without > room && saving.abs() > room;
            self.parts[item] = match (now, later) {
                (true, _) if is_sure && saving > 0.0 => Part::Pinned { is_now: true },
                (false, true) if is_sure => Part::Pinned { is_now: false },
                _ => Part::Columns { now, later },
            };
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.parts[..]) + self.packed.as_ref().map_or(0, Packed::bytes)
    }

    pub(super) fn pack(&mut self) {
        self.packed = Some(Packed::new(&std::mem::take(&mut self.parts), &Part::ALL));
    }

    pub(super) fn unpack(&mut self) {
        self.packed.take().into_iter().for_each(|packed| self.parts = packed.unpack());
    }
}
