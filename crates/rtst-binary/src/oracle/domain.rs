//! Fixing items, with all that the sides then imply, and taking that back.

use rtst_core::Row;

use super::sides::{Literal, Side};

/// The sides of a program, indexed by literal.
pub(super) struct System {
    pub(super) sides: Vec<Side>,
    /// For each literal, the sides in which it weighs, and how much.
    occurrences: Vec<Vec<(u32, i64)>>,
}

impl System {
    pub(super) fn new(items: usize, rows: &[Row]) -> Self {
        let sides: Vec<Side> = rows.iter().flat_map(Side::all_of).collect();
        let mut occurrences = vec![Vec::new(); 2 * items];
        for (at, side) in (0..).zip(&sides) {
            for &(literal, weight) in &side.terms {
                occurrences[literal.index()].push((at, weight));
            }
        }
        Self { sides, occurrences }
    }

    pub(super) fn items(&self) -> usize {
        self.occurrences.len() / 2
    }
}

/// The items that are fixed so far.
#[derive(Clone)]
pub(super) struct Domain {
    pub(super) values: Vec<Option<bool>>,
    /// For each side, the capacity that its true literals leave.
    pub(super) room: Vec<i64>,
    /// For each side, by how much its literals that are not false exceed the capacity.
    pub(super) excess: Vec<i64>,
    /// The true literals, in the order in which they became so.
    pub(super) trail: Vec<Literal>,
    /// About how many nanoseconds all this has taken.
    pub(super) work: u64,
}

impl Domain {
    /// What the sides imply alone, unless that is a contradiction.
    pub(super) fn root(system: &System) -> Option<Self> {
        let mut domain = Self {
            values: vec![None; system.items()],
            room: system.sides.iter().map(|side| side.capacity).collect(),
            excess: system.sides.iter().map(|side| side.total() - side.capacity).collect(),
            trail: Vec::new(),
            work: 0,
        };
        let holds = (0..system.sides.len()).all(|side| domain.enforce(system, side));
        (holds && domain.propagate(system, 0)).then_some(domain)
    }

    pub(super) fn is_free(&self, item: usize) -> bool {
        self.values[item].is_none()
    }

    /// The items that are fixed as taken.
    pub(super) fn taken(&self) -> Vec<usize> {
        (0..self.values.len()).filter(|&item| self.values[item] == Some(true)).collect()
    }

    /// Makes `literal` true. After a contradiction, which gives `false`, the caller must [`undo`](Self::undo).
    pub(super) fn assume(&mut self, system: &System, literal: Literal) -> bool {
        if let Some(value) = self.values[literal.item()] {
            return value == literal.takes();
        }
        self.set(system, literal);
        self.propagate(system, self.trail.len() - 1)
    }

    /// Returns to when the trail had this `length`.
    pub(super) fn undo(&mut self, system: &System, length: usize) {
        for at in length..self.trail.len() {
            let literal = self.trail[at];
            self.values[literal.item()] = None;
            self.account(system, literal, 1);
        }
        self.trail.truncate(length);
    }

    fn set(&mut self, system: &System, literal: Literal) {
        self.values[literal.item()] = Some(literal.takes());
        self.trail.push(literal);
        self.account(system, literal, -1);
    }

    #[inline]
    fn account(&mut self, system: &System, literal: Literal, sign: i64) {
        let [loaded, relieved] = [literal, !literal].map(|l| &system.occurrences[l.index()]);
        loaded.iter().for_each(|&(side, weight)| self.room[side as usize] += sign * weight);
        relieved.iter().for_each(|&(side, weight)| self.excess[side as usize] += sign * weight);
        self.work += 4 + 2 * (loaded.len() + relieved.len()) as u64;
    }

    fn propagate(&mut self, system: &System, mut next: usize) -> bool {
        while let Some(literal) = self.trail.get(next) {
            let loaded = &system.occurrences[literal.index()];
            if !loaded.iter().all(|&(side, _)| self.enforce(system, side as usize)) {
                return false;
            }
            next += 1;
        }
        true
    }

    /// Makes false each free literal for which `side` has no room.
    #[inline]
    fn enforce(&mut self, system: &System, side: usize) -> bool {
        let room = self.room[side];
        if room >= 0 && self.excess[side] > 0 {
            for &(literal, _) in system.sides[side].terms.iter().take_while(|term| term.1 > room) {
                if self.is_free(literal.item()) {
                    self.set(system, !literal);
                }
            }
        }
        room >= 0
    }
}
