//! Exact solving without an LP, for problems that fall into independent blocks once the budgets have
//! prices.
//!
//! A branch and bound halves boxes of prices. A box's bound mixes a few [`Tangent`]s, each found in
//! one pass over the items. Its error shrinks with the square of the box's width, so the number of
//! boxes hardly grows with the number of items. It does grow exponentially with the number of budgets.

mod boxes;
mod evaluate;
mod matroid;
mod offers;
mod region;
mod tangent;

pub use boxes::solve;
pub use evaluate::evaluate;
pub use matroid::{Bases, Filling, Matroid};
pub use offers::{Offer, Offers};
pub use region::PriceBox;
use rtst_core::{Error, Instance};
use rtst_uncertainty::Budgets;
pub use tangent::Tangent;

/// The most budgets that this search takes on.
const MOST_BUDGETS: usize = 8;

/// The budgets of `instance`, if they suit this search.
pub fn budgets_of(instance: &Instance) -> Result<&Budgets, Error> {
    let suits = |budgets: &&Budgets| budgets.is_monotone() && budgets.count() <= MOST_BUDGETS;
    Budgets::of(instance.set()).filter(suits).ok_or_else(|| {
        Error::Unsupported(format!(
            "the search over prices needs a set of at most {MOST_BUDGETS} budgets with positive weights"
        ))
    })
}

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

    /// Stages that between them keep a best plan of `stage`, and each decide `item`.
    fn branch(&self, stage: &Self::Stage, item: usize) -> Vec<Self::Stage>;
}

/// The tangent of `stage` at a point of `region`.
struct Cut {
    at_point: f64,
    corners: Vec<f64>,
    torn: Option<usize>,
}

impl Cut {
    fn new<S: Separable>(
        (problem, budgets): (&S, &Budgets),
        stage: &S::Stage,
        region: &PriceBox,
        at: Pricing,
    ) -> Self {
        let mut tangent = Tangent::new(budgets, region, at.prices);
        let torn = problem.bound(stage, at, &mut tangent);
        let (at_point, corners) = tangent.finish();
        Self { at_point, corners, torn }
    }

    /// Its row in the game in which cuts are mixed to raise the least corner.
    fn payoffs(&self) -> Vec<f64> {
        self.corners.iter().map(|bound| -bound).collect()
    }
}

fn paid(budgets: &Budgets, prices: &[f64]) -> f64 {
    prices.iter().enumerate().map(|(budget, price)| budgets.limit(budget) * price).sum()
}

/// A cost that no plan exceeds in the second stage, and its prices of zero.
fn dearest(budgets: &Budgets) -> f64 {
    budgets.base().iter().zip(budgets.reach()).map(|(base, reach)| base + reach).sum()
}
