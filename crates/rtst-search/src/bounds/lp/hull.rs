//! A hull, or any convex set, by a row t ≥ cost·later for each scenario that has been worst for some point
//! (Goerigk, Kasperski and Zieliński, Section 5). The rows' duals mix the scenarios.

use std::sync::Arc;

use rtst_core::{Halt, Scenario, tolerance};
use rtst_uncertainty::Hull;

use super::adversary::{Adversary, Point, Reading, amounts};
use super::opening::{self, add_scaled};
use crate::bounds::bound::Share;
use crate::bounds::start::Warm;
use crate::bounds::valuation::Valuation;
use crate::lp::builder::Builder;
use crate::lp::generated::Generated;
use crate::lp::names::{Basis, Role};
use crate::lp::rows::Pair;
use crate::lp::solved::Solved;
use crate::presolve::Presolved;
use crate::region::PriceBox;

/// How many violated scenarios of a hull join at once, and how many idle ones are kept.
const BATCH: usize = 12;

/// A scenario's costs for the items, and where it came from.
#[derive(PartialEq)]
pub(crate) struct Cut {
    origin: Origin,
    costs: Vec<f64>,
}

#[derive(PartialEq)]
enum Origin {
    Corner(usize),
    Reply(Scenario),
}

pub(crate) struct Scenarios<'a> {
    presolved: &'a Presolved<'a>,
    /// A hull's scenarios. Any other set is asked for its worst.
    corners: Vec<Arc<Cut>>,
    /// The scenarios of the first LP, and the mixture of them that seems worst.
    first: Vec<Arc<Cut>>,
    guess: Vec<f64>,
}

/// The scenarios in the LP, and their weights in its last dual.
#[derive(Clone)]
pub(crate) struct Cuts {
    cuts: Generated<Cut>,
    weights: Vec<(usize, f64)>,
}

impl<'a> Scenarios<'a> {
    /// For a convex set.
    pub(crate) fn new(presolved: &'a Presolved<'a>) -> Result<Self, Halt> {
        let Some(hull) = Hull::of(presolved.set) else {
            let any = reply(presolved, &[])?;
            let guess = any.costs.clone();
            return Ok(Self { presolved, corners: Vec::new(), first: vec![any.into()], guess });
        };
        let scenarios = hull.scenarios();
        let values =
            scenarios.outer_iter().map(|row| presolved.gather(row.to_slice().unwrap_or_default()));
        Self::of_corners(presolved, values.map(|values| presolved.costs(&values)).collect())
    }

    /// For the hull of scenarios in which the items have these `costs`.
    pub(crate) fn of_corners(
        presolved: &'a Presolved<'a>,
        costs: Vec<Vec<f64>>,
    ) -> Result<Self, Halt> {
        let (weights, guess) = opening::climb(presolved, &costs)?;
        let corner = |(at, costs)| Arc::new(Cut { origin: Origin::Corner(at), costs });
        let corners: Vec<_> = costs.into_iter().enumerate().map(corner).collect();
        let mut first: Vec<_> = weights.into_iter().zip(&corners).collect();
        first.sort_by(|a, b| b.0.total_cmp(&a.0));
        let first =
            first.into_iter().take(2 * BATCH).map(|(_, corner)| Arc::clone(corner)).collect();
        Ok(Self { presolved, corners, first, guess })
    }
}

fn worst(presolved: &Presolved, shares: &[Share]) -> Result<rtst_core::Worst, Halt> {
    let amounts = presolved.scatter(amounts(presolved, shares).into_iter().enumerate());
    presolved.job.meter.work.add(50 * amounts.len() as u64);
    presolved.set.worst(&amounts, presolved.job.context)
}

fn reply(presolved: &Presolved, shares: &[Share]) -> Result<Cut, Halt> {
    let point = worst(presolved, shares)?.scenario;
    Ok(Cut {
        costs: presolved.costs(&presolved.gather(&point.costs)),
        origin: Origin::Reply(point),
    })
}

impl Cuts {
    fn mixed(&self) -> impl Iterator<Item = (&Cut, f64)> {
        self.weights.iter().filter_map(|&(number, weight)| Some((self.cuts.get(number)?, weight)))
    }
}

impl Warm for Cuts {
    fn bytes(&self) -> usize {
        let own = |(_, cut): (usize, &Cut)| match &cut.origin {
            Origin::Corner(_) => 32,
            Origin::Reply(point) => 24 * point.costs.len(),
        };
        self.cuts.iter().map(own).sum()
    }
}

impl Adversary for Scenarios<'_> {
    type Memory = Cuts;

    const IS_LINEAR: bool = true;

    fn cold(&self) -> Cuts {
        let mut cuts = Generated::default();
        cuts.add_all(self.first.iter().cloned());
        Cuts { cuts, weights: Vec::new() }
    }

    fn guess(&self) -> &[f64] {
        &self.guess
    }

    fn base(&self, _: usize) -> f64 {
        0.0
    }

    fn write(&self, lp: &mut Builder, pairs: &[Pair], _: &PriceBox, memory: &Cuts) {
        let later: Vec<_> =
            pairs.iter().filter_map(|pair| Some((pair.item, pair.later?))).collect();
        let per_unit = self.presolved.unit.recip();
        let total =
            |(_, cut): (usize, &Cut)| later.iter().map(|l| cut.costs[l.0].abs()).sum::<f64>();
        let most = 2.0 * memory.cuts.iter().map(total).fold(0.0, f64::max) * per_unit + 1.0;
        let least = if self.presolved.job.instance.is_signed() { -most } else { -1.0 };
        let worst = lp.column((Role::Worst, 0), 1.0, (least, most));
        for (number, cut) in memory.cuts.iter() {
            let terms = later.iter().map(|&(item, column)| (column, cut.costs[item] * per_unit));
            lp.row(
                (Role::Scenario, number),
                terms.chain([(worst, -1.0)]),
                (f64::NEG_INFINITY, 0.0),
            );
        }
    }

    fn object(
        &self,
        Point { lp, shares, .. }: Point,
        _: f64,
        memory: &mut Cuts,
    ) -> Result<bool, Halt> {
        let presolved = self.presolved;
        let charged = lp.values(Role::Worst).map(|(_, cost)| cost).sum::<f64>() * presolved.unit;
        let asked = self.corners.is_empty().then(|| reply(presolved, shares));
        let asked = asked.transpose()?.map(Arc::new);
        let later: Vec<_> =
            shares.iter().filter(|s| s.later != 0.0).map(|s| (s.item, s.later)).collect();
        presolved.job.meter.work.add((later.len() * self.corners.len()) as u64);
        let excess =
            |cut: &Cut| later.iter().map(|&(item, y)| y * cut.costs[item]).sum::<f64>() - charged;
        let mut violated: Vec<(f64, &Arc<Cut>)> = (self.corners.iter().chain(&asked))
            .map(|cut| (excess(cut), cut))
            .filter(|&(excess, _)| excess > tolerance::EVALUATION * charged.abs())
            .collect();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(memory.cuts.add_all(violated.into_iter().take(BATCH).map(|(_, cut)| Arc::clone(cut))))
    }

    fn read(&self, lp: &Solved, _: &PriceBox, memory: &mut Cuts) -> Option<Reading> {
        memory.weights = lp.duals(Role::Scenario).filter(|&(_, dual)| dual < 0.0).collect();
        let total: f64 = memory.weights.iter().map(|(_, weight)| weight).sum();
        memory.weights.iter_mut().for_each(|(_, weight)| *weight /= total);
        let mut later = Vec::new();
        memory.mixed().for_each(|(cut, weight)| add_scaled(&mut later, weight, &cut.costs));
        self.presolved.job.meter.work.add((later.len() * memory.weights.len() / 2) as u64);
        total.is_normal().then(|| Valuation::of(self.presolved, later).into())
    }

    fn thin(&self, basis: &Basis, memory: &mut Cuts) {
        memory.cuts.thin(|number| basis.holds((Role::Scenario, number)), BATCH);
    }

    fn proof(&self, shares: &[Share], memory: &Cuts) -> Result<(Scenario, Vec<f64>), Halt> {
        let (mut weights, mut mixed) = (vec![0.0; self.corners.len()], Scenario::default());
        for (cut, weight) in memory.mixed() {
            match &cut.origin {
                Origin::Corner(at) => weights[*at] = weight,
                Origin::Reply(point) => {
                    add_scaled(&mut mixed.costs, weight, &point.costs);
                    add_scaled(&mut mixed.coordinates, weight, &point.coordinates);
                }
            }
        }
        let (point, prices) = match Hull::of(self.presolved.set) {
            Some(hull) => (hull.mixture(&weights), Vec::new()),
            None => (mixed, worst(self.presolved, shares)?.prices),
        };
        Ok((self.presolved.scenario(point), prices))
    }
}
