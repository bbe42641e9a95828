//! The set's part of the LP.

use rtst_core::{Halt, Scenario};

use crate::bounds::bound::Share;
use crate::bounds::start::Warm;
use crate::bounds::valuation::Valuation;
use crate::lp::builder::Builder;
use crate::lp::names::Basis;
use crate::lp::rows::Pair;
use crate::lp::solved::Solved;
use crate::presolve::Presolved;
use crate::region::PriceBox;

/// Rows and columns that charge the shares left until later their worst cost.
pub(crate) trait Adversary: Sync {
    /// What it keeps from one LP to the next, and what a proof is made from.
    type Memory: Warm + Clone;

    /// Whether its rows can take a share later that is held at 1 as a constant.
    const IS_LINEAR: bool;

    fn cold(&self) -> Self::Memory;

    /// A first guess at each item's cost in the worst case.
    fn guess(&self) -> &[f64];

    /// The prices to branch on. For an evaluation the box has a margin, so that no price stops at its side.
    fn region(&self, _is_evaluation: bool) -> PriceBox {
        PriceBox::default()
    }

    /// What a whole item costs later, apart from the rows.
    fn base(&self, item: usize) -> f64;

    /// Adds its part for the items in `pairs`.
    fn write(&self, lp: &mut Builder, pairs: &[Pair], region: &PriceBox, memory: &Self::Memory);

    /// Adds rows where the LP has undercharged `shares` by over `slack`, and says whether there are any.
    fn object(&self, point: Point, slack: f64, memory: &mut Self::Memory) -> Result<bool, Halt>;

    /// What the LP's duals stand for, or `None` if they prove nothing.
    fn read(&self, lp: &Solved, region: &PriceBox, memory: &mut Self::Memory) -> Option<Reading>;

    /// What the LP has undercharged a point that it has no more objections to.
    fn shortfall(&self, _: Point) -> f64 {
        0.0
    }

    /// About what each item would add to the last LP if it waited whole, where `later` is its valuation.
    fn waiting(&self, later: &[f64], _: &Self::Memory) -> Vec<f64> {
        later.to_vec()
    }

    /// For each price, about what the point gains by that side of the box being wide.
    fn blame(&self, _: Point, _: &Self::Memory) -> Vec<f64> {
        Vec::new()
    }

    /// Whether an item's share later must keep its column, for the sake of the rows that it is in.
    fn holds(&self, _: &Basis, _item: usize) -> bool {
        false
    }

    /// Forgets what the next LPs are unlikely to need.
    fn thin(&self, basis: &Basis, memory: &mut Self::Memory);

    /// The worst scenario of the last LP, and the set's prices that prove the cost of its `shares`.
    fn proof(&self, shares: &[Share], memory: &Self::Memory) -> Result<(Scenario, Vec<f64>), Halt>;
}

/// An LP's optimum.
#[derive(Clone, Copy)]
pub(crate) struct Point<'a> {
    pub(crate) lp: &'a Solved,
    pub(crate) shares: &'a [Share],
    pub(crate) region: &'a PriceBox,
}

/// The valuation that an LP's duals stand for, with the budgets' prices and their reduced costs.
pub(crate) struct Reading {
    pub(crate) valuation: Valuation,
    pub(crate) prices: Vec<f64>,
    pub(crate) slopes: Vec<f64>,
}

impl From<Valuation> for Reading {
    fn from(valuation: Valuation) -> Self {
        Self { valuation, prices: Vec::new(), slopes: Vec::new() }
    }
}

/// How much of each factor `shares` buy later.
pub(super) fn amounts(presolved: &Presolved, shares: &[Share]) -> Vec<f64> {
    let mut amounts = vec![0.0; presolved.factors.len()];
    for share in shares.iter().filter(|share| share.later != 0.0) {
        let weights = presolved.exposure.of(share.item).iter();
        weights.for_each(|&(factor, weight)| amounts[factor] += weight * share.later);
    }
    amounts
}

/// `(factor, share, weight)` for each share later among `pairs` and each of its factors, by factor.
pub(super) fn exposed(
    presolved: &Presolved,
    pairs: &[Pair],
) -> Vec<(usize, crate::lp::names::Term, f64)> {
    let mut terms = Vec::with_capacity(pairs.len());
    for (item, later) in pairs.iter().filter_map(|pair| Some((pair.item, pair.later?))) {
        terms.extend(presolved.exposure.of(item).iter().map(|&(factor, w)| (factor, later, w)));
    }
    terms.sort_by_key(|term| term.0);
    terms
}
