//! A concave function of the prices that bounds the cost from below, summed block by block.

use rtst_uncertainty::Budgets;

use crate::region::PriceBox;

/// A lower bound on the cost at any prices of a box, which is tight at one point of it.
///
/// At that point each block of the problem finds the deviations δ that answer its best completion.
/// At any other prices u, waiting then costs the block at least a constant less Σ δ × cover(u). The
/// lesser of that and buying now is concave in u, so the sum is least at a corner of the box.
#[derive(Debug)]
pub struct Tangent<'a> {
    budgets: &'a Budgets,
    region: &'a PriceBox,
    prices: &'a [f64],
    /// The blocks whose choice is the same in the whole box: a constant, less `spent`·u.
    constant: f64,
    spent: Vec<f64>,
    /// The other blocks, at each corner and at the point.
    corners: Vec<f64>,
    at_point: f64,
    undecided: usize,
    /// What the current block's deviations spend, and its cost at each corner.
    block: Vec<f64>,
    block_corners: Vec<f64>,
}

impl<'a> Tangent<'a> {
    pub(super) fn new(budgets: &'a Budgets, region: &'a PriceBox, prices: &'a [f64]) -> Self {
        Self {
            budgets,
            region,
            prices,
            constant: 0.0,
            spent: (0..budgets.count()).map(|budget| -budgets.limit(budget)).collect(),
            corners: vec![0.0; region.corners()],
            at_point: 0.0,
            undecided: 0,
            block: vec![0.0; budgets.count()],
            block_corners: vec![0.0; region.corners()],
        }
    }

    /// Adds a cost that no price changes.
    #[inline]
    pub fn add(&mut self, cost: f64) {
        self.constant += cost;
    }

    /// Records a deviation in the current block, of an item that has these `weights` in the budgets.
    #[inline]
    pub fn deviate(&mut self, weights: &[f64], deviation: f64) {
        self.block.iter_mut().zip(weights).for_each(|(spent, weight)| *spent += weight * deviation);
    }

    /// Ends a block that costs `now`, or `later` less what the prices cover of its deviations.
    #[inline]
    pub fn choose(&mut self, now: f64, later: f64) {
        let (mut most, mut least) = (later, later);
        for ((spent, lower), upper) in
            self.block.iter().zip(&self.region.lower).zip(&self.region.upper)
        {
            most -= spent * lower;
            least -= spent * upper;
        }
        if now <= least {
            self.constant += now;
        } else if most <= now {
            self.constant += later;
            self.spent.iter_mut().zip(&self.block).for_each(|(total, spent)| *total += spent);
        } else {
            self.add_block(now, later);
        }
        self.block.iter_mut().for_each(|spent| *spent = 0.0);
    }

    /// Adds a block of one item with its `deviation`, as [`deviate`](Self::deviate) and
    /// [`choose`](Self::choose) would.
    #[inline]
    pub(super) fn choose_alone(&mut self, item: usize, deviation: f64, now: f64, later: f64) {
        let covered = |prices: &[f64]| later - deviation * self.budgets.cover(item, prices);
        let waits = covered(&self.region.lower) <= now;
        if waits | (now <= covered(&self.region.upper)) {
            self.constant += if waits { later } else { now };
            let deviation = if waits { deviation } else { 0.0 };
            self.budgets.weights(item).iter().for_each(|&(b, w)| self.spent[b] += w * deviation);
        } else {
            self.budgets.weights(item).iter().for_each(|&(b, w)| self.block[b] += w * deviation);
            self.choose(now, later);
        }
    }

    /// How many blocks have had a choice that differs within the box.
    pub(super) fn undecided(&self) -> usize {
        self.undecided
    }

    /// The bound at the point, and at each corner.
    pub(super) fn finish(mut self) -> (f64, Vec<f64>) {
        self.block = std::mem::take(&mut self.spent);
        self.add_block(f64::INFINITY, self.constant);
        (self.at_point, self.corners)
    }

    fn add_block(&mut self, now: f64, later: f64) {
        let covered =
            |prices: &[f64]| self.block.iter().zip(prices).map(|(s, u)| s * u).sum::<f64>();
        self.undecided += 1;
        self.at_point += now.min(later - covered(self.prices));
        self.block_corners[0] = later - covered(&self.region.lower);
        for (budget, spent) in self.block.iter().enumerate() {
            let (low, high) = self.block_corners.split_at_mut(1 << budget);
            let step = spent * self.region.width(budget);
            high.iter_mut().zip(low).for_each(|(high, low)| *high = *low - step);
        }
        for (sum, &cost) in self.corners.iter_mut().zip(&self.block_corners) {
            *sum += if cost < now { cost } else { now };
        }
    }
}
