//! Benders cuts for a matroid, whose completions the greedy algorithm finds (Benders, 1962; Edmonds, 1971).
//!
//! Completing the shares x under costs c gives each item a *level* ℓ, and no solution costs less than some
//! total T at those levels. So for every first stage, in that scenario,
//!
//! ```text
//! t ≥ T − Σ (ℓ − c)⁺ − Σ min(ℓ, c) x,
//! ```
//!
//! with equality at x. The master then has a column for each item, and not one for each item and scenario.

use rtst_core::{Row, Sense, dot, tolerance};

use super::blocks::Blocks;
use super::master::{FirstStage, SecondStage};
use crate::bounds::price_boxes::Matroid;
use crate::bounds::start::Warm;
use crate::lp::builder::Builder;
use crate::lp::generated::Generated;
use crate::lp::names::{Basis, Role};
use crate::lp::solved::Solved;

/// How many violated cuts join at once, and how many idle ones are kept.
const BATCH: usize = 8;

pub(crate) struct Benders<'a> {
    matroid: &'a dyn Matroid,
    /// For each scenario, the items with their costs, cheapest first.
    orders: Vec<Vec<(u32, f64)>>,
    /// The problem's rows that hold for any part of a solution.
    packing: Vec<Row>,
}

/// t ≥ `constant` − `savings`·x.
#[derive(PartialEq)]
pub(crate) struct Cut {
    scenario: usize,
    constant: f64,
    savings: Vec<f64>,
}

#[derive(Clone, Default)]
pub(crate) struct Cuts {
    optimality: Generated<Cut>,
    /// The matroid's rows that the first stage alone was found to violate.
    feasibility: Generated<Row>,
}

impl Warm for Cuts {
    fn bytes(&self) -> usize {
        // Most cuts are shared with other nodes.
        self.optimality.iter().map(|(_, cut)| 16 + cut.savings.len() / 2).sum()
    }
}

impl<'a> Benders<'a> {
    pub(crate) fn new(blocks: &Blocks, matroid: &'a dyn Matroid) -> Self {
        let order = |block: &super::blocks::Block| {
            let mut order: Vec<(u32, f64)> = (0..).zip(block.costs.iter().copied()).collect();
            order.sort_by(|a, b| a.1.total_cmp(&b.1));
            order
        };
        let rows =
            blocks.presolved.rows().iter().flat_map(|rows| &rows.rows).cloned().collect::<Vec<_>>();
        let packing = rows.into_iter().filter(|row| row.sense != Sense::AtLeast);
        let packing = packing.map(|row| Row { sense: Sense::AtMost, ..row }).collect();
        Self { matroid, orders: blocks.each.iter().map(order).collect(), packing }
    }
}

impl SecondStage for Benders<'_> {
    type Memory = Cuts;

    fn write(&self, lp: &mut Builder, blocks: &Blocks, first: &FirstStage, cuts: &Cuts) {
        let (per_unit, now) = (blocks.presolved.unit.recip(), |item: usize| first.now[item]);
        lp.item_rows(Role::Given, self.packing.iter().enumerate(), now);
        lp.item_rows(Role::Found, cuts.feasibility.iter(), now);
        for (number, cut) in cuts.optimality.iter() {
            let terms = first
                .now
                .iter()
                .zip(&cut.savings)
                .filter_map(|(&x, saving)| Some((x?, saving * per_unit)));
            lp.row(
                (Role::Scenario, number),
                terms.chain([(first.worst, 1.0)]),
                (cut.constant * per_unit, f64::INFINITY),
            );
        }
        blocks
            .presolved
            .job
            .meter
            .work
            .add((10 * first.now.len() * cuts.optimality.iter().len()) as u64);
    }

    fn separate(
        &self,
        blocks: &Blocks,
        lp: &Solved,
        now: &[f64],
        cuts: &mut Cuts,
    ) -> (bool, Vec<f64>) {
        let presolved = blocks.presolved;
        let violated =
            presolved.problem().structure().map(|structure| structure.violated_rows(now));
        let packing = violated.into_iter().flatten().filter(|row| row.sense == Sense::AtMost);
        if cuts.feasibility.add_all(packing) {
            return (true, Vec::new());
        }
        let charged = lp.values(Role::Worst).map(|(_, cost)| cost).sum::<f64>() * presolved.unit;
        // A fractional point is split anyway, so a cut that it barely violates is not worth another LP.
        let is_whole = now.iter().all(|share| share.min(1.0 - share) <= tolerance::INTEGRALITY);
        let idle =
            if is_whole { 0.0 } else { 0.05 * (presolved.job.incumbent.cutoff() - lp.value()) };
        let slack = idle.min(0.1 * presolved.unit).max(tolerance::EVALUATION * lp.value());
        let (mut violated, mut levels) = (Vec::new(), vec![0.0; now.len()]);
        // The scenarios that have cuts already are the likeliest, and the rest are asked once those are met.
        let mut has_cut = vec![false; self.orders.len()];
        cuts.optimality.iter().for_each(|(_, cut)| has_cut[cut.scenario] = true);
        let (likely, others): (Vec<usize>, Vec<usize>) =
            blocks.hardest.iter().partition(|&&at| has_cut[at]);
        for (turn, &scenario) in likely.iter().chain(&others).enumerate() {
            if turn == likely.len() && !violated.is_empty() {
                break;
            }
            let (block, order) = (&blocks.each[scenario], &self.orders[scenario]);
            presolved.job.meter.solved(now.len() * self.matroid.effort() / 4);
            let Some((cost, total)) = self.matroid.complete(order, now, &mut levels) else {
                continue;
            };
            if cost - charged > slack {
                let savings: Vec<f64> =
                    levels.iter().zip(&block.costs).map(|(l, c)| l.min(*c)).collect();
                let above: f64 =
                    levels.iter().zip(&savings).map(|(level, saving)| level - saving).sum();
                let cut = Cut { scenario, constant: total - above, savings };
                violated.push((cut.constant - dot(&cut.savings, now), cut));
            }
        }
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        (cuts.optimality.add_all(violated.into_iter().take(BATCH).map(|(_, cut)| cut)), Vec::new())
    }

    fn thin(&self, basis: &Basis, cuts: &mut Cuts) -> bool {
        let is_bound = |number| basis.holds((Role::Scenario, number));
        let idle = cuts.optimality.iter().filter(|&(number, _)| !is_bound(number)).count();
        idle > 3 * BATCH && {
            cuts.feasibility.thin(|number| basis.holds((Role::Found, number)), 4 * BATCH);
            cuts.optimality.thin(is_bound, 2 * BATCH)
        }
    }
}
