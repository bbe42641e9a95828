//! Which items are of use in which scenario.
//!
//! One who knew the scenario would pay no more than any plan does in it. So a plan no dearer than the
//! known one uses, in that scenario, only items through which he pays no more than that either.

use rtst_core::{Context, Halt, tolerance};

use crate::search::decisions::Choice;
use crate::search::shortlist::Shortlist;
use crate::search::valuation::{Scope, Valuation};

/// A scenario's costs for the shortlist, and whether each item can be of use later in it.
pub(super) struct Block {
    pub(super) costs: Vec<f64>,
    pub(super) is_usable: Vec<bool>,
}

pub(super) struct Blocks {
    pub(super) each: Vec<Block>,
    /// Whether every scenario can use the item if it is bought now.
    pub(super) may_buy: Vec<bool>,
    /// The scenario that costs most even to one who knows it.
    pub(super) hardest: usize,
}

impl Blocks {
    pub(super) fn new(shortlist: &Shortlist, context: &Context) -> Result<Self, Halt> {
        let (choices, ceiling) = (&shortlist.choices, shortlist.value * (1.0 + tolerance::VALUE));
        let mut blocks =
            Self { each: Vec::new(), may_buy: vec![true; shortlist.len()], hardest: 0 };
        let mut most = f64::NEG_INFINITY;
        for costs in shortlist.instance.set().listed().unwrap_or_default() {
            context.check()?;
            let appraisal = Valuation::of(shortlist, shortlist.gather(costs))
                .appraise(shortlist, choices, Scope::Estimated(2.0 * ceiling), context)?
                .ok_or_else(|| Halt::numerical("the shortlist has lost its solutions"))?;
            for (may_buy, [_, if_now]) in blocks.may_buy.iter_mut().zip(appraisal.bounds_if()) {
                *may_buy &= if_now <= ceiling;
            }
            if appraisal.bound > most {
                (most, blocks.hardest) = (appraisal.bound, blocks.each.len());
            }
            let (later, least) = (&appraisal.valuation.later, appraisal.valuation.costs(choices));
            let if_later = appraisal
                .margins()
                .enumerate()
                .map(|(item, margin)| appraisal.bound + margin.with + (later[item] - least[item]));
            let is_usable = if_later.map(|bound| bound <= ceiling).collect();
            blocks.each.push(Block { costs: appraisal.valuation.later, is_usable });
        }
        Ok(blocks)
    }

    /// The worst-case cost of `first_stage` and its worst scenario, or `None` if it has no completion.
    pub(super) fn worst_case(
        &self,
        shortlist: &Shortlist,
        first_stage: &[usize],
        context: &Context,
    ) -> Result<Option<(f64, usize)>, Halt> {
        let choices = Choice::exactly(shortlist.len(), first_stage);
        let mut worst = (f64::NEG_INFINITY, 0);
        for (at, block) in self.each.iter().enumerate() {
            context.check()?;
            let valuation = Valuation::of(shortlist, block.costs.clone());
            match valuation.appraise(shortlist, &choices, Scope::Exact, context)? {
                Some(best) if best.bound > worst.0 => worst = (best.bound, at),
                Some(_) => {}
                None => return Ok(None),
            }
        }
        Ok(Some(worst))
    }
}
