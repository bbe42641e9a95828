//! A limit on the total of all deviations: the paper's U₀.

use rtst_core::Invalid;

use crate::budgets::{Budgets, set_of_budgets};

/// nominal + δ, where 0 ≤ δ ≤ deviation and Σ δ ≤ budget.
#[derive(Clone, Debug)]
pub struct AbsoluteBudget {
    deviation: Vec<f64>,
    budget: f64,
    budgets: Budgets,
}

impl AbsoluteBudget {
    /// The set with these fields, none of them negative.
    pub fn new(nominal: Vec<f64>, deviation: Vec<f64>, budget: f64) -> Result<Self, Invalid> {
        let budgets = Budgets::single(nominal, &deviation, budget, |_| 1.0)?;
        Ok(Self { deviation, budget, budgets })
    }

    /// Each item's least cost.
    pub fn nominal(&self) -> &[f64] {
        self.budgets.least()
    }

    /// The most that each item's cost can rise.
    pub fn deviation(&self) -> &[f64] {
        &self.deviation
    }

    /// The most that all deviations add up to.
    pub fn budget(&self) -> f64 {
        self.budget
    }
}

set_of_budgets!(AbsoluteBudget);
