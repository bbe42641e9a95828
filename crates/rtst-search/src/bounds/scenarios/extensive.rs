//! The extensive form: a copy of the problem's rows for each scenario that has been worst for some first
//! stage (Zeng and Zhao, "Solving two-stage robust optimization problems using a column-and-constraint
//! generation method", 2013). The copies join one tree, which is not begun again for them.

use std::sync::Mutex;

use rtst_core::{Row, Structure};

use super::blocks::{Block, Blocks};
use super::master::{FirstStage, SecondStage};
use crate::bounds::start::Warm;
use crate::choice::Choice;
use crate::lp::builder::Builder;
use crate::lp::generated::Generated;
use crate::lp::names::{Basis, Role};
use crate::lp::rows::{Pair, Rows};
use crate::lp::solved::Solved;
use crate::sync::lock;

/// How many of a scenario's found rows that do not bind stay for the next solve.
const SPARE_ROWS: usize = 100;

/// The part of the gap that is given up to steady the completions of scenarios that do not bind.
const NUDGE: f64 = 0.02;

pub(crate) struct Extensive<'a> {
    rows: &'a Rows,
    scenarios: usize,
    /// The scenarios that have been worst anywhere in the search.
    active: Mutex<Vec<usize>>,
}

/// Each active scenario in turn, with the problem's rows that were found violated in it.
type Copies = Vec<(usize, Generated<Row>)>;

impl Warm for Copies {
    fn bytes(&self) -> usize {
        self.iter()
            .flat_map(|(_, found)| found.iter())
            .map(|(_, row)| 16 + 4 * row.terms.len())
            .sum()
    }
}

impl<'a> Extensive<'a> {
    pub(crate) fn new(blocks: &Blocks, rows: &'a Rows) -> Self {
        Self { rows, scenarios: blocks.each.len(), active: Mutex::new(vec![blocks.hardest[0]]) }
    }

    /// The number in the LP of an item or row of the active scenario in this `turn`.
    fn name(&self, turn: usize, number: usize) -> usize {
        number * self.scenarios + turn
    }
}

impl SecondStage for Extensive<'_> {
    type Memory = Copies;

    fn catch_up(&self, copies: &mut Copies) -> bool {
        let (active, known) = (lock(&self.active), copies.len());
        copies.extend(active[known..].iter().map(|&scenario| (scenario, Generated::default())));
        copies.len() > known
    }

    fn write(&self, lp: &mut Builder, blocks: &Blocks, first: &FirstStage, copies: &Copies) {
        let (presolved, unit) = (blocks.presolved, blocks.presolved.unit);
        // A scenario that does not bind would leave its completion to chance. So each counts a little in
        // the objective and the worst a little less, which can only lower the bound.
        let nudge = NUDGE * presolved.job.context.gap();
        lp.charge(first.worst, -nudge);
        for (turn, (scenario, found)) in copies.iter().enumerate() {
            let (Block { costs, is_usable }, name) =
                (&blocks.each[*scenario], |n| self.name(turn, n));
            let pair = |item: usize| {
                let cost = nudge / copies.len() as f64 * costs[item] / unit;
                let is_open = is_usable[item] && first.choices[item] != Choice::Now;
                let later = is_open.then(|| lp.column((Role::Later, name(item)), cost, (0.0, 1.0)));
                first.now[item].or(later).map(|_| Pair { item, now: first.now[item], later })
            };
            let pairs: Vec<Pair> = (0..presolved.len()).filter_map(pair).collect();
            self.rows.write(lp, (&pairs, found), |_| true, name);
            let terms =
                pairs.iter().filter_map(|pair| Some((pair.later?, costs[pair.item] / unit)));
            lp.row(
                (Role::Scenario, turn),
                terms.chain([(first.worst, -1.0)]),
                (f64::NEG_INFINITY, 0.0),
            );
            presolved.job.meter.work.add(200 * pairs.len() as u64);
        }
    }

    fn separate(
        &self,
        blocks: &Blocks,
        lp: &Solved,
        now: &[f64],
        copies: &mut Copies,
    ) -> (bool, Vec<f64>) {
        let (mut totals, mut later) = (vec![now.to_vec(); copies.len()], vec![0.0; now.len()]);
        for (name, share) in lp.values(Role::Later) {
            let (item, turn) = (name / self.scenarios, name % self.scenarios);
            totals[turn][item] += share;
            later[item] += share / copies.len() as f64;
        }
        let mut is_cut = false;
        for (totals, (_, found)) in totals.iter().zip(copies) {
            let both =
                |of: &dyn Structure| [of.violated_rows(totals), of.tighter_rows(totals)].concat();
            is_cut |= found
                .add_all(blocks.presolved.problem().structure().map(both).into_iter().flatten());
        }
        (is_cut, later)
    }

    fn note_worst(&self, scenario: usize) {
        let mut active = lock(&self.active);
        if !active.contains(&scenario) {
            active.push(scenario);
        }
    }

    fn thin(&self, basis: &Basis, copies: &mut Copies) -> bool {
        let thin = |(turn, (_, found)): (usize, &mut (usize, Generated<Row>))| {
            found.thin(|number| basis.holds((Role::Found, self.name(turn, number))), SPARE_ROWS)
        };
        copies.iter_mut().enumerate().map(thin).filter(|&is_thinned| is_thinned).count() > 0
    }
}
