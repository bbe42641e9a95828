//! The relaxation as a bound: where it takes over from the LP, when it dives, and how it splits a node.

use rtst_core::{Halt, Plan, Stop, cost_of, tolerance};
use rtst_uncertainty::Budgets;

use super::assignment::Assignment;
use super::diving::dive;
use super::relaxation::Relaxation;
use super::volume::{Aim, Multipliers, ascend};
use crate::bounds::bound::{Bound, Goal, Reduced, Relaxed, Unproven};
use crate::bounds::lp::{Budgeted, Linear};
use crate::bounds::start::Start;
use crate::choice::bought;
use crate::decisions::{Decisions, Split};
use crate::meter::Counter;
use crate::presolve::Presolved;
use crate::region::PriceBox;

/// A range of prices is left to the LP while its blame is above the first multiple of the goal's precision.
/// It is halved while the blame is above the second, or above this part of the node's gap.
const WIDE: (f64, f64, f64) = (30.0, 10.0, 0.25);

/// The most steps of a node's ascent. Its children go on from where it ends.
const STEPS: usize = 80;

/// One in this many nodes with a narrow range has a dive.
const DIVING: u64 = 2;

pub(crate) struct Knapsacks<'a> {
    assignment: Assignment<'a>,
    /// It bounds the wide ranges of prices, suggests the first multipliers, and writes the proofs.
    lp: Linear<'a, Budgeted<'a>>,
    budgets: usize,
    narrow_nodes: Counter,
}

impl<'a> Knapsacks<'a> {
    /// The bound for what presolve has left of an instance that [suits](Assignment::suits).
    pub(crate) fn new(presolved: &'a Presolved<'a>, budgets: &'a Budgets) -> Result<Self, Stop> {
        Ok(Self {
            assignment: Assignment::new(presolved, budgets),
            lp: Linear::new(presolved, Budgeted::new(presolved, budgets)?, true).without_cuts(),
            budgets: budgets.count(),
            narrow_nodes: Counter::default(),
        })
    }

    /// What a point with these shares `now` gains by the distance between the `ends`.
    fn blame(&self, ends: [f64; 2], now: &[f64]) -> f64 {
        let waits = self.assignment.groups.iter().map(|members| 1.0 - cost_of(members, now));
        self.assignment.waiting.blame(ends, &Vec::from_iter(waits))
    }

    /// The bid that upsets its knapsack most: a large one that is taken half of the time.
    fn most_doubtful(&self, node: &Relaxation, now: &[f64], reduced: &Reduced) -> Option<usize> {
        let Assignment { presolved, scales, group_of, .. } = &self.assignment;
        let room = presolved.job.incumbent.cutoff() - reduced.bound;
        let score = |item: usize| match reduced.items[item].iter().all(|&loss| loss < room) {
            true => scales[group_of[item]] * (0.01 + now[item].min(1.0 - now[item])),
            false => -1.0,
        };
        node.entries().map(|entry| entry.item).max_by(|&a, &b| score(a).total_cmp(&score(b)))
    }
}

impl Bound for Knapsacks<'_> {
    fn presolved(&self) -> Option<&Presolved<'_>> {
        Some(self.assignment.presolved)
    }

    fn root(&self) -> Decisions {
        let Assignment { presolved, waiting, .. } = &self.assignment;
        let ceiling = presolved.ceiling * (1.0 + tolerance::VERIFICATION);
        Decisions::new(presolved.choices.clone(), waiting.region(ceiling - presolved.least))
    }

    fn solve(&self, decisions: &Decisions, start: Start, goal: Goal) -> Result<Relaxed, Halt> {
        let (assignment, choices) = (&self.assignment, &decisions.choices[..]);
        let (incumbent, prices) =
            (assignment.presolved.job.incumbent, assignment.waiting.prices(&decisions.region));
        let ends = prices.first().zip(prices.last()).map(|(&lowest, &highest)| [lowest, highest]);
        let node = ends.and_then(|ends| Some((ends, Relaxation::new(assignment, choices, ends)?)));
        let Some((ends, mut node)) = node else { return Ok(Relaxed::bounded(f64::INFINITY)) };
        if node.open.is_empty() {
            return Ok(Relaxed::bounded(assignment.offer(bought(choices))));
        }
        let precision = goal.precision * incumbent.magnitude(goal.cutoff);
        let halving = Some(Split::Price(0, prices[(prices.len() - 1) / 2]));

        let (mut multipliers, known) = if let Some(inherited) = start.peek::<Multipliers>() {
            (inherited.clone(), 0.0)
        } else {
            let [lower, upper] = ends.map(|end| vec![end; self.budgets]);
            let closed = Decisions { region: PriceBox { lower, upper }, ..decisions.clone() };
            let mut relaxed = self.lp.solve(&closed, start, goal)?;
            let mut now = vec![0.0; choices.len()];
            relaxed.shares.iter().for_each(|share| now[share.item] = share.now);
            let is_over = relaxed.is_paused || relaxed.bound >= incumbent.cutoff();
            if is_over || self.blame(ends, &now) > WIDE.0 * precision {
                // The LP's boxes hold their lower sides, and these do not.
                relaxed.reduced.prices = None;
                return Ok(Relaxed { advice: halving, ..relaxed });
            }
            (Multipliers::from_duals(assignment, &relaxed.limit_duals, ends), relaxed.bound)
        };

        let aim = Aim { target: goal.cutoff, precision, steps: STEPS };
        let (bound, now) = ascend(&mut node, &mut multipliers, aim)?;
        node.first_stage().into_iter().for_each(|first_stage| _ = assignment.offer(first_stage));
        let (bound, cutoff) = (bound.max(known), incumbent.cutoff());
        if bound >= cutoff {
            return Ok(Relaxed::bounded(bound));
        }
        let is_wide =
            self.blame(ends, &now) > f64::min(WIDE.1 * precision, WIDE.2 * (cutoff - bound));
        if !is_wide && self.narrow_nodes.add(1) % DIVING == 1 {
            dive(assignment, (choices.to_vec(), ends), multipliers.clone(), precision)?;
        }
        let reduced = node.reduced(&multipliers.values);
        let advice = match is_wide {
            true => halving,
            false => self.most_doubtful(&node, &now, &reduced).map(Split::Item),
        };
        Ok(Relaxed { advice, reduced, start: Start::new(multipliers), ..Relaxed::bounded(bound) })
    }

    fn prove(&self, first_stage: &[usize], start: Start) -> Result<Plan, Unproven> {
        self.lp.prove(first_stage, start)
    }
}
