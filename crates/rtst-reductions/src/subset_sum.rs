//! Theorem 1, first part: two scenarios are enough for NP-hardness.

use rtst_core::{Invalid, check};

use crate::{Reduction, Relation, every_item};

/// The largest sum of the numbers and the target. Every cost that a chain of reductions makes of
/// them is then a whole number that an `f64` holds exactly.
const MAX_TOTAL: u64 = 1 << 50;

/// Does some subset of the numbers add up to the target?
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubsetSum {
    numbers: Vec<u64>,
    target: u64,
}

impl SubsetSum {
    /// The question for these numbers, which together with the target add up to at most 2⁵⁰.
    pub fn new(numbers: Vec<u64>, target: u64) -> Result<Self, Invalid> {
        check::size("numbers", numbers.len(), check::MAX_ITEMS - 1)?;
        if numbers.iter().fold(target, |sum, &number| sum.saturating_add(number)) > MAX_TOTAL {
            let cause = "with the target they add up to more than 2^50, so costs would be rounded";
            return Err(Invalid::new("numbers", cause));
        }
        Ok(Self { numbers, target })
    }

    /// The numbers.
    pub fn numbers(&self) -> &[u64] {
        &self.numbers
    }

    /// The sum to reach.
    pub fn target(&self) -> u64 {
        self.target
    }
}

/// Theorem 1: subset sum as an instance that needs every item, under two scenarios. O(n).
///
/// Let the numbers add up to S, and the target be B. Each number is an item that costs itself now.
/// In one scenario all cost double. In the other they are free, and an extra item costs 2B. Leaving
/// numbers of sum s until later then costs S − s + max(2s, 2B) = S + B + |s − B|.
///
/// So the optimum is S + B exactly if the answer is yes. A first stage maps back to the places of
/// the numbers that it leaves.
pub fn from_subset_sum(source: &SubsetSum) -> Result<Reduction, Invalid> {
    let now: Vec<f64> = source.numbers.iter().map(|&number| number as f64).collect();
    let (count, target) = (now.len(), source.target as f64);
    let relation = Relation { scale: 1.0, offset: now.iter().sum::<f64>() + target };
    let doubled = now.iter().map(|number| 2.0 * number).collect();
    let instance = every_item::with_floor("a", now, vec![doubled], 2.0 * target)?;
    let objective = "the least distance of a subset's sum from the target";
    Ok(Reduction::new("Theorem 1", instance, relation, objective, move |first_stage| {
        Ok((0..count).filter(|place| first_stage.binary_search(place).is_err()).collect())
    }))
}
