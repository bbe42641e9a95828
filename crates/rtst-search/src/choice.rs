//! What a part of a search has settled about each item.

use rtst_core::Instance;

/// What is settled about buying an item now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Nothing.
    Free,
    /// It is bought now.
    Now,
    /// It is not, and may still be bought later.
    NotNow,
}

impl Choice {
    /// The choices that the instance itself makes.
    pub fn committed(instance: &Instance) -> Vec<Self> {
        let mut choices = Self::marking(instance.items(), instance.buy_now(), Self::Free);
        instance.not_now().iter().for_each(|&item| choices[item] = Self::NotNow);
        choices
    }

    /// The choices of exactly this first stage.
    pub fn exactly(items: usize, first_stage: &[usize]) -> Vec<Self> {
        Self::marking(items, first_stage, Self::NotNow)
    }

    fn marking(items: usize, now: &[usize], others: Self) -> Vec<Self> {
        let mut choices = vec![others; items];
        now.iter().for_each(|&item| choices[item] = Self::Now);
        choices
    }
}

/// The items that `choices` buy now, ascending.
pub fn bought(choices: &[Choice]) -> Vec<usize> {
    (0..choices.len()).filter(|&item| choices[item] == Choice::Now).collect()
}
