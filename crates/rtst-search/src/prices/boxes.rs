//! The branch and bound over boxes of prices.

use std::sync::Arc;

use rtst_core::{Context, Error, Halt, Instance, Outcome, all_now, dot, tolerance};
use rtst_uncertainty::Budgets;

use super::{Cut, PriceBox, Pricing, Separable, budgets_of, dearest, evaluate, paid};
use crate::{Branching, Game, Incumbent, Record, explore};

/// The optimal plan of `instance`, which `problem` was made from.
pub fn solve<S: Separable>(
    problem: &S,
    instance: &Instance,
    context: &Context,
) -> Result<Outcome, Error> {
    let budgets = budgets_of(instance)?;
    let Some(stage) = problem.opening() else { return Ok(Outcome::infeasible(instance)) };
    let evaluate = |now: &[usize], context: &Context| evaluate(problem, instance, now, context);
    let record = Record::new(None, &evaluate, context);
    let (incumbent, boxes) =
        (&record.incumbent, Boxes { problem, budgets, record: &record, context });
    let prices = vec![0.0; budgets.count()];
    boxes.offer(&stage, Pricing { prices: &prices, ceiling: dearest(budgets) }, incumbent);
    let region = PriceBox::enclosing(budgets, incumbent.value(), 1.0);
    let prices = (0..budgets.count()).map(|budget| region.middle(budget)).collect();
    let root = Node { stage: Arc::new(stage), region, prices };
    let (bound, halt) = explore(&boxes, (0.0, root), incumbent, context);

    let first_stage = incumbent.plan().unwrap_or_default();
    let evaluated = match halt {
        None => evaluate(&first_stage, context),
        Some(halt) => Err(halt),
    };
    match evaluated {
        Ok(Some(plan)) => Ok(Outcome::finished(plan, bound, context.gap())),
        Ok(None) => Err(Error::Numerical("the best first stage has no completion".into())),
        Err(halt) => {
            let plans =
                record.salvage(&halt).into_iter().chain(all_now(instance, context).ok().flatten());
            Outcome::halted(halt, plans.min_by(|a, b| a.value.total_cmp(&b.value)), bound)
        }
    }
}

struct Node<Stage> {
    stage: Arc<Stage>,
    region: PriceBox,
    /// Where to take the first tangent.
    prices: Vec<f64>,
}

struct Boxes<'a, S> {
    problem: &'a S,
    budgets: &'a Budgets,
    record: &'a Record<'a>,
    context: &'a Context,
}

impl<S: Separable> Boxes<'_, S> {
    fn offer(&self, stage: &S::Stage, at: Pricing, incumbent: &Incumbent<Vec<usize>>) {
        let (first_stage, cost) = self.problem.first_stage(stage, at);
        incumbent.offer(cost + paid(self.budgets, at.prices), first_stage.len(), first_stage);
    }

    /// The side whose halving helps most: one that costs much, and along which the bound mixes corners.
    fn widest(&self, region: &PriceBox, prices: &[f64]) -> Option<(usize, f64)> {
        let worth = |budget: usize| {
            let mixing =
                (prices[budget] - region.lower[budget]) * (region.upper[budget] - prices[budget]);
            self.budgets.limit(budget) * (mixing.max(0.0).sqrt() + 0.05 * region.width(budget))
        };
        (0..prices.len()).map(|budget| (budget, worth(budget))).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

impl<S: Separable> Branching for Boxes<'_, S> {
    type Node = Node<S::Stage>;
    type Plan = Vec<usize>;

    fn expand(
        &self,
        Node { stage, region, mut prices }: Self::Node,
        mut bound: f64,
        incumbent: &Incumbent<Vec<usize>>,
    ) -> Result<Vec<(f64, Self::Node)>, Halt> {
        self.record.secure();
        let mut game = Game::new(region.corners());
        let mut last: Option<(f64, Vec<f64>)> = None;
        let mut rounds = 0..4 + 3 * prices.len();
        let cut = loop {
            self.context.check()?;
            let at = Pricing { prices: &prices, ceiling: 2.0 * incumbent.value() };
            let cut = Cut::new((self.problem, self.budgets), &stage, &region, at);
            if cut.at_point < incumbent.cutoff().midpoint(incumbent.value()) {
                self.offer(&stage, at, incumbent);
            }
            // Where the new tangent adds little at the old mixture of corners, more will not close the box.
            let is_futile = |(value, corners): &(f64, Vec<f64>)| {
                dot(corners, &cut.corners) - value < 0.5 * (incumbent.cutoff() - value)
            };
            if last.as_ref().is_some_and(is_futile) || rounds.next().is_none() {
                break cut;
            }
            game.add_row(cut.payoffs());
            let equilibrium = game.solve(-incumbent.value(), self.context)?;
            bound = bound.max(-equilibrium.value);
            if incumbent.discards(bound) {
                return Ok(Vec::new());
            }
            prices = region.mix(&equilibrium.columns);
            last = Some((-equilibrium.value, equilibrium.columns));
        };

        let least_worth = tolerance::ROUNDING * incumbent.value();
        let side = self.widest(&region, &prices).filter(|&(_, worth)| worth > least_worth);
        let items_matter_more = incumbent.cutoff() - cut.at_point > cut.at_point - bound;
        let children = match (cut.torn.filter(|_| items_matter_more || side.is_none()), side) {
            (Some(item), _) => (self.problem.branch(&stage, item).into_iter())
                .map(|stage| Node {
                    stage: stage.into(),
                    region: region.clone(),
                    prices: prices.clone(),
                })
                .collect(),
            (None, Some((budget, _))) => {
                let halves = region.split(budget, prices[budget].midpoint(region.middle(budget)));
                let child = |region: PriceBox| {
                    let mut prices = prices.clone();
                    prices[budget] = region.middle(budget);
                    Node { stage: Arc::clone(&stage), region, prices }
                };
                halves.map(child).into()
            }
            (None, None) => {
                incumbent.discard(bound);
                Vec::new()
            }
        };
        Ok(children.into_iter().map(|child| (bound, child)).collect())
    }

    fn weight(&self, node: &Self::Node) -> usize {
        self.budgets.base().len() / Arc::strong_count(&node.stage) + 64 * node.prices.len()
    }
}
