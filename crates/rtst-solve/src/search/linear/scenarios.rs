//! Any convex set, by a row for each scenario that has been worst for some point.

use std::sync::Arc;

use rtst_core::{Context, Halt, Scenario, tolerance};
use rtst_search::prices::PriceBox;
use rtst_uncertainty::Hull;

use super::adversary::Adversary;
use super::opening::{self, add_scaled};
use crate::search::generated::Generated;
use crate::search::relaxation::Share;
use crate::search::rows::Pair;
use crate::search::sheet::{Basis, Role, Sheet, Solved};
use crate::search::shortlist::Shortlist;
use crate::search::valuation::Valuation;

/// How many violated scenarios of a hull join at once, and how many idle ones are kept.
const BATCH: usize = 12;

/// A scenario's costs for the shortlist, and where it came from.
#[derive(PartialEq)]
pub(in crate::search) struct Cut {
    origin: Origin,
    costs: Vec<f64>,
}

#[derive(PartialEq)]
enum Origin {
    Corner(usize),
    Reply(Scenario),
}

pub(in crate::search) struct Scenarios<'a> {
    shortlist: &'a Shortlist<'a>,
    context: &'a Context,
    /// A hull's scenarios. Any other set is asked for its worst.
    corners: Vec<Arc<Cut>>,
    /// The scenarios of the first LP, and the mixture of them that seems worst.
    first: Vec<Arc<Cut>>,
    guess: Vec<f64>,
}

/// The scenarios in the LP, and their weights in its last dual.
#[derive(Clone)]
pub(in crate::search) struct Cuts {
    cuts: Generated<Cut>,
    weights: Vec<(usize, f64)>,
}

impl<'a> Scenarios<'a> {
    pub(in crate::search) fn new(
        shortlist: &'a Shortlist,
        context: &'a Context,
    ) -> Result<Self, Halt> {
        let mut corners = Vec::new();
        if let Some(hull) = shortlist.instance.set_as::<Hull>() {
            for (at, row) in hull.scenarios().outer_iter().enumerate() {
                let costs = shortlist.items.iter().map(|&item| row[item]).collect();
                corners.push(Arc::new(Cut { origin: Origin::Corner(at), costs }));
            }
        }
        let (first, guess) = if corners.is_empty() {
            let any = reply(shortlist, &[], context)?;
            let guess = any.costs.clone();
            (vec![any.into()], guess)
        } else {
            let costs: Vec<&[f64]> = corners.iter().map(|corner| &corner.costs[..]).collect();
            let (weights, guess) = opening::climb(shortlist, &costs, context)?;
            let mut first: Vec<_> = weights.into_iter().zip(&corners).collect();
            first.sort_by(|a, b| b.0.total_cmp(&a.0));
            (
                first.into_iter().take(2 * BATCH).map(|(_, corner)| Arc::clone(corner)).collect(),
                guess,
            )
        };
        Ok(Self { shortlist, context, corners, first, guess })
    }
}

fn waiting(shortlist: &Shortlist, shares: &[Share]) -> Vec<f64> {
    shortlist.scatter(shares.iter().map(|share| (share.item, share.later)))
}

fn reply(shortlist: &Shortlist, shares: &[Share], context: &Context) -> Result<Cut, Halt> {
    let scenario = shortlist.instance.set().worst(&waiting(shortlist, shares), context)?.scenario;
    Ok(Cut { costs: shortlist.gather(&scenario.costs), origin: Origin::Reply(scenario) })
}

impl Cuts {
    fn mixed(&self) -> impl Iterator<Item = (&Cut, f64)> {
        self.cuts.iter().filter_map(|(number, cut)| {
            let at = self.weights.binary_search_by_key(&number, |&(number, _)| number).ok()?;
            Some((cut, self.weights[at].1))
        })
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

    fn write(&self, sheet: &mut Sheet, pairs: &[Pair], _: &PriceBox, memory: &Cuts) {
        let later: Vec<_> =
            pairs.iter().filter_map(|pair| Some((pair.item, pair.later?))).collect();
        let per_unit = self.shortlist.unit.recip();
        let total = |(_, cut): (usize, &Cut)| later.iter().map(|l| cut.costs[l.0]).sum::<f64>();
        let most = memory.cuts.iter().map(total).fold(0.0, f64::max) * per_unit;
        let worst = sheet.column((Role::Worst, 0), 1.0, (-1.0, 2.0 * most + 1.0));
        for (number, cut) in memory.cuts.iter() {
            let terms = later.iter().map(|&(item, column)| (column, cut.costs[item] * per_unit));
            let terms = terms.chain([(worst, -1.0)]);
            sheet.row((Role::Scenario, number), terms, (f64::NEG_INFINITY, 0.0));
        }
    }

    fn object(&self, solved: &Solved, shares: &[Share], memory: &mut Cuts) -> Result<bool, Halt> {
        let charged =
            solved.values(Role::Worst).map(|(_, cost)| cost).sum::<f64>() * self.shortlist.unit;
        let asked = self.corners.is_empty().then(|| reply(self.shortlist, shares, self.context));
        let asked = asked.transpose()?.map(Arc::new);
        let excess = |cut: &Cut| {
            shares.iter().map(|share| share.later * cut.costs[share.item]).sum::<f64>() - charged
        };
        let mut violated: Vec<(f64, &Arc<Cut>)> = (self.corners.iter().chain(&asked))
            .map(|cut| (excess(cut), cut))
            .filter(|&(excess, _)| excess > tolerance::EVALUATION * charged)
            .collect();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(memory.cuts.add_all(violated.into_iter().take(BATCH).map(|(_, cut)| Arc::clone(cut))))
    }

    fn read(
        &self,
        solved: &Solved,
        _: &PriceBox,
        memory: &mut Cuts,
    ) -> Result<(Valuation, Vec<f64>), Halt> {
        memory.weights = solved.duals(Role::Scenario).filter(|&(_, dual)| dual > 0.0).collect();
        let total: f64 = memory.weights.iter().map(|(_, weight)| weight).sum();
        if !total.is_normal() {
            return Err(Halt::numerical("the LP weighs no scenario"));
        }
        memory.weights.iter_mut().for_each(|(_, weight)| *weight /= total);
        let mut later = Vec::new();
        memory.mixed().for_each(|(cut, weight)| add_scaled(&mut later, weight, &cut.costs));
        Ok((Valuation::of(self.shortlist, later), Vec::new()))
    }

    fn tidy(&self, basis: &Basis, memory: &mut Cuts) {
        memory.cuts.thin(|number| basis.holds(Role::Scenario, number), BATCH);
    }

    fn proof(&self, shares: &[Share], memory: &Cuts) -> Result<(Scenario, Vec<f64>), Halt> {
        let instance = self.shortlist.instance;
        let (mut weights, mut mixed) = (vec![0.0; self.corners.len()], Scenario::default());
        for (cut, weight) in memory.mixed() {
            match &cut.origin {
                Origin::Corner(at) => weights[*at] = weight,
                Origin::Reply(scenario) => {
                    add_scaled(&mut mixed.costs, weight, &scenario.costs);
                    add_scaled(&mut mixed.coordinates, weight, &scenario.coordinates);
                }
            }
        }
        Ok(match instance.set_as::<Hull>() {
            Some(hull) => (hull.mixture(&weights), Vec::new()),
            None => (
                mixed,
                instance.set().worst(&waiting(self.shortlist, shares), self.context)?.prices,
            ),
        })
    }

    fn weight(memory: &Cuts) -> usize {
        let own = |(_, cut): (usize, &Cut)| match &cut.origin {
            Origin::Corner(_) => 32,
            Origin::Reply(scenario) => 24 * scenario.costs.len(),
        };
        memory.cuts.iter().map(own).sum()
    }
}
