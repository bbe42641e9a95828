//! What a page is about.

use rtst::io::Document;
use rtst::{Completions, Plan, Purchase};

use crate::text;

/// A verified plan, with what it buys in its worst scenario.
pub(crate) struct Case<'a> {
    pub(crate) title: &'a str,
    pub(crate) document: &'a Document,
    pub(crate) plan: &'a Plan,
    pub(crate) lower_bound: Option<f64>,
    pub(crate) worst: Purchase,
}

impl Case<'_> {
    pub(super) fn name(&self, item: usize) -> String {
        text::name(self.document, item)
    }

    /// How much the plan relies on buying each item later, from 0 to 1.
    pub(super) fn later_shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.document.instance.items()];
        match &self.plan.recourse.completions {
            Completions::Shares(listed) => listed.iter().for_each(|&(at, own)| shares[at] = own),
            Completions::Mixture(mixture) => {
                for part in mixture {
                    part.items.iter().for_each(|&item| shares[item] += part.weight);
                }
            }
            _ => self.worst.second_stage.iter().for_each(|&item| shares[item] = 1.0),
        }
        shares
    }
}
