//! The set's part of the LP.

use rtst_core::{Halt, Scenario};
use rtst_search::prices::PriceBox;

use crate::search::relaxation::Share;
use crate::search::rows::Pair;
use crate::search::sheet::{Basis, Sheet, Solved};
use crate::search::valuation::Valuation;

/// Rows and columns that charge the shares left until later their worst cost.
pub(in crate::search) trait Adversary: Sync {
    /// What it keeps from one LP to the next, and what a proof is made from.
    type Memory: Clone + Send + Sync + 'static;

    /// Whether its rows can take a share later that is held at 1 as a constant.
    const IS_LINEAR: bool;

    fn cold(&self) -> Self::Memory;

    /// A first guess at each item's cost in the worst case.
    fn guess(&self) -> &[f64];

    /// As [`Relaxation::region`](crate::search::relaxation::Relaxation::region).
    fn region(&self, _margin: f64) -> PriceBox {
        PriceBox::default()
    }

    /// What a whole item costs later, apart from the rows.
    fn base(&self, item: usize) -> f64;

    /// Adds its part for the items in `pairs`.
    fn write(&self, sheet: &mut Sheet, pairs: &[Pair], region: &PriceBox, memory: &Self::Memory);

    /// Adds rows where the LP has undercharged `shares`, and says whether there are any.
    fn object(&self, _: &Solved, _: &[Share], _: &mut Self::Memory) -> Result<bool, Halt> {
        Ok(false)
    }

    /// The valuation that the LP's duals stand for, and the budgets' prices.
    fn read(
        &self,
        solved: &Solved,
        region: &PriceBox,
        memory: &mut Self::Memory,
    ) -> Result<(Valuation, Vec<f64>), Halt>;

    /// Forgets what the next LPs are unlikely to need.
    fn tidy(&self, _: &Basis, _: &mut Self::Memory) {}

    /// The worst scenario of the last LP, and the set's prices that prove the cost of its `shares`.
    fn proof(&self, shares: &[Share], memory: &Self::Memory) -> Result<(Scenario, Vec<f64>), Halt>;

    /// About how many bytes `memory` holds.
    fn weight(memory: &Self::Memory) -> usize;
}
