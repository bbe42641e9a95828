//! Putting the LP together from the problem's part, the limits and the set's part.

use std::sync::Mutex;

use super::adversary::Adversary;
use super::mixture::{Mixture, Pool};
use super::state::State;
use super::working::Working;
use crate::bounds::start::Start;
use crate::decisions::Decisions;
use crate::lp::builder::Builder;
use crate::lp::rows::Rows;
use crate::lp::solved::Solved;
use crate::presolve::Presolved;

pub(crate) struct Linear<'a, A> {
    pub(super) presolved: &'a Presolved<'a>,
    pub(super) adversary: A,
    /// The problem's rows, unless solutions are to be mixed from the start.
    pub(super) rows: Option<&'a Rows>,
    /// Whether cover inequalities tighten the limits.
    pub(super) has_cuts: bool,
    /// Whether each item has a rival, which mostly keeps it from being bought twice.
    has_rival: Vec<bool>,
    pub(super) pool: Pool,
    /// The solve that found its best plan, which leaves that plan's proof little to do.
    pub(super) best: Mutex<Option<Start>>,
}

impl<'a, A: Adversary> Linear<'a, A> {
    /// The LP of `adversary`, which uses the problem's rows if it has some and `by_rows` is set.
    pub(crate) fn new(presolved: &'a Presolved<'a>, adversary: A, by_rows: bool) -> Self {
        let labels = presolved.problem().structure().and_then(|structure| structure.rivals());
        let mut counts = vec![0; labels.iter().flatten().max().map_or(0, |last| last + 1)];
        labels.iter().flatten().for_each(|&label| counts[label] += 1);
        let has_rival = labels
            .map_or(vec![false; presolved.len()], |l| l.iter().map(|&l| counts[l] > 1).collect());
        let rows = by_rows.then(|| presolved.rows()).flatten();
        let (pool, best) = Default::default();
        Self { presolved, adversary, rows, has_cuts: true, has_rival, pool, best }
    }

    /// The same LP with the limits as they are, so that their duals alone price them.
    pub(crate) fn without_cuts(self) -> Self {
        Self { has_cuts: false, ..self }
    }

    pub(super) fn cold(&self, is_mixed: bool) -> State<A::Memory> {
        let mixture = (is_mixed || self.rows.is_none()).then(Mixture::default);
        State::new(Working::new(self.presolved.len(), A::IS_LINEAR), mixture, self.adversary.cold())
    }

    pub(super) fn write(&self, decisions: &Decisions, state: &State<A::Memory>) -> Solved {
        let (presolved, base) = (self.presolved, |item| self.adversary.base(item));
        let mut lp = Builder::new(&state.basis);
        lp.charge(crate::lp::names::Term::One, presolved.constant() / presolved.unit);
        let pairs = match &state.mixture {
            Some(mixture) => mixture.write(&mut lp, (presolved, &decisions.choices), base),
            None => state.working.write(&mut lp, (presolved, &decisions.choices), base),
        };
        if let (None, Some(rows)) = (&state.mixture, self.rows) {
            let needs_once =
                |item: usize| !self.has_rival[item] || state.twice.binary_search(&item).is_ok();
            rows.write(&mut lp, (&pairs, &state.found), needs_once, |number| number);
        }
        if !presolved.limits.is_empty() {
            let mut now = vec![None; presolved.len()];
            pairs.iter().for_each(|pair| now[pair.item] = pair.now);
            state.covers.write(&mut lp, presolved, |item| now[item]);
        }
        self.adversary.write(&mut lp, &pairs, &decisions.region, &state.memory);
        presolved.job.meter.work.add((10 * presolved.len() + 200 * pairs.len()) as u64);
        lp.finish(presolved.unit)
    }
}
