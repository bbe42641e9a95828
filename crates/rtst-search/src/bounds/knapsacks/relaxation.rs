//! A node's Lagrangian function: its value at given multipliers, a subgradient, and reduced costs.
//!
//! A group's cost of waiting is convex in the price. With a tangent in its place, the lesser of that and the
//! group's multiplier is concave, so the least total over a range of prices lies at one of its two ends.

use rtst_core::tolerance;

use super::assignment::{Assignment, Side};
use super::packing::{Entry, Knapsack, Workspace};
use crate::bounds::bound::Reduced;
use crate::choice::{Choice, bought};

pub(super) struct Relaxation<'a> {
    pub(super) assignment: &'a Assignment<'a>,
    /// What the node has left of each cap, with the free bids that fit into it.
    pub(super) knapsacks: Vec<Knapsack>,
    /// The groups that have such a bid.
    pub(super) open: Vec<usize>,
    waits: Vec<[f64; 2]>,
    /// At each end of the prices: the cost of what is settled, and the last value.
    settled: [f64; 2],
    values: [f64; 2],
    /// The last solution: 1 for each item that is bought now. It may serve a group twice.
    pub(super) now: Vec<f64>,
    /// By how much that solution falls short of each group, and overfills each side.
    pub(super) subgradient: Vec<f64>,
    costs: Vec<f64>,
    workspace: Workspace,
}

impl<'a> Relaxation<'a> {
    /// The plans that keep `choices`, at prices between the `ends`. There is `None` if it is plain that
    /// there are none.
    pub(super) fn new(
        assignment: &'a Assignment<'a>,
        choices: &[Choice],
        ends: [f64; 2],
    ) -> Option<Self> {
        let Assignment { presolved, groups, group_of, waiting, caps, scales, .. } = assignment;
        presolved.job.meter.work.add(60 * choices.len() as u64);
        let (mut now, mut is_served) = (vec![0.0; choices.len()], vec![false; groups.len()]);
        let mut settled = ends.map(|price| presolved.constant() + waiting.limit * price);
        for item in bought(choices) {
            (!std::mem::replace(&mut is_served[group_of[item]], true)).then_some(())?;
            now[item] = 1.0;
            settled = settled.map(|cost| cost + presolved.quotes[item]);
        }
        let (mut knapsacks, mut is_open) = (Vec::new(), vec![false; groups.len()]);
        for cap in caps {
            let used: f64 = cap.terms.iter().map(|&(item, weight)| weight * now[item]).sum();
            let room = Some(cap.rhs - used).filter(|&room| room >= 0.0)?;
            let can_join = |&&(item, weight): &&(usize, f64)| {
                choices[item] == Choice::Free && !is_served[group_of[item]] && weight <= room
            };
            let entries = cap.terms.iter().filter(can_join).map(|term| Entry::new(term.0, term.1));
            let entries = Vec::from_iter(entries.inspect(|e| is_open[group_of[e.item]] = true));
            knapsacks.extend((!entries.is_empty()).then(|| Knapsack::new(entries, room)));
        }
        let waits = waiting.tangents(ends);
        for group in (0..groups.len()).filter(|&group| !is_served[group] && !is_open[group]) {
            settled = [0, 1].map(|end| settled[end] + waits[group][end]);
        }
        settled[0].is_finite().then(|| Self {
            assignment,
            knapsacks,
            open: (0..groups.len()).filter(|&group| is_open[group]).collect(),
            waits,
            settled,
            values: settled,
            now,
            subgradient: vec![0.0; scales.len()],
            costs: presolved.quotes.clone(),
            workspace: Workspace::default(),
        })
    }

    /// The bound that `multipliers` prove, with all knapsacks together solved to within `slack`.
    pub(super) fn solve(&mut self, multipliers: &[f64], slack: f64) -> f64 {
        let Assignment { presolved, groups, group_of, sides, .. } = self.assignment;
        let (rewards, tolls) = multipliers.split_at(groups.len());
        let (mut total, mut steps) = (0.0, 0);
        let mut doubt = self.settled[0].abs() + self.settled[1].abs();
        if !sides.is_empty() {
            self.costs.copy_from_slice(&presolved.quotes);
        }
        for entry in self.knapsacks.iter().flat_map(|knapsack| &knapsack.entries) {
            self.now[entry.item] = 0.0;
        }
        for (Side { row: side, .. }, toll) in sides.iter().zip(tolls) {
            for &(item, a) in &side.terms {
                self.costs[item] += toll * a;
                total += toll * a * self.now[item];
            }
            total -= toll * side.rhs;
            doubt += toll * (side.rhs.abs() + side.terms.len() as f64);
            steps += side.terms.len() / 8;
        }
        self.open.iter().for_each(|&group| self.subgradient[group] = 1.0);
        let slack = slack / self.knapsacks.len() as f64;
        for knapsack in &mut self.knapsacks {
            for entry in &mut knapsack.entries {
                entry.profit = rewards[group_of[entry.item]] - self.costs[entry.item];
            }
            let profit = knapsack.solve(slack, &mut self.workspace);
            (total, doubt, steps) =
                (total - profit, doubt + profit, steps + knapsack.entries.len());
            for entry in knapsack.entries.iter().filter(|entry| entry.is_taken) {
                self.now[entry.item] = 1.0;
                self.subgradient[group_of[entry.item]] -= 1.0;
            }
        }
        self.values = self.settled;
        for &group in &self.open {
            for (value, wait) in self.values.iter_mut().zip(self.waits[group]) {
                *value += wait.min(rewards[group]);
                doubt += wait.min(rewards[group]).abs();
            }
        }
        // Less what rounding may have added, where large terms have cancelled.
        self.values = self.values.map(|value| value + total - 0.01 * tolerance::ROUNDING * doubt);
        let end = usize::from(self.values[1] < self.values[0]);
        for &group in &self.open {
            self.subgradient[group] -= f64::from(self.waits[group][end] < rewards[group]);
        }
        for (Side { row: side, .. }, excess) in
            sides.iter().zip(&mut self.subgradient[groups.len()..])
        {
            *excess = side.terms.iter().map(|&(i, a)| a * self.now[i]).sum::<f64>() - side.rhs;
        }
        presolved.job.meter.solved(40 * steps + 8 * std::mem::take(&mut self.workspace.steps));
        self.values[end]
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.knapsacks.iter().flat_map(|knapsack| &knapsack.entries)
    }

    /// The last solution as a first stage, if it serves no group twice.
    pub(super) fn first_stage(&self) -> Option<Vec<usize>> {
        let mut is_served = vec![false; self.assignment.groups.len()];
        let alone = |item: usize| {
            let is_served = &mut is_served[self.assignment.group_of[item]];
            (!std::mem::replace(is_served, true)).then_some(item)
        };
        (0..self.now.len()).filter(|&item| self.now[item] > 0.0).map(alone).collect()
    }

    /// What each choice adds to the last bound, which was that of `multipliers`.
    ///
    /// A group takes one option and leaves all others. These lie in different blocks, so their losses add up.
    pub(super) fn reduced(&self, multipliers: &[f64]) -> Reduced {
        let bound = self.values[0].min(self.values[1]);
        let mut items = vec![[0.0, f64::INFINITY]; self.now.len()];
        for knapsack in &self.knapsacks {
            knapsack.entries.iter().for_each(|entry| items[entry.item] = knapsack.losses(entry));
        }
        for &group in &self.open {
            let members = &self.assignment.groups[group];
            let [if_waiting, if_served] = [1.0, -1.0].map(|sign: f64| {
                let loss =
                    |end: usize| (sign * (self.waits[group][end] - multipliers[group])).max(0.0);
                (self.values[0] + loss(0)).min(self.values[1] + loss(1)) - bound
            });
            let without_bids: f64 = members.iter().map(|&item| items[item][0]).sum();
            for &item in members {
                items[item][1] += if_served + (without_bids - items[item][0]);
            }
            // The two best options tell what it costs to go without any one.
            let bids = members.iter().map(|&item| items[item][1]);
            let best = least_two(bids.chain([if_waiting + without_bids]));
            members
                .iter()
                .for_each(|&item| items[item][0] = best[usize::from(items[item][1] == best[0])]);
        }
        Reduced { bound, items, ..Reduced::default() }
    }
}

pub(super) fn least_two(costs: impl Iterator<Item = f64>) -> [f64; 2] {
    costs.fold([f64::INFINITY; 2], |[a, b], cost| [a.min(cost), b.min(a.max(cost))])
}
