//! The relaxation under an ellipsoid, as a mixture of solutions (simplicial decomposition).
//!
//! The best mixture of the solutions at hand points to a scenario. The cheapest solution under it gives
//! the bound, and joins the mixture. Where the scenario would have a negative cost, a *lift* of that item
//! joins instead. The cone is never approximated.

mod affine;
mod corral;
mod geometry;

use std::sync::Arc;

use corral::Corral;
use geometry::{Geometry, Vertex};
use rtst_core::{Context, Halt, Recourse, Scenario, Weighted, dot, tolerance};
use rtst_uncertainty::Ellipsoid;

use super::decisions::{Choice, Decisions, bought, holds_all};
use super::relaxation::{Goal, Relaxation, Relaxed, Share, completions};
use super::shortlist::Shortlist;
use super::valuation::{Appraisal, Scope, Valuation};

/// A solve ends after this many rounds, and one for each member, that improve neither side.
const PATIENCE: usize = 20;

pub(super) struct Conic<'a> {
    shortlist: &'a Shortlist<'a>,
    geometry: Geometry<'a>,
    is_careful: bool,
    context: &'a Context,
}

/// The last mixture, and the point of the unit ball that gave the best bound.
#[derive(Default)]
pub(super) struct Start {
    mixture: Vec<(Arc<Vertex>, f64)>,
    direction: Vec<f64>,
}

impl<'a> Conic<'a> {
    /// If `set` is cut at zero, `shortlist` has all items. A careful relaxation is slower, and keeps its
    /// precision where long axes cancel.
    pub(super) fn new(
        shortlist: &'a Shortlist,
        set: &'a Ellipsoid,
        is_careful: bool,
        context: &'a Context,
    ) -> Self {
        Self { shortlist, geometry: Geometry::new(shortlist, set), is_careful, context }
    }

    fn join(&self, corral: &mut Corral<Arc<Vertex>>, vertex: Arc<Vertex>, weight: f64) {
        match corral.members.iter().position(|member| *member == vertex) {
            Some(at) => corral.weights[at] += weight,
            None => corral.add(vertex, weight, &self.geometry),
        }
    }

    /// What `choices` leave of the last mixture. There is `None` if they leave no solution.
    fn resume(
        &self,
        choices: &[Choice],
        start: &Start,
    ) -> Result<Option<Corral<Arc<Vertex>>>, Halt> {
        let (mut corral, forced) =
            (Corral::new(self.shortlist.unit, self.is_careful), bought(choices));
        let fits =
            |vertex: &Vertex| vertex.solution.as_ref().map(|items| holds_all(items, &forced));
        let kept = start.mixture.iter().filter(|(vertex, _)| fits(vertex) == Some(true));
        let total: f64 = kept.map(|(_, weight)| weight).sum();
        if total == 0.0 {
            let Some(first) = self.cheapest(&start.direction, choices, 0.0)? else {
                return Ok(None);
            };
            self.join(&mut corral, self.geometry.purchase(&first, choices).into(), 1.0);
            return Ok(Some(corral));
        }
        for (vertex, weight) in start.mixture.iter().filter(|(v, _)| fits(v) != Some(false)) {
            self.join(&mut corral, self.geometry.restaged(vertex, choices), weight / total);
        }
        Ok(Some(corral))
    }

    /// The appraisal of the scenario at `direction`, whose solution is one of the problem's own.
    fn cheapest(
        &self,
        direction: &[f64],
        choices: &[Choice],
        horizon: f64,
    ) -> Result<Option<Appraisal>, Halt> {
        let mut costs = self.geometry.costs(direction);
        costs.iter_mut().for_each(|cost| *cost = cost.max(0.0));
        let (shortlist, valuation) = (self.shortlist, Valuation::of(self.shortlist, costs));
        match valuation.appraise(shortlist, choices, Scope::Estimated(horizon), self.context)? {
            Some(quick)
                if !shortlist.is_integral()
                    && !shortlist.problem().is_solution(&quick.solution) =>
            {
                quick.valuation.appraise(shortlist, choices, Scope::Exact, self.context)
            }
            quick => Ok(quick),
        }
    }

    /// Minimizes over the corral, with the lifts that it takes. It returns the cost and the direction.
    fn settle(&self, corral: &mut Corral<Arc<Vertex>>) -> Result<(f64, Vec<f64>), Halt> {
        let slack = if self.is_careful { 16.0 * f64::EPSILON } else { tolerance::FEASIBILITY };
        let mut rounds = 0..10 * (PATIENCE + self.shortlist.len());
        loop {
            self.context.check()?;
            let mut direction = corral.minimize(&self.geometry);
            let shrink = dot(&direction, &direction).sqrt().max(1.0).recip();
            direction.iter_mut().for_each(|entry| *entry *= shrink);
            let lift = self.geometry.lift(&direction, slack).map(Arc::new);
            match lift.filter(|lift| !corral.members.contains(lift)) {
                None => {
                    return Ok((self.geometry.cost(&corral.members, &corral.weights), direction));
                }
                Some(lift) => self.join(corral, lift, 0.0),
            }
            rounds.next().ok_or_else(|| Halt::numerical("a scenario keeps a negative cost"))?;
        }
    }

    fn shares(&self, corral: &Corral<Arc<Vertex>>) -> Vec<Share> {
        let mut sums = vec![(0.0, 0.0); self.shortlist.len()];
        for (vertex, &weight) in corral.members.iter().zip(&corral.weights) {
            let Some(solution) = &vertex.solution else { continue };
            solution.iter().for_each(|&item| sums[item].0 += weight);
            vertex.later.iter().for_each(|&item| sums[item].1 += weight);
        }
        let used = sums.into_iter().enumerate().filter(|&(_, (total, _))| total > 0.0);
        used.map(|(item, (total, later))| Share { item, now: total - later, later }).collect()
    }
}

impl Relaxation for Conic<'_> {
    type Start = Start;

    fn cold(&self) -> Start {
        Start::default()
    }

    fn solve(
        &self,
        Decisions { choices, .. }: &Decisions,
        start: &Start,
        goal: Goal,
    ) -> Result<Option<Relaxed<Start>>, Halt> {
        let Some(mut corral) = self.resume(choices, start)? else { return Ok(None) };
        let (mut bound, mut best) = (f64::NEG_INFINITY, Vec::new());
        let (mut least, mut idle) = (f64::INFINITY, 0);
        let (value, shares) = loop {
            let (value, direction) = self.settle(&mut corral)?;
            let Some(appraisal) = self.cheapest(&direction, choices, 0.0)? else { return Ok(None) };
            idle = if value < least || appraisal.bound > bound { 0 } else { idle + 1 };
            least = least.min(value);
            if appraisal.bound > bound {
                (bound, best) = (appraisal.bound, direction);
                (goal.listener)(bound);
            }
            let vertex = Arc::new(self.geometry.purchase(&appraisal, choices));
            let is_stuck =
                corral.members.contains(&vertex) || idle > PATIENCE + corral.members.len();
            let is_over = is_stuck || bound >= goal.cutoff;
            if is_over || goal.is_met(bound, value, goal.cutoff.is_infinite()) {
                let shares = self.shares(&corral);
                if is_over || goal.is_met(bound, value, !shares.iter().any(Share::is_torn)) {
                    break (value, shares);
                }
            }
            self.join(&mut corral, vertex, 0.0);
        };
        let can_fix = bound < goal.cutoff
            && self.shortlist.problem().structure().is_some()
            && shares.iter().any(Share::is_torn);
        let last = if can_fix { self.cheapest(&best, choices, goal.cutoff - bound)? } else { None };
        let bounds_if = last.map(|appraisal| appraisal.bounds_if()).unwrap_or_default();
        let mixture = corral.members.into_iter().zip(corral.weights).collect();
        let start = Start { mixture, direction: best };
        Ok(Some(Relaxed { bounds_if, ..Relaxed::new(bound, value, shares, start) }))
    }

    fn proof(&self, relaxed: &Relaxed<Start>) -> Result<(Scenario, Recourse), Halt> {
        let Start { mixture, direction } = &relaxed.start;
        let solutions = mixture.iter().filter_map(|(vertex, weight)| {
            Some(Weighted { weight: *weight, items: vertex.solution.clone()? })
        });
        let lifts = mixture.iter().filter(|(vertex, _)| vertex.solution.is_none());
        let lifts: Vec<_> = lifts.map(|(vertex, weight)| (vertex.later[0], *weight)).collect();
        let lifts = if lifts.is_empty() { Vec::new() } else { self.shortlist.scatter(lifts) };
        let completions = completions(self.shortlist, &relaxed.shares, Some(solutions.collect()));
        Ok((self.geometry.scenario(direction), Recourse::new(completions, lifts)))
    }

    fn weight(start: &Start) -> usize {
        let vertices = start.mixture.iter().map(|(vertex, _)| vertex.weight());
        8 * start.direction.len() + vertices.sum::<usize>()
    }
}
