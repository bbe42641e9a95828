//! What a part of the search has settled.

use rtst_search::prices::PriceBox;
pub(super) use rtst_search::{Choice, bought};

/// A choice for each item, and a range for the price of each budget that the search branches on.
#[derive(Clone, Debug)]
pub(super) struct Decisions {
    pub(super) choices: Vec<Choice>,
    pub(super) region: PriceBox,
}

/// A way to split a part of the search in two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Split {
    /// Not to buy the item now, or to buy it.
    Item(usize),
    /// The budget's price below this value, or above it.
    Price(usize, f64),
}

impl Decisions {
    pub(super) fn split(&self, split: Split) -> [Self; 2] {
        match split {
            Split::Item(item) => [Choice::NotNow, Choice::Now].map(|choice| {
                let mut half = self.clone();
                half.choices[item] = choice;
                half
            }),
            Split::Price(budget, at) => (self.region.split(budget, at))
                .map(|region| Self { choices: self.choices.clone(), region }),
        }
    }
}

/// Whether `solution`, which ascends, has all of `items`.
pub(super) fn holds_all(solution: &[usize], items: &[usize]) -> bool {
    items.iter().all(|item| solution.binary_search(item).is_ok())
}
