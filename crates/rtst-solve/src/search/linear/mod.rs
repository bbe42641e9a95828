//! The relaxation as an LP over a working set of items.
//!
//! The LP has the shares of a few items, the problem's rows and the set's. Its duals make a valuation,
//! whose cheapest solution gives the bound and names the items that the LP lacks. Where the problem has
//! no rows, or they admit what is no mixture of solutions, the LP mixes solutions instead.

mod adversary;
mod budgets;
mod mixture;
mod opening;
mod rounds;
mod scenarios;
mod signed;
mod working;

use adversary::Adversary;
pub(super) use budgets::Priced;
use mixture::{Mixture, Pool};
use rounds::Rounds;
use rtst_core::{Context, Halt, Recourse, Row, Scenario, Weighted, tolerance};
use rtst_search::prices::PriceBox;
pub(super) use scenarios::Scenarios;
pub(super) use signed::Signed;
use working::Working;

use super::decisions::{Decisions, holds_all};
use super::generated::Generated;
use super::relaxation::{Goal, Relaxation, Relaxed, Share, completions, totals};
use super::rows::Rows;
use super::sheet::Basis;
use super::shortlist::Shortlist;

pub(super) struct Linear<'a, A> {
    shortlist: &'a Shortlist<'a>,
    context: &'a Context,
    adversary: A,
    rows: Option<Rows>,
    pool: Pool,
}

#[derive(Clone)]
pub(super) struct Start<Memory> {
    working: Working,
    basis: Basis,
    found: Generated<Row>,
    /// The solutions that stand in for the problem's rows, if any do.
    mixture: Option<Mixture>,
    memory: Memory,
}

impl<'a, A: Adversary> Linear<'a, A> {
    /// The LP of `adversary`, which uses the problem's rows if it has some and `by_rows` is set.
    pub(super) fn new(
        shortlist: &'a Shortlist,
        adversary: A,
        by_rows: bool,
        context: &'a Context,
    ) -> Self {
        let rows = by_rows.then(|| Rows::of(shortlist.problem())).flatten();
        Self { shortlist, context, adversary, rows, pool: Pool::default() }
    }

    /// Solutions that hold all that `shares` buy now, and whose mixture is nowhere above them.
    fn decompose(&self, shares: &[Share]) -> Option<Vec<Weighted>> {
        let structure = self.shortlist.problem().structure()?;
        let parts = structure.decompose(&totals(shares, self.shortlist.len()))?;
        let now: Vec<usize> =
            shares.iter().filter(|share| share.now > 0.5).map(|s| s.item).collect();
        let holding = parts.iter().filter(|part| holds_all(&part.items, &now));
        (holding.map(|part| part.weight).sum::<f64>() >= 1.0 - tolerance::INTEGRALITY)
            .then_some(parts)
    }
}

impl<A: Adversary> Relaxation for Linear<'_, A> {
    type Start = Start<A::Memory>;

    fn cold(&self) -> Self::Start {
        Start {
            working: Working::new(self.shortlist.len(), A::IS_LINEAR),
            basis: Basis::default(),
            found: Generated::default(),
            mixture: self.rows.is_none().then(Mixture::default),
            memory: self.adversary.cold(),
        }
    }

    fn region(&self, margin: f64) -> PriceBox {
        self.adversary.region(margin)
    }

    fn solve(
        &self,
        decisions: &Decisions,
        start: &Self::Start,
        goal: Goal,
    ) -> Result<Option<Relaxed<Self::Start>>, Halt> {
        // A proof lists solutions, and only a structure can find those of a point.
        let needs_solutions =
            goal.cutoff.is_infinite() && self.shortlist.problem().structure().is_none();
        let is_doubtful = |relaxed: &Relaxed<Self::Start>| {
            relaxed.start.mixture.is_none()
                && relaxed.bound < goal.cutoff
                && relaxed.first_stage().is_some()
                && (!self.shortlist.is_integral() || needs_solutions)
                && self.decompose(&relaxed.shares).is_none()
        };
        match Rounds::new(self, decisions, start.clone(), goal).run()? {
            Some(relaxed) if is_doubtful(&relaxed) => {
                let start = Start { mixture: Some(Mixture::default()), ..self.cold() };
                Rounds::new(self, decisions, start, goal).run()
            }
            relaxed => Ok(relaxed),
        }
    }

    fn proof(&self, relaxed: &Relaxed<Self::Start>) -> Result<(Scenario, Recourse), Halt> {
        let Relaxed { shares, start, .. } = relaxed;
        let solutions = start.mixture.as_ref().map(|mixture| mixture.weighted().collect());
        let completions =
            completions(self.shortlist, shares, solutions.or_else(|| self.decompose(shares)));
        let (scenario, prices) = self.adversary.proof(shares, &start.memory)?;
        Ok((scenario, Recourse::new(completions, prices)))
    }

    fn weight(start: &Self::Start) -> usize {
        let found = start.found.iter().map(|(_, row)| 16 + 4 * row.terms.len());
        let mixed = start.mixture.iter().flat_map(|mixture| mixture.solutions.iter());
        start.working.weight()
            + start.basis.weight()
            + found.chain(mixed.map(|(_, solution)| 32 + 2 * solution.len())).sum::<usize>()
            + A::weight(&start.memory)
    }
}
