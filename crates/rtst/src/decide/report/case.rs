//! What a page is about.

use rtst_core::{Completions, Plan, Purchase};
use rtst_io::Document;

use crate::decide::decision::Decision;
use crate::decide::wording::Wording;

/// A verified plan, with what it buys in its worst scenario.
pub(super) struct Case<'a> {
    pub(super) decision: &'a Decision,
    pub(super) document: &'a Document,
    pub(super) plan: &'a Plan,
    pub(super) worst: Purchase,
    pub(super) wording: Wording,
}

impl Case<'_> {
    pub(super) fn name(&self, item: usize) -> String {
        self.wording.name(self.document, item)
    }

    /// The heading of a column of money, whose cells do not repeat the currency.
    pub(super) fn in_money(&self, heading: &str) -> String {
        self.wording.currency().map_or_else(|| heading.into(), |sign| format!("{heading} ({sign})"))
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
