//! The rounds between the best mixture and the cheapest solution.

use std::sync::Arc;

use rtst_core::{Halt, Plan, Recourse, Weighted, dot, tolerance};
use rtst_uncertainty::Ellipsoid;

use super::axes::Axes;
use super::corral::Corral;
use super::geometry::{Geometry, Vertex};
use crate::bounds::bound::{Bound, Goal, Relaxed, Share, Unproven, proven};
use crate::bounds::start::{Start, Warm};
use crate::bounds::valuation::{Appraisal, Valuation};
use crate::choice::{Choice, bought};
use crate::decisions::Decisions;
use crate::presolve::Presolved;
use crate::region::PriceBox;

/// A solve ends after this many rounds, and one for each member, that improve neither side.
const PATIENCE: usize = 20;

pub(crate) struct Cones<'a> {
    presolved: &'a Presolved<'a>,
    geometry: Geometry<'a>,
    is_careful: bool,
}

/// The last mixture, and the point of the unit ball that gave the best bound.
#[derive(Clone, Default)]
struct State {
    mixture: Vec<(Arc<Vertex>, f64)>,
    direction: Vec<f64>,
}

impl Warm for State {
    fn bytes(&self) -> usize {
        8 * self.direction.len() + self.mixture.iter().map(|(v, _)| v.bytes()).sum::<usize>()
    }
}

impl<'a> Cones<'a> {
    /// A careful bound is slower, and keeps its precision where long axes cancel.
    pub(crate) fn new(presolved: &'a Presolved<'a>, set: &'a Ellipsoid, is_careful: bool) -> Self {
        Self {
            presolved,
            geometry: Geometry { presolved, axes: Axes::new(presolved, set) },
            is_careful,
        }
    }

    fn join(&self, corral: &mut Corral<Arc<Vertex>>, vertex: Arc<Vertex>, weight: f64) {
        match corral.members.iter().position(|member| *member == vertex) {
            Some(at) => corral.weights[at] += weight,
            None => corral.add(vertex, weight, &self.geometry),
        }
    }

    /// What `choices` leave of the last mixture, which may be nothing.
    fn resume(&self, choices: &[Choice], start: &State) -> Corral<Arc<Vertex>> {
        let (mut corral, forced) =
            (Corral::new(self.presolved.unit, self.is_careful), bought(choices));
        let fits = |vertex: &Vertex| {
            vertex.solution.as_ref().map(|items| self.presolved.allows(items, &forced, choices))
        };
        let kept = start.mixture.iter().filter(|(vertex, _)| fits(vertex) == Some(true));
        let total: f64 = kept.map(|(_, weight)| weight).sum();
        if total == 0.0 {
            return corral;
        }
        for (vertex, weight) in start.mixture.iter().filter(|(v, _)| fits(v) != Some(false)) {
            self.join(&mut corral, self.geometry.restaged(vertex, choices), weight / total);
        }
        corral
    }

    /// The appraisal of the scenario at `direction`, within a horizon and a cutoff.
    fn cheapest(
        &self,
        direction: &[f64],
        choices: &[Choice],
        within: (f64, f64),
    ) -> Result<Option<Appraisal>, Halt> {
        let (presolved, mut values) = (self.presolved, self.geometry.axes.values(direction));
        values.iter_mut().for_each(|value| *value = value.max(0.0));
        Valuation::of(presolved, presolved.costs(&values))
            .appraise_below(presolved, choices, within)
    }

    /// Minimizes over the corral, with the lifts that it takes. It returns the cost and the direction.
    fn settle(&self, corral: &mut Corral<Arc<Vertex>>) -> Result<(f64, Vec<f64>), Halt> {
        let slack = if self.is_careful { 16.0 * f64::EPSILON } else { tolerance::FEASIBILITY };
        let mut rounds = 0..10 * (PATIENCE + self.presolved.factors.len());
        loop {
            self.presolved.job.context.check()?;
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
        let mut sums = vec![(0.0, 0.0); self.presolved.len()];
        for (vertex, &weight) in corral.members.iter().zip(&corral.weights) {
            let Some(solution) = &vertex.solution else { continue };
            solution.iter().for_each(|&item| sums[item].0 += weight);
            vertex.later.iter().for_each(|&item| sums[item].1 += weight);
        }
        let used = sums.into_iter().enumerate().filter(|&(_, (total, _))| total > 0.0);
        used.map(|(item, (total, later))| Share { item, now: total - later, later }).collect()
    }

    fn relax(&self, choices: &[Choice], start: Start, goal: Goal) -> Result<Relaxed, Halt> {
        let (presolved, start) = (self.presolved, start.take::<State>().unwrap_or_default());
        let infeasible = || Ok(Relaxed::bounded(f64::INFINITY));
        let mut corral = self.resume(choices, &start);
        if corral.members.is_empty() {
            match self.cheapest(&start.direction, choices, (0.0, goal.cutoff))? {
                None => return infeasible(),
                Some(first) if first.bound >= goal.cutoff => {
                    return Ok(Relaxed::bounded(first.bound));
                }
                Some(first) => {
                    self.join(&mut corral, self.geometry.purchase(&first, choices).into(), 1.0)
                }
            }
        }
        let (mut bound, mut best) = (f64::NEG_INFINITY, Vec::new());
        let (mut least, mut idle) = (f64::INFINITY, 0);
        let (value, shares) = loop {
            let (value, direction) = self.settle(&mut corral)?;
            let Some(appraisal) = self.cheapest(&direction, choices, (0.0, goal.cutoff))? else {
                return infeasible();
            };
            idle = if value < least || appraisal.bound > bound { 0 } else { idle + 1 };
            least = least.min(value);
            if appraisal.bound > bound {
                (bound, best) = (appraisal.bound, direction);
                goal.is_root.then(|| presolved.job.raise(bound));
            }
            let vertex = Arc::new(self.geometry.purchase(&appraisal, choices));
            let is_stuck =
                corral.members.contains(&vertex) || idle > PATIENCE + corral.members.len();
            let is_over = is_stuck || bound >= goal.cutoff;
            let is_met = |is_plan: bool| value - bound <= goal.slack(value, is_plan, presolved);
            if is_over || is_met(goal.cutoff.is_infinite()) {
                let shares = self.shares(&corral);
                if is_over || is_met(!shares.iter().any(Share::is_fractional)) {
                    break (value, shares);
                }
            }
            self.join(&mut corral, vertex, 0.0);
        };
        let can_fix = bound < goal.cutoff
            && self.presolved.problem().structure().is_some()
            && shares.iter().any(Share::is_fractional);
        let last = if can_fix {
            self.cheapest(&best, choices, (goal.cutoff - bound, f64::INFINITY))?
        } else {
            None
        };
        let reduced = last.as_ref().map(Appraisal::reduced).unwrap_or_default();
        let mixture = corral.members.into_iter().zip(corral.weights).collect();
        let start = Start::new(State { mixture, direction: best });
        Ok(Relaxed { bound, value, shares, reduced, start, ..Relaxed::default() })
    }
}

impl Bound for Cones<'_> {
    fn presolved(&self) -> Option<&Presolved<'_>> {
        Some(self.presolved)
    }

    fn root(&self) -> Decisions {
        Decisions::new(self.presolved.choices.clone(), PriceBox::default())
    }

    fn solve(&self, decisions: &Decisions, start: Start, goal: Goal) -> Result<Relaxed, Halt> {
        let relaxed = self.relax(&decisions.choices, start, goal)?;
        relaxed.offer_if_plan(self.presolved);
        Ok(relaxed)
    }

    fn prove(&self, first_stage: &[usize], start: Start) -> Result<Plan, Unproven> {
        let (presolved, job) = (self.presolved, self.presolved.job);
        let lost = || Halt::numerical("a first stage has lost its completions");
        let choices = presolved.exactly(first_stage).ok_or_else(lost)?;
        let Relaxed { value, shares, start, .. } = self.relax(&choices, start, Goal::EXACT)?;
        let State { mixture, direction } = start.take().ok_or_else(lost)?;
        let solutions = mixture.iter().filter_map(|(vertex, weight)| {
            Some(Weighted { weight: *weight, items: vertex.solution.clone()? })
        });
        let lifts = mixture.iter().filter(|(vertex, _)| vertex.solution.is_none());
        let lifts: Vec<_> = lifts.map(|(vertex, weight)| (vertex.amounts[0].0, *weight)).collect();
        let later = shares.iter().map(|share| (share.item, share.later));
        let completions = presolved.completions(first_stage, later, Some(solutions.collect()));
        let (scenario, prices) = self.geometry.axes.proof(&direction, &lifts);
        let recourse = Recourse::new(completions, prices);
        proven(job, (first_stage, value), (scenario, recourse))
    }
}
