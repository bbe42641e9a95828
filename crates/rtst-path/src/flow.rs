//! The cheapest 0-1 flow of one unit through given arcs, by successive shortest paths.
//!
//! Forced arcs leave an excess at their heads and a deficit at their tails. Each excess goes to the
//! nearest deficit by one run of Dijkstra's algorithm, which ends there. With no forced arcs that is
//! one plain shortest-path search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::network::Network;

/// What a flow does with an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Load {
    Empty,
    Full,
    Forced,
}

/// The nodes that a search has seen, nearest first.
pub(crate) struct Frontier {
    pub(crate) distance: Vec<f64>,
    seen: Vec<u32>,
    /// Distances are not negative, so their bits sort as they do.
    queue: BinaryHeap<Reverse<u128>>,
    /// The distance of the last node that was taken, and the others at just that distance. After potentials
    /// many arcs cost nothing, and their ends need no place in the queue.
    level: f64,
    at_level: Vec<u32>,
}

impl Frontier {
    pub(crate) fn new(nodes: usize) -> Self {
        let (seen, queue, at_level) = Default::default();
        Self { distance: vec![f64::INFINITY; nodes], seen, queue, level: 0.0, at_level }
    }

    /// Records `distance` for `node` if it is the best so far.
    #[inline]
    pub(crate) fn offer(&mut self, node: u32, distance: f64) -> bool {
        let known = &mut self.distance[node as usize];
        if distance >= *known {
            return false;
        }
        if known.is_infinite() {
            self.seen.push(node);
        }
        *known = distance;
        match distance == self.level {
            true => self.at_level.push(node),
            false => {
                self.queue.push(Reverse(u128::from(distance.to_bits()) << 32 | u128::from(node)))
            }
        }
        true
    }

    #[inline]
    pub(crate) fn nearest(&mut self) -> Option<(usize, f64)> {
        if let Some(node) = self.at_level.pop() {
            return Some((node as usize, self.level));
        }
        loop {
            let Reverse(key) = self.queue.pop()?;
            let (node, distance) = (key as u32 as usize, f64::from_bits((key >> 32) as u64));
            if self.distance[node] == distance {
                self.level = distance;
                return Some((node, distance));
            }
        }
    }
}

/// A cheapest flow, with the potentials that prove it.
pub(crate) struct Flow<'a> {
    pub(crate) network: &'a Network,
    pub(crate) costs: &'a [f64],
    pub(crate) load: Vec<Load>,
    /// Whether the flow has ever passed the node. Only there can an arc be undone.
    pub(crate) touched: Vec<bool>,
    potential: Vec<f64>,
}

impl<'a> Flow<'a> {
    /// The cheapest flow that holds `forced`, if there is any.
    pub(crate) fn cheapest(
        network: &'a Network,
        costs: &'a [f64],
        forced: &[usize],
    ) -> Option<Self> {
        let mut flow = Self {
            network,
            costs,
            load: vec![Load::Empty; costs.len()],
            touched: vec![false; network.nodes],
            potential: vec![0.0; network.nodes],
        };
        let mut excess = vec![0; network.nodes];
        excess[network.source] += 1;
        excess[network.target] -= 1;
        for &arc in forced {
            let (tail, head) = network.is_usable(arc).then_some(network.ends[arc])?;
            flow.load[arc] = Load::Forced;
            excess[tail] -= 1;
            excess[head] += 1;
        }
        // With every arc of negative cost full, no way to change the flow has a negative cost.
        let gains = |&arc: &usize| costs[arc] < 0.0 && flow.load[arc] == Load::Empty;
        let mut gaining: Vec<usize> = (0..costs.len()).filter(gains).collect();
        gaining.retain(|&arc| network.is_usable(arc));
        for &arc in &gaining {
            let (tail, head) = network.ends[arc];
            (flow.load[arc], flow.touched[tail], flow.touched[head]) = (Load::Full, true, true);
            excess[tail] -= 1;
            excess[head] += 1;
        }
        let mut frontier = Frontier::new(network.nodes);
        let mut via = vec![0; network.nodes];
        let heads = forced.iter().chain(&gaining).map(|&arc| network.ends[arc].1);
        for start in heads.chain([network.source]) {
            while excess[start] > 0 {
                let end = flow.nearest_deficit(start, &excess, &mut frontier, &mut via)?;
                flow.augment(start, end, &via);
                excess[start] -= 1;
                excess[end] += 1;
            }
        }
        Some(flow)
    }

    /// The arcs in use, ascending.
    pub(crate) fn arcs(&self) -> Vec<usize> {
        (0..self.load.len()).filter(|&arc| self.load[arc] != Load::Empty).collect()
    }

    /// What it costs, after potentials, to fill an empty arc. Undoing a full one costs the negative.
    #[inline]
    pub(crate) fn reduced_cost(&self, arc: usize, tail: usize, head: usize) -> f64 {
        self.costs[arc] + self.potential[tail] - self.potential[head]
    }

    /// Calls `visit(arc, other node, reduced cost)` for each way to push flow out of `node`, or
    /// into it if not `FORWARD`.
    #[inline]
    pub(crate) fn for_each_move<const FORWARD: bool>(
        &self,
        node: usize,
        mut visit: impl FnMut(u32, u32, f64),
    ) {
        let (out, back) = (self.network.leaving(node), self.network.entering(node));
        let (along, against) = if FORWARD { (out, back) } else { (back, out) };
        let here = self.potential[node];
        let rise = |other: u32| {
            let difference = here - self.potential[other as usize];
            if FORWARD { difference } else { -difference }
        };
        let at_least_zero = |cost: f64| if cost > 0.0 { cost } else { 0.0 };
        for step in along.iter().filter(|step| self.load[step.arc as usize] == Load::Empty) {
            let cost = self.costs[step.arc as usize] + rise(step.other);
            visit(step.arc, step.other, at_least_zero(cost));
        }
        if self.touched[node] {
            for step in against.iter().filter(|step| self.load[step.arc as usize] == Load::Full) {
                let cost = rise(step.other) - self.costs[step.arc as usize];
                visit(step.arc, step.other, at_least_zero(cost));
            }
        }
    }

    fn nearest_deficit(
        &mut self,
        start: usize,
        excess: &[i32],
        frontier: &mut Frontier,
        via: &mut [u32],
    ) -> Option<usize> {
        frontier.offer(start as u32, 0.0);
        let (end, length) = loop {
            let (node, distance) = frontier.nearest()?;
            if excess[node] < 0 {
                break (node, distance);
            }
            self.for_each_move::<true>(node, |arc, other, cost| {
                if frontier.offer(other, distance + cost) {
                    via[other as usize] = arc;
                }
            });
        };
        frontier.queue.clear();
        frontier.at_level.clear();
        frontier.level = 0.0;
        for node in frontier.seen.drain(..) {
            let distance = std::mem::replace(&mut frontier.distance[node as usize], f64::INFINITY);
            self.potential[node as usize] += (distance - length).min(0.0);
        }
        Some(end)
    }

    fn augment(&mut self, start: usize, end: usize, via: &[u32]) {
        let mut node = end;
        self.touched[end] = true;
        while node != start {
            let arc = via[node] as usize;
            let (tail, head) = self.network.ends[arc];
            (self.load[arc], node) = match self.load[arc] {
                Load::Empty => (Load::Full, tail),
                _ => (Load::Empty, head),
            };
            self.touched[node] = true;
        }
    }
}
