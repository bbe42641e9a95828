//! What a part of the search has settled.

use rtst_core::Instance;
use rtst_search::prices::PriceBox;

/// What is settled about buying an item now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    Free,
    Now,
    /// It may still be bought later.
    NotNow,
}

impl Choice {
    /// The choices that the instance itself makes.
    pub(super) fn committed(instance: &Instance) -> Vec<Self> {
        let mut choices = Self::marking(instance.items(), instance.buy_now(), Self::Free);
        instance.not_now().iter().for_each(|&item| choices[item] = Self::NotNow);
        choices
    }

    /// The choices of exactly this first stage.
    pub(super) fn exactly(items: usize, first_stage: &[usize]) -> Vec<Self> {
        Self::marking(items, first_stage, Self::NotNow)
    }

    fn marking(items: usize, now: &[usize], others: Self) -> Vec<Self> {
        let mut choices = vec![others; items];
        now.iter().for_each(|&item| choices[item] = Self::Now);
        choices
    }
}

/// The items that `choices` buy now, ascending.
pub(super) fn bought(choices: &[Choice]) -> Vec<usize> {
    (0..choices.len()).filter(|&item| choices[item] == Choice::Now).collect()
}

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
