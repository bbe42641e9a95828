//! What a node of the search has settled.

use std::sync::Arc;

use crate::choice::Choice;
use crate::region::PriceBox;

/// A choice for each item, and a range for the price of each budget that the search branches on.
#[derive(Clone, Debug)]
pub(crate) struct Decisions {
    /// Nodes that differ only in prices share these.
    pub(crate) choices: Arc<Vec<Choice>>,
    pub(crate) region: PriceBox,
}

/// A way to split a node in two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Split {
    /// Not to buy the item now, or to buy it.
    Item(usize),
    /// The budget's price below this value, or above it.
    Price(usize, f64),
}

impl Decisions {
    pub(crate) fn new(choices: Vec<Choice>, region: PriceBox) -> Self {
        Self { choices: choices.into(), region }
    }

    pub(crate) fn choose(&mut self, item: usize, choice: Choice) {
        Arc::make_mut(&mut self.choices)[item] = choice;
    }

    pub(crate) fn split(&self, split: Split) -> [Self; 2] {
        match split {
            Split::Item(item) => [Choice::NotNow, Choice::Now].map(|choice| {
                let mut half = self.clone();
                half.choose(item, choice);
                half
            }),
            Split::Price(budget, at) => (self.region.split(budget, at))
                .map(|region| Self { choices: Arc::clone(&self.choices), region }),
        }
    }

    /// About how many bytes they hold.
    pub(crate) fn bytes(&self) -> usize {
        self.choices.len() / Arc::strong_count(&self.choices) + 16 * self.region.lower.len()
    }
}

/// Whether `solution`, which ascends, has all of `items`.
pub(crate) fn holds_all(solution: &[usize], items: &[usize]) -> bool {
    items.iter().all(|item| solution.binary_search(item).is_ok())
}
