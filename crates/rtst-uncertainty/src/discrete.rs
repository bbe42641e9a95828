//! A finite list of scenarios, as in the paper's Theorem 1.

use ndarray::ArrayView2;
use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Invalid, Scenario, UncertaintySet, Worst};

use crate::hull::{Hull, agree};

/// One of the listed scenarios, and no mixture of them.
#[derive(Clone, Debug)]
pub struct Discrete {
    hull: Hull,
}

impl Discrete {
    /// The set of at least one scenario, each with a cost for every item.
    pub fn new(scenarios: Vec<Vec<f64>>) -> Result<Self, Invalid> {
        Ok(Self { hull: Hull::new(scenarios)? })
    }

    /// The scenarios, one a row.
    pub fn scenarios(&self) -> ArrayView2<'_, f64> {
        self.hull.scenarios()
    }
}

impl UncertaintySet for Discrete {
    fn items(&self) -> usize {
        self.hull.items()
    }

    fn floor(&self) -> Vec<f64> {
        self.hull.floor()
    }

    fn worst(&self, shares: &[f64], _: &Context) -> Result<Worst, Halt> {
        let costs = self.scenarios().row(self.hull.dearest(shares).0).to_vec();
        Ok(Worst::new(Scenario::new(costs, Vec::new()), Vec::new()))
    }

    fn ceiling(&self, shares: &[f64], prices: &[f64]) -> f64 {
        self.hull.ceiling(shares, prices)
    }

    fn admits(&self, scenario: &Scenario) -> Result<(), String> {
        if self.hull.rows().any(|row| agree(row, &scenario.costs)) {
            return Ok(());
        }
        Err("it is none of the listed scenarios".into())
    }

    fn describe(&self, model: &mut Model, shares: &[Var], unit: f64) {
        self.hull.describe(model, shares, unit);
    }

    fn listed(&self) -> Option<Vec<&[f64]>> {
        Some(self.hull.rows().collect())
    }
}
