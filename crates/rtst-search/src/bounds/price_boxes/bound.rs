//! A box's bound: tangents, mixed by a matrix game so that the least corner is as high as can be.

use std::sync::Arc;

use rtst_core::{Halt, Plan, dot, tolerance};
use rtst_uncertainty::Budgets;

use super::evaluate::evaluate;
use super::separable::{Cut, Pricing, Separable, dearest, paid};
use crate::bounds::bound::{Bound, Goal, Reduced, Relaxed, Unproven};
use crate::bounds::start::{Start, Warm};
use crate::choice::Choice;
use crate::decisions::{Decisions, Split};
use crate::job::Job;
use crate::lp::game::Game;
use crate::presolve::Presolved;
use crate::region::PriceBox;

pub(super) struct PriceBoxes<'a, S: Separable> {
    job: Job<'a>,
    problem: S,
    budgets: &'a Budgets,
    opening: Arc<S::Stage>,
}

struct State<Stage> {
    stage: Arc<Stage>,
    /// The prices of the last tangent, and the split that was advised after it.
    prices: Vec<f64>,
    advice: Option<Split>,
    items: usize,
}

impl<Stage> Clone for State<Stage> {
    fn clone(&self) -> Self {
        Self { stage: Arc::clone(&self.stage), prices: self.prices.clone(), ..*self }
    }
}

impl<Stage: Send + Sync + 'static> Warm for State<Stage> {
    fn bytes(&self) -> usize {
        self.items / Arc::strong_count(&self.stage) + 8 * self.prices.len()
    }
}

impl<'a, S: Separable> PriceBoxes<'a, S> {
    /// There is `None` if the instance has no solution.
    pub(super) fn new(job: Job<'a>, problem: S, budgets: &'a Budgets) -> Option<Self> {
        Some(Self { job, opening: problem.opening()?.into(), problem, budgets })
    }

    fn offer(&self, stage: &S::Stage, at: Pricing) {
        let (first_stage, cost) = self.problem.first_stage(stage, at);
        self.job.meter.solved(3 * self.problem.effort() * self.job.instance.items());
        self.job.incumbent.offer(cost + paid(self.budgets, at.prices), || first_stage);
    }

    /// The node's stage, if it has any plan, and where to take its first tangent.
    fn resume(
        &self,
        Decisions { choices, region }: &Decisions,
        start: Start,
    ) -> Option<(Arc<S::Stage>, Vec<f64>)> {
        let Some(State::<S::Stage> { mut stage, mut prices, advice, .. }) = start.take() else {
            return Some((
                Arc::clone(&self.opening),
                (0..self.budgets.count()).map(|b| region.middle(b)).collect(),
            ));
        };
        match advice {
            Some(Split::Price(budget, _)) => prices[budget] = region.middle(budget),
            Some(Split::Item(item)) if choices[item] != Choice::Free => {
                let mut halves = self.problem.branch(&stage, item);
                let not_now = halves.pop();
                stage = if choices[item] == Choice::Now { halves.pop() } else { not_now }?.into();
            }
            _ => {}
        }
        Some((stage, prices))
    }

    /// The side whose halving helps most: one that costs much, and along which the bound mixes corners.
    fn widest(&self, region: &PriceBox, prices: &[f64]) -> Option<usize> {
        let worth = |budget: usize| {
            let mixing =
                (prices[budget] - region.lower[budget]) * (region.upper[budget] - prices[budget]);
            self.budgets.limit(budget) * (mixing.max(0.0).sqrt() + 0.05 * region.width(budget))
        };
        let widest = (0..prices.len()).max_by(|&a, &b| worth(a).total_cmp(&worth(b)));
        widest.filter(|&budget| worth(budget) > tolerance::ROUNDING * self.job.incumbent.value())
    }
}

impl<S: Separable> Bound for PriceBoxes<'_, S> {
    fn presolved(&self) -> Option<&Presolved<'_>> {
        None
    }

    fn root(&self) -> Decisions {
        let prices = vec![0.0; self.budgets.count()];
        self.offer(&self.opening, Pricing { prices: &prices, ceiling: dearest(self.budgets) });
        let region = PriceBox::enclosing(self.budgets, self.job.incumbent.value(), 1.0);
        Decisions::new(Choice::committed(self.job.instance), region)
    }

    fn solve(&self, decisions: &Decisions, start: Start, goal: Goal) -> Result<Relaxed, Halt> {
        let (job, incumbent, region) = (self.job, self.job.incumbent, &decisions.region);
        if let Some((prices, optimum)) =
            goal.is_root.then(|| self.problem.optimum(&self.opening)).flatten()
        {
            self.offer(&self.opening, Pricing { prices: &prices, ceiling: f64::INFINITY });
            return Ok(Relaxed::bounded(optimum));
        }
        let Some((stage, mut prices)) = self.resume(decisions, start) else {
            return Ok(Relaxed::bounded(f64::INFINITY));
        };
        let (mut game, mut bound) = (Game::new(region.corners()), 0.0_f64);
        let mut last: Option<(f64, Vec<f64>)> = None;
        let (mut tangents, mut mixed) = (Vec::new(), Vec::new());
        let mut rounds = 0..4 + 3 * prices.len();
        let cut = loop {
            job.context.check()?;
            let at = Pricing { prices: &prices, ceiling: 2.0 * incumbent.value() };
            let cut = Cut::new(job, (&self.problem, self.budgets), (&stage, region), at);
            if cut.at_point < incumbent.cutoff().midpoint(incumbent.value()) {
                self.offer(&stage, at);
            }
            // Where the new tangent adds little at the old mixture of corners, more will not close the box.
            let is_futile = |(value, corners): &(f64, Vec<f64>)| {
                dot(corners, &cut.corners) - value < 0.5 * (incumbent.cutoff() - value)
            };
            if last.as_ref().is_some_and(is_futile) || rounds.next().is_none() {
                break cut;
            }
            game.add_row(cut.payoffs());
            // The game's value is recomputed from its mixture of tangents, so its LP is not trusted.
            let equilibrium = game.solve(-incumbent.value(), job.context)?;
            bound = bound.max(-equilibrium.value);
            if bound >= incumbent.cutoff() {
                return Ok(Relaxed::bounded(bound));
            }
            tangents.push(cut.corners);
            mixed = vec![0.0; region.corners()];
            for (corners, weight) in tangents.iter().zip(&equilibrium.rows) {
                mixed.iter_mut().zip(corners).for_each(|(sum, corner)| *sum += weight * corner);
            }
            prices = region.mix(&equilibrium.columns);
            last = Some((-equilibrium.value, equilibrium.columns));
        };

        let cutoff = incumbent.cutoff();
        let mut narrowed = region.clone();
        for corners in tangents.iter().chain([&mixed, &cut.corners]) {
            narrowed.intersect(&region.below(corners, cutoff));
        }
        let region = &narrowed;
        prices
            .iter_mut()
            .enumerate()
            .for_each(|(b, price)| *price = price.clamp(region.lower[b], region.upper[b]));

        // The cut at the point is what a box of no width would prove. Only items can close the rest.
        let (side, items_matter_more) = (
            // A box that has shrunk to a point still has the bound of its former size, so it is solved again.
            self.widest(region, &prices).or_else(|| self.widest(&decisions.region, &prices)),
            incumbent.cutoff() - cut.at_point > cut.at_point - bound,
        );
        let advice =
            (cut.fractional.filter(|_| items_matter_more || side.is_none()).map(Split::Item)).or(
                side.map(|budget| {
                    Split::Price(budget, prices[budget].midpoint(region.middle(budget)))
                }),
            );
        let start = Start::new(State { stage, prices, advice, items: job.instance.items() });
        let reduced = Reduced { prices: Some(narrowed), cutoff, ..Reduced::default() };
        Ok(Relaxed { advice, reduced, start, ..Relaxed::bounded(bound) })
    }

    fn prove(&self, first_stage: &[usize], _: Start) -> Result<Plan, Unproven> {
        Ok(evaluate(self.job, (&self.problem, self.budgets), first_stage)?)
    }
}
