//! The items that can matter to a plan no dearer than a known one.
//!
//! Give each item the lower of its price now and its least price later. If the cheapest solution
//! through an item costs more than the known plan even so, no better plan uses it in any scenario.

use std::sync::OnceLock;

use rtst_core::{Instance, Problem, cost_of, tolerance};
use rtst_uncertainty::Budgets;

use super::decisions::{Choice, bought};

/// An instance cut down to some of its items, which are renumbered from 0.
pub(super) struct Shortlist<'a> {
    pub(super) instance: &'a Instance,
    /// Each item's number in the instance.
    pub(super) items: Vec<usize>,
    /// Each item's price now, and its least price in a worst case.
    pub(super) quotes: Vec<f64>,
    pub(super) floor: Vec<f64>,
    /// What is settled before the search begins.
    pub(super) choices: Vec<Choice>,
    /// The known plan's value, which is positive, and about what one item adds to it.
    pub(super) value: f64,
    pub(super) unit: f64,
    /// A bound on the optimum, from the least prices.
    pub(super) least: f64,
    restricted: Option<Box<dyn Problem>>,
    is_integral: OnceLock<bool>,
}

impl<'a> Shortlist<'a> {
    /// The items for plans that keep `choices` and cost at most `value`. Unless `may_drop`, that is all.
    pub(super) fn new(
        instance: &'a Instance,
        choices: &[Choice],
        value: f64,
        may_drop: bool,
    ) -> Self {
        let (quotes, set) = (instance.first_stage_costs(), instance.set());
        let floor = Budgets::of(set).map_or_else(|| set.floor(), |budgets| budgets.base().to_vec());
        let least = |item: usize| match choices[item] {
            Choice::Free => quotes[item].min(floor[item]),
            Choice::Now => quotes[item],
            Choice::NotNow => floor[item],
        };
        let least: Vec<f64> = (0..choices.len()).map(least).collect();
        let ceiling = value * (1.0 + tolerance::VALUE);
        let structure = instance.problem().structure();
        let estimate = structure.and_then(|s| s.estimate(&least, &bought(choices), 2.0 * ceiling));
        let size = estimate.as_ref().map_or(choices.len().isqrt(), |e| e.items.len()).max(1);
        let least = estimate.as_ref().map_or(0.0, |estimate| cost_of(&estimate.items, &least));
        let mut items: Vec<usize> = (0..choices.len()).collect();
        if let Some(mut estimate) = estimate.filter(|_| may_drop) {
            estimate.items.iter().for_each(|&item| estimate.surcharges[item] = f64::NEG_INFINITY);
            items.retain(|&item| estimate.surcharges[item] <= ceiling - least);
        }
        let choice = |&item: &usize| match choices[item] {
            Choice::Free if quotes[item] > ceiling => Choice::NotNow,
            choice => choice,
        };
        Self {
            instance,
            quotes: gather(&items, quotes),
            floor: gather(&items, &floor),
            choices: items.iter().map(choice).collect(),
            value,
            unit: value / size as f64,
            least,
            restricted: (structure.filter(|_| items.len() < choices.len()))
                .map(|structure| structure.restricted(&items)),
            is_integral: OnceLock::new(),
            items,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn problem(&self) -> &dyn Problem {
        self.restricted.as_deref().unwrap_or(self.instance.problem())
    }

    /// Whether every point of the problem's rows is a mixture of solutions.
    pub(super) fn is_integral(&self) -> bool {
        *self.is_integral.get_or_init(|| self.problem().is_integral())
    }

    /// The entries of the listed items in a vector over the whole instance.
    pub(super) fn gather(&self, whole: &[f64]) -> Vec<f64> {
        gather(&self.items, whole)
    }

    /// A vector over the whole instance, with these entries and zero elsewhere.
    pub(super) fn scatter(&self, entries: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut whole = vec![0.0; self.instance.items()];
        entries.into_iter().for_each(|(item, entry)| whole[self.items[item]] += entry);
        whole
    }

    /// The numbers that `items` have in the instance.
    pub(super) fn originals(&self, items: impl IntoIterator<Item = usize>) -> Vec<usize> {
        items.into_iter().map(|item| self.items[item]).collect()
    }

    /// The choices of exactly `first_stage`, which is numbered as in the instance, if all of it is listed.
    pub(super) fn exactly(&self, first_stage: &[usize]) -> Option<Vec<Choice>> {
        let listed = first_stage.iter().map(|item| self.items.binary_search(item).ok());
        Some(Choice::exactly(self.len(), &listed.collect::<Option<Vec<_>>>()?))
    }
}

fn gather(items: &[usize], whole: &[f64]) -> Vec<f64> {
    items.iter().map(|&item| whole[item]).collect()
}
