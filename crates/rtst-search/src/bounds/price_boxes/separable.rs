//! What a problem must do for the bound over boxes of prices.

use rtst_uncertainty::Budgets;

use super::tangent::Tangent;
use crate::job::Job;
use crate::region::PriceBox;

/// A point at which a [`Separable`] problem is solved.
#[derive(Clone, Copy, Debug)]
pub struct Pricing<'a> {
    /// Each budget's price.
    pub prices: &'a [f64],
    /// No deviation counts for more than this. It is above the cost of any plan of interest, so it
    /// changes no answer, and it keeps the arithmetic precise.
    pub ceiling: f64,
}

/// The best completion at some prices, and the deviations that prove it.
#[derive(Clone, Debug)]
pub struct Reply {
    /// Each item's share in the second stage.
    pub shares: Vec<f64>,
    /// Each item's deviation in the tangent at these prices.
    pub deviations: Vec<f64>,
}

/// A problem that is quick to solve at given prices.
pub trait Separable: Sync {
    /// What has been decided about the first stage.
    type Stage: Send + Sync + 'static;

    /// The decisions that the instance itself makes, if they leave any solution.
    fn opening(&self) -> Option<Self::Stage>;

    /// The decision for exactly this first stage, if it has a completion.
    fn fixed(&self, first_stage: &[usize]) -> Option<Self::Stage>;

    /// Adds every block to `tangent`. It returns an item that the bound buys only in part, if any.
    fn bound(&self, stage: &Self::Stage, at: Pricing, tangent: &mut Tangent) -> Option<usize>;

    /// A good first stage for these prices, and what it and its best completion cost, the budgets aside.
    fn first_stage(&self, stage: &Self::Stage, at: Pricing) -> (Vec<usize>, f64);

    /// The best completion of a [`fixed`](Self::fixed) stage.
    fn reply(&self, stage: &Self::Stage, at: Pricing) -> Reply;

    /// Stages that between them keep a best plan of `stage`, and each decide `item`. The one that buys it
    /// now comes first, if it has any solution.
    fn branch(&self, stage: &Self::Stage, item: usize) -> Vec<Self::Stage>;

    /// The optimal prices and the optimum of `stage`, if the problem can find them without a search.
    fn optimum(&self, _stage: &Self::Stage) -> Option<(Vec<f64>, f64)> {
        None
    }

    /// About how many nanoseconds [`bound`](Self::bound) takes for each item.
    fn effort(&self) -> usize {
        10
    }
}

/// The tangent of a stage at a point of a box.
pub(super) struct Cut {
    pub(super) at_point: f64,
    pub(super) corners: Vec<f64>,
    /// An item that it buys now only in part.
    pub(super) fractional: Option<usize>,
}

impl Cut {
    pub(super) fn new<S: Separable>(
        job: Job,
        (problem, budgets): (&S, &Budgets),
        (stage, region): (&S::Stage, &PriceBox),
        at: Pricing,
    ) -> Self {
        let mut tangent = Tangent::new(budgets, region, at.prices);
        let fractional = problem.bound(stage, at, &mut tangent);
        let pass = job.instance.items() * (problem.effort() + 2 * budgets.count());
        job.meter.solved(5000 + pass + (tangent.undecided() + 300) * region.corners());
        let (at_point, corners) = tangent.finish();
        Self { at_point, corners, fractional }
    }

    /// Its row in the game in which cuts are mixed to raise the least corner.
    pub(super) fn payoffs(&self) -> Vec<f64> {
        self.corners.iter().map(|bound| -bound).collect()
    }
}

pub(super) fn paid(budgets: &Budgets, prices: &[f64]) -> f64 {
    prices.iter().enumerate().map(|(budget, price)| budgets.limit(budget) * price).sum()
}

/// A cost that no plan exceeds in the second stage, and its prices of zero.
pub(super) fn dearest(budgets: &Budgets) -> f64 {
    budgets.base().iter().zip(budgets.reach()).map(|(base, reach)| base + reach).sum()
}
