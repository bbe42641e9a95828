//! The budgets over a presolved instance: their factors' numbers, and the range of their prices.
//!
//! Every plan pays limit·u + Σ cap × (−cover(u))⁺ on top of the least prices. So a known plan confines the
//! prices u of all better ones: by division where the weights are positive, and else by a small LP.

use rtst_core::simplex::{Ending, Lp, Place, Simplex};
use rtst_core::{Stop, tolerance};
use rtst_uncertainty::Budgets;

use crate::presolve::Presolved;
use crate::region::PriceBox;

/// How many times its natural size a price may be where no range is known. A bound that would rest on
/// such a side is not used.
const AMPLE: f64 = 1e4;

pub(super) struct Prices<'a> {
    presolved: &'a Presolved<'a>,
    pub(super) budgets: &'a Budgets,
    /// Each factor's least value in a worst case, and the most that it can rise above that.
    pub(super) base: Vec<f64>,
    pub(super) caps: Vec<f64>,
    /// For budgets that are not monotone: about how far each factor rises, each budget's natural price, the
    /// most that one such rise spends of it, and the factors in classes that have the same weights.
    pub(super) spans: Vec<f64>,
    pub(super) units: Vec<f64>,
    pub(super) heaviest: Vec<f64>,
    pub(super) classes: Vec<Vec<usize>>,
}

impl<'a> Prices<'a> {
    pub(super) fn new(presolved: &'a Presolved<'a>, budgets: &'a Budgets) -> Self {
        let (factors, is_signed) = (&presolved.factors, presolved.exposure.is_signed());
        let base = presolved.gather(if is_signed { budgets.least() } else { budgets.base() });
        let mut lightest = vec![f64::MAX; factors.len()];
        presolved.exposure.triples().for_each(|(_, f, w)| lightest[f] = lightest[f].min(w.abs()));
        let cap = |(at, &factor): (usize, &usize)| {
            let (cap, reach) = (budgets.caps()[factor], budgets.reach()[factor]);
            match (budgets.is_monotone(), presolved.job.instance.is_signed()) {
                _ if budgets.weights(factor).is_empty() => budgets.base()[factor] - base[at],
                // Once one item costs more than the known plan, it makes no difference how much more.
                (true, false) => cap.min(2.0 * presolved.ceiling / lightest[at]),
                (true, true) => cap.min(2.0 * reach),
                (false, _) => reach,
            }
        };
        let caps = factors.iter().enumerate().map(cap).collect();
        let [spans, units, heaviest] = Default::default();
        let mut prices =
            Self { presolved, budgets, base, caps, spans, units, heaviest, classes: Vec::new() };
        if !budgets.is_monotone() {
            prices.measure(&lightest);
        }
        prices
    }

    /// Finds the scales of budgets that are not monotone, for which all factors are kept.
    fn measure(&mut self, lightest: &[f64]) {
        let (budgets, presolved) = (self.budgets, self.presolved);
        // A factor rises about as far as any of its budgets allows.
        let span = |factor: usize| {
            let allowed =
                budgets.weights(factor).iter().map(|&(b, w)| (budgets.limit(b) / w).abs());
            let known = allowed.filter(|allowed| allowed.is_normal()).reduce(f64::max);
            let weight = if lightest[factor] < f64::MAX { lightest[factor] } else { 1.0 };
            let total = presolved.unit * presolved.size as f64;
            known.unwrap_or(f64::MAX).min(self.caps[factor]).min(total / weight)
        };
        self.spans = (0..self.caps.len()).map(span).collect();
        self.heaviest = vec![0.0; budgets.count()];
        for (factor, span) in self.spans.iter().enumerate() {
            for &(budget, weight) in budgets.weights(factor) {
                self.heaviest[budget] = self.heaviest[budget].max(weight.abs() * span);
            }
        }
        let unit = |&most: &f64| if most.is_normal() { presolved.unit / most } else { 1.0 };
        self.units = self.heaviest.iter().map(unit).collect();
        let mut order: Vec<usize> = (0..self.caps.len()).filter(|&f| self.spans[f] > 0.0).collect();
        order.retain(|&factor| !budgets.weights(factor).is_empty());
        // Factors of very different sizes do not share a row.
        let key =
            |factor: usize| (budgets.weights(factor), (self.spans[factor].log2() / 8.0).round());
        order.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(a.cmp(&b)));
        self.classes = order.chunk_by(|&a, &b| key(a) == key(b)).map(Vec::from).collect();
    }

    pub(super) fn weights(&self, factor: usize) -> &[(usize, f64)] {
        self.budgets.weights(self.presolved.factors[factor])
    }

    /// Whether `side` of a budget's range only stands in for infinity.
    pub(super) fn is_open(&self, budget: usize, side: f64) -> bool {
        self.units.get(budget).is_some_and(|unit| side.abs() >= AMPLE * unit)
    }

    /// The least and the greatest amount of `factor` that prices in `region` pay for.
    pub(super) fn covers(&self, factor: usize, region: &PriceBox) -> (f64, f64) {
        let side =
            |b: usize, side: f64| if self.is_open(b, side) { side * f64::INFINITY } else { side };
        self.weights(factor).iter().fold((0.0, 0.0), |(least, most), &(b, weight)| {
            let (low, high) =
                (weight * side(b, region.lower[b]), weight * side(b, region.upper[b]));
            (least + low.min(high), most + low.max(high))
        })
    }

    /// The prices that a plan of interest can have at its best, where `most` is the greatest amount of each
    /// factor. With a `margin`, none of them lies on an upper side.
    pub(super) fn region(&self, most: &[f64], margin: bool) -> Result<PriceBox, Stop> {
        let (budgets, presolved) = (self.budgets, self.presolved);
        let slack = tolerance::VERIFICATION * presolved.job.incumbent.magnitude(presolved.ceiling);
        let room = (presolved.ceiling - presolved.least).max(0.0) + slack;
        let mut region =
            PriceBox { lower: vec![0.0; budgets.count()], upper: vec![0.0; budgets.count()] };
        if !budgets.is_monotone() {
            for (budget, unit) in self.units.iter().enumerate() {
                region.upper[budget] = AMPLE * unit;
                region.lower[budget] =
                    if budgets.is_equation(budget) { -AMPLE * unit } else { 0.0 };
            }
            return if margin { Ok(region) } else { self.confine(region, room) };
        }
        // No price needs to do more than cover all of its factors whole.
        for (factor, most) in most.iter().enumerate() {
            for &(budget, weight) in self.weights(factor) {
                region.upper[budget] = region.upper[budget].max(most / weight);
            }
        }
        for (budget, upper) in region.upper.iter_mut().enumerate() {
            *upper = upper.min(room / budgets.limit(budget)) * if margin { 1.25 } else { 1.0 };
        }
        Ok(region)
    }

    /// Narrows `region` to the prices that cost no more than `room` before anything is bought.
    fn confine(&self, mut region: PriceBox, room: f64) -> Result<PriceBox, Stop> {
        let (job, unit) = (self.presolved.job, self.presolved.unit);
        let is_signed = self.presolved.exposure.is_signed();
        // With negative amounts a factor can cost less than it does unbought.
        for (budget, sign) in
            (0..self.units.len()).flat_map(|b| [(b, 1.0), (b, -1.0)]).filter(|_| !is_signed)
        {
            let (mut lp, mut paid) = (Lp::default(), Vec::new());
            for (other, size) in self.units.iter().enumerate() {
                let (lower, upper) = (region.lower[other] / size, region.upper[other] / size);
                lp.column(sign * f64::from(other == budget), lower, upper, Place::Lower);
                paid.push((other, self.budgets.limit(other) * size / unit));
            }
            for class in &self.classes {
                let (weights, span) = (self.weights(class[0]), self.spans[class[0]]);
                let idle = lp.column(0.0, 0.0, 1e3 * AMPLE * weights.len() as f64, Place::Lower);
                let cover = weights.iter().map(|&(b, w)| (b, w * self.units[b] * span / unit));
                lp.row(cover.chain([(idle, 1.0)]), (0.0, f64::INFINITY), Place::Basic);
                paid.push((idle, class.iter().map(|&f| self.caps[f]).sum::<f64>() / span));
            }
            lp.row(paid, (f64::NEG_INFINITY, room / unit), Place::Basic);
            let mut simplex = Simplex::new(lp);
            let ending = simplex.solve(f64::INFINITY, usize::MAX, job.context)?;
            job.meter.work.add(simplex.work());
            // The region is convex, so an extreme that lies inside the ample box holds beyond it too.
            let is_inside = (0..self.units.len()).all(|b| simplex.value(b).abs() < 0.5 * AMPLE);
            let side = sign * (simplex.safe_bound().0 - tolerance::VALUE) * self.units[budget];
            if ending == Ending::Optimal && is_inside && sign > 0.0 {
                region.lower[budget] = region.lower[budget].max(side);
            } else if ending == Ending::Optimal && is_inside {
                region.upper[budget] = region.upper[budget].min(side);
            }
        }
        Ok(region)
    }
}
