//! The wait-and-see bound (Madansky, 1960): no plan costs less than the best purchase of one who knows the
//! scenario. It needs nothing but the problem's oracle. The search splits an item on which the scenarios'
//! purchases disagree.

use rtst_core::{Halt, Plan, Row};

use super::blocks::{Blocks, under_each};
use crate::bounds::bound::{Bound, Goal, Relaxed, Share, Unproven};
use crate::bounds::start::Start;
use crate::bounds::valuation::Valuation;
use crate::choice::Choice;
use crate::decisions::Decisions;
use crate::presolve::Presolved;
use crate::region::PriceBox;

pub(crate) struct WaitAndSee<'a>(Blocks<'a>);

impl<'a> WaitAndSee<'a> {
    pub(crate) fn new(presolved: &'a Presolved<'a>) -> Result<Self, Halt> {
        Blocks::new(presolved).map(Self)
    }
}

/// Whether no first stage that keeps `choices` comes near meeting `limit`.
fn is_out_of_reach(limit: &Row, choices: &[Choice]) -> bool {
    let extreme = |sign: f64| {
        let helps = |&&(item, a): &&(usize, f64)| match choices[item] {
            Choice::Free => sign * a > 0.0,
            choice => choice == Choice::Now,
        };
        limit.terms.iter().filter(helps).map(|term| term.1).sum::<f64>()
            + sign * rtst_core::tolerance::VALUE
    };
    extreme(1.0) < limit.range().0 || extreme(-1.0) > limit.range().1
}

impl Bound for WaitAndSee<'_> {
    fn presolved(&self) -> Option<&Presolved<'_>> {
        Some(self.0.presolved)
    }

    fn root(&self) -> Decisions {
        Decisions::new(self.0.choices.clone(), PriceBox::default())
    }

    fn solve(&self, decisions: &Decisions, _: Start, goal: Goal) -> Result<Relaxed, Halt> {
        let (blocks, presolved, choices) = (&self.0, self.0.presolved, &decisions.choices[..]);
        if presolved.limits.iter().any(|limit| is_out_of_reach(limit, choices)) {
            return Ok(Relaxed::bounded(f64::INFINITY));
        }
        let mut shares: Vec<Share> =
            (0..choices.len()).map(|item| Share { item, now: 0.0, later: 0.0 }).collect();
        let (mut bound, part) = (f64::NEG_INFINITY, (blocks.each.len() as f64).recip());
        for &at in &blocks.hardest {
            presolved.job.context.check()?;
            let valuation = Valuation::of(presolved, blocks.each[at].costs.clone());
            let best = valuation.appraise_below(presolved, choices, (0.0, goal.cutoff))?;
            bound = bound.max(best.as_ref().map_or(f64::INFINITY, |best| best.bound));
            let Some(best) = best.filter(|_| bound < goal.cutoff) else {
                return Ok(Relaxed::bounded(bound));
            };
            for &item in &best.solution {
                let Share { now, later, .. } = &mut shares[item];
                *(if best.valuation.is_now(item, choices[item]) { now } else { later }) += part;
            }
        }
        shares.retain(|share| share.now + share.later > 0.0);
        if let Some(first_stage) = crate::bounds::bound::whole_first_stage(&shares) {
            presolved.job.incumbent.offer(bound, || presolved.originals(first_stage));
        }
        Ok(Relaxed { shares, ..Relaxed::bounded(bound) })
    }

    fn prove(&self, first_stage: &[usize], _: Start) -> Result<Plan, Unproven> {
        under_each(self.0.presolved.job, first_stage)
    }
}
