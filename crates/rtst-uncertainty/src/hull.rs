//! All mixtures of listed scenarios: the paper's set VP.

use ndarray::{Array2, ArrayView1, ArrayView2, Axis};
use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Invalid, Scenario, UncertaintySet, Worst, check, dot, tolerance};

/// The most scenarios that a set may list.
const MAX_SCENARIOS: usize = 1_000_000;

/// The convex hull of scenarios. A scenario's coordinates are its weights.
#[derive(Clone, Debug)]
pub struct Hull {
    scenarios: Array2<f64>,
}

impl Hull {
    /// The [normal form](UncertaintySet::normal_form) of `set`, if it has this one.
    pub fn of(set: &dyn UncertaintySet) -> Option<&Self> {
        set.normal_form()?.downcast_ref()
    }

    /// The hull of at least one scenario, each with a cost for every item.
    pub fn new(scenarios: Vec<Vec<f64>>) -> Result<Self, Invalid> {
        let empty = || Invalid::new("scenarios", "the set is empty: it needs a scenario");
        let items = scenarios.first().ok_or_else(empty)?.len();
        check::size("scenarios", scenarios.len(), MAX_SCENARIOS)?;
        for (at, costs) in scenarios.iter().enumerate() {
            check::costs(&format!("scenarios[{at}]"), costs, items)?;
        }
        let scenarios = Array2::from_shape_vec((scenarios.len(), items), scenarios.concat())
            .map_err(|shape| Invalid::new("scenarios", shape.to_string()))?;
        Ok(Self { scenarios })
    }

    /// The scenarios, one a row.
    pub fn scenarios(&self) -> ArrayView2<'_, f64> {
        self.scenarios.view()
    }

    /// The scenario that mixes the listed ones by `weights`, after scaling these to a sum of 1.
    pub fn mixture(&self, weights: &[f64]) -> Scenario {
        let total: f64 = weights.iter().map(|weight| weight.max(0.0)).sum();
        let even = (weights.len() as f64).recip();
        let scaled = |weight: &f64| if total > 0.0 { weight.max(0.0) / total } else { even };
        let weights: Vec<f64> = weights.iter().map(scaled).collect();
        let mut costs = vec![0.0; self.items()];
        for (row, &weight) in self.rows().zip(&weights).filter(|&(_, &weight)| weight > 0.0) {
            costs.iter_mut().zip(row).for_each(|(sum, cost)| *sum += weight * cost);
        }
        Scenario::new(costs, weights)
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.scenarios.outer_iter().map(|row| row.to_slice().unwrap_or_default())
    }

    /// The listed scenario under which `shares` cost most, and that cost.
    pub(crate) fn dearest(&self, shares: &[f64]) -> (usize, f64) {
        let costs = self.rows().map(|row| dot(row, shares)).enumerate();
        costs.fold((0, f64::NEG_INFINITY), |best, next| if next.1 > best.1 { next } else { best })
    }
}

/// Whether two cost vectors agree in every item.
pub(crate) fn agree(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= tolerance::MEMBERSHIP * a.max(*b))
}

impl UncertaintySet for Hull {
    fn items(&self) -> usize {
        self.scenarios.ncols()
    }

    fn floor(&self) -> Vec<f64> {
        self.scenarios.fold_axis(Axis(0), f64::INFINITY, |least, &cost| cost.min(*least)).to_vec()
    }

    fn worst(&self, shares: &[f64], _: &Context) -> Result<Worst, Halt> {
        let mut weights = vec![0.0; self.scenarios.nrows()];
        weights[self.dearest(shares).0] = 1.0;
        Ok(Worst::new(self.mixture(&weights), Vec::new()))
    }

    fn ceiling(&self, shares: &[f64], _: &[f64]) -> f64 {
        self.dearest(shares).1
    }

    fn admits(&self, scenario: &Scenario) -> Result<(), String> {
        let weights = ArrayView1::from(&scenario.coordinates);
        if weights.len() != self.scenarios.nrows() || !weights.sum().is_normal() {
            return Err("it needs a weight for each listed scenario".into());
        }
        if agree(&self.mixture(&scenario.coordinates).costs, &scenario.costs) {
            return Ok(());
        }
        Err("it is not the mixture that its weights give".into())
    }

    fn normal_form(&self) -> Option<&dyn std::any::Any> {
        Some(self)
    }

    fn describe(&self, model: &mut Model, shares: &[Var], unit: f64) {
        let is_signed = shares.iter().any(|share| model.columns()[share.index()].lower < 0.0);
        let least = if is_signed { f64::NEG_INFINITY } else { 0.0 };
        let worst = model.continuous(1.0, least, f64::INFINITY);
        for row in self.rows() {
            let terms = shares.iter().zip(row).map(|(&share, cost)| (share, -cost / unit));
            model.constrain(terms.chain([(worst, 1.0)]), 0.0, f64::INFINITY);
        }
    }
}
