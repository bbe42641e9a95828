//! Halving boxes of prices, best first, until the factor is proven.
//!
//! f falls as prices rise, so Γ·low + f(high) bounds a box from below, while the plan at its high
//! corner costs Γ·(high − low) more. A box is therefore closed once that width is ε × optimum, and
//! only boxes with Γ·low below the optimum are opened. For K budgets this makes
//! O((2K/ε + 1)ᴷ + K 2ᴷ log(ΣΓ / optimum)) capped problems.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rtst_core::{Halt, tolerance};

use super::Trials;

/// Numbers that are not negative sort as their bits do, so boxes sort by their bounds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct PriceBox {
    bound_bits: u64,
    /// f at the high corner.
    capped_bits: u64,
    low: Vec<u64>,
    high: Vec<u64>,
}

impl PriceBox {
    fn new(trials: &Trials, low: Vec<u64>, high: Vec<u64>, capped: f64) -> Reverse<Self> {
        let bound = (trials.paid(&low) + capped).abs();
        Reverse(Self { bound_bits: bound.to_bits(), capped_bits: capped.to_bits(), low, high })
    }

    /// The budget on which the box is widest in money, if any can still be halved.
    fn widest(&self, trials: &Trials) -> Option<usize> {
        let steps = |budget: usize| self.high[budget] - self.low[budget];
        let width = |&budget: &usize| trials.groups()[budget].budget * steps(budget) as f64;
        let open = (0..self.low.len()).filter(|&budget| steps(budget) > 1);
        open.max_by(|a, b| width(a).total_cmp(&width(b)))
    }
}

/// Tries prices until the best plan is within 1 + `epsilon` of the run's bound.
pub(super) fn halve(trials: &mut Trials, epsilon: f64) -> Result<(), Halt> {
    // A budget of zero is free at any price, and one with no items is worth nothing.
    let price = |is_full: bool| if is_full { trials.whole } else { 0 };
    let (low, high): (Vec<u64>, Vec<u64>) = (trials.groups().iter())
        .map(|group| {
            (price(group.budget == 0.0), price(group.budget == 0.0 || !group.items.is_empty()))
        })
        .unzip();
    trials.attempt(&low)?;
    let capped = trials.attempt(&high)?;
    let mut open = BinaryHeap::from([PriceBox::new(trials, low, high, capped)]);
    let factor = 1.0 + epsilon.max(tolerance::LEAST_GAP);
    while let Some(Reverse(least)) = open.pop() {
        let bound = f64::from_bits(least.bound_bits);
        trials.run.raise(bound);
        if trials.best.0 <= factor * bound {
            break;
        }
        if least.high.iter().zip(&least.low).any(|(high, low)| high - low == 1) {
            // Under a vast budget, even the finest step up from the low corner costs too much.
            let ends = least.low.iter().zip(&least.high);
            let down: Vec<u64> = ends.map(|(&l, &h)| if h - l == 1 { l } else { h }).collect();
            trials.attempt(&down)?;
        }
        let Some(budget) = least.widest(trials) else { break };
        let (mut lower_high, mut upper_low) = (least.high.clone(), least.low.clone());
        let middle = least.low[budget].midpoint(least.high[budget]);
        (lower_high[budget], upper_low[budget]) = (middle, middle);
        let capped = trials.attempt(&lower_high)?;
        open.push(PriceBox::new(trials, least.low, lower_high, capped));
        open.push(PriceBox::new(trials, upper_low, least.high, f64::from_bits(least.capped_bits)));
    }
    Ok(())
}
