//! A limit on how many prices deviate: the continuous set of Bertsimas and Sim.

use rtst_core::Invalid;

use crate::budgets::{Budgets, set_of_budgets};

/// nominal + deviation ∘ z, where 0 ≤ z ≤ 1 and Σ z ≤ budget.
#[derive(Clone, Debug)]
pub struct RelativeBudget {
    deviation: Vec<f64>,
    budget: f64,
    budgets: Budgets,
}

impl RelativeBudget {
    /// The set with these fields, none of them negative.
    pub fn new(nominal: Vec<f64>, deviation: Vec<f64>, budget: f64) -> Result<Self, Invalid> {
        let budgets = Budgets::single(nominal, &deviation, budget, f64::recip)?;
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

    /// How many prices can rise fully at once.
    pub fn budget(&self) -> f64 {
        self.budget
    }
}

set_of_budgets!(RelativeBudget);
