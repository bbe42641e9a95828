//! Finding the rows of the spanning-tree polytope that a point violates.
//!
//! No set S of nodes may hold more than |S| − 1 of the shares. That is so exactly if, for each choice
//! of a root, each edge's share can be split between its ends so that the root bears nothing and no
//! node bears more than 1. Load is shifted along augmenting paths, and the nodes that a stuck load can
//! reach are a violated set.

use petgraph::unionfind::UnionFind;
use rtst_core::{Row, Sense, tolerance};

use crate::SpanningTree;

const SLACK: f64 = tolerance::FEASIBILITY;

pub(crate) fn violated(graph: &SpanningTree, shares: &[f64]) -> Vec<Row> {
    // A whole edge can be shrunk: a violated set stays so when it takes in the edge's other end.
    let mut parts = UnionFind::new(graph.nodes());
    let mut fractional = Vec::new();
    let mut sets: Vec<Vec<usize>> = Vec::new();
    let mut closing = Vec::new();
    for (&(u, v), &share) in graph.edges().iter().zip(shares).filter(|&(_, &share)| share > 0.0) {
        if share < 1.0 - tolerance::ROUNDING || !parts.union(u, v) {
            fractional.push((u, v, share));
        }
    }
    let part_of = parts.into_labeling();
    let mut loads = Loads::new(graph.nodes());
    for (u, v, share) in fractional {
        match part_of[u] == part_of[v] {
            true if share > SLACK => closing.push(part_of[u]),
            true => {}
            false => loads.add(part_of[u], part_of[v], share),
        }
    }
    sets.extend(closing.into_iter().map(|part| vec![part]));
    for root in (0..graph.nodes()).filter(|&node| part_of[node] == node) {
        loads.relieve(root, &mut sets);
    }
    sets.iter_mut().for_each(|set| set.sort_unstable());
    sets.sort_unstable();
    sets.dedup();
    sets.iter().map(|set| row_of(graph, shares, &part_of, set)).collect()
}

/// The row of the nodes in the parts `set`, less those that hang on by one whole edge or less.
///
/// Without them it is at least as violated, and far sparser.
fn row_of(graph: &SpanningTree, shares: &[f64], part_of: &[usize], set: &[usize]) -> Row {
    let mut inside: Vec<bool> =
        part_of.iter().map(|part| set.binary_search(part).is_ok()).collect();
    let ends = |edge: usize| graph.edges()[edge];
    let mut edges: Vec<usize> = (0..shares.len()).collect();
    loop {
        edges.retain(|&edge| inside[ends(edge).0] && inside[ends(edge).1]);
        let mut degree = vec![0.0; graph.nodes()];
        for &edge in &edges {
            degree[ends(edge).0] += shares[edge];
            degree[ends(edge).1] += shares[edge];
        }
        let size = inside.iter().filter(|&&is_inside| is_inside).count();
        let loose = (0..graph.nodes()).filter(|&node| inside[node] && degree[node] <= 1.0);
        let loose: Vec<usize> = loose.take(size - 1).collect();
        if loose.is_empty() {
            return Row::count(edges, Sense::AtMost, (size - 1) as f64);
        }
        loose.into_iter().for_each(|node| inside[node] = false);
    }
}

/// Each edge's share, split between its ends. Half `h` and half `h ^ 1` belong to one edge.
struct Loads {
    halves_at: Vec<Vec<usize>>,
    /// Each half's node and the load that it puts there.
    halves: Vec<(usize, f64)>,
    borne: Vec<f64>,
    /// For each node that the current search has reached, the half that leads to it.
    via: Vec<Option<usize>>,
    unchecked: Vec<usize>,
}

impl Loads {
    fn new(nodes: usize) -> Self {
        Self {
            halves_at: vec![Vec::new(); nodes],
            halves: Vec::new(),
            borne: vec![0.0; nodes],
            via: vec![None; nodes],
            unchecked: Vec::new(),
        }
    }

    fn add(&mut self, u: usize, v: usize, share: f64) {
        let on_u = (1.0 - self.borne[u]).clamp(0.0, share);
        for (node, load) in [(u, on_u), (v, share - on_u)] {
            self.halves_at[node].push(self.halves.len());
            self.halves.push((node, load));
            self.borne[node] += load;
        }
        self.unchecked.push(v);
    }

    /// Clears `root`, and any overloaded node. Load that cannot be shifted is reported and dropped.
    fn relieve(&mut self, root: usize, sets: &mut Vec<Vec<usize>>) {
        let room = |node: usize| f64::from(node != root);
        for start in std::mem::take(&mut self.unchecked).into_iter().chain([root]) {
            while self.borne[start] > room(start) + SLACK {
                let mut excess = self.borne[start] - room(start);
                let Err(reached) = self.shift(start, excess, room) else { continue };
                sets.push(reached);
                self.borne[start] = room(start);
                for &half in &self.halves_at[start] {
                    let dropped = excess.min(self.halves[half].1);
                    self.halves[half].1 -= dropped;
                    excess -= dropped;
                }
            }
        }
    }

    /// Shifts up to `most` from `start` to the nearest node with room, or returns all that it reaches.
    fn shift(
        &mut self,
        start: usize,
        most: f64,
        room: impl Fn(usize) -> f64,
    ) -> Result<(), Vec<usize>> {
        let (mut reached, mut next, mut end) = (vec![start], 0, None);
        while let (Some(&node), None) = (reached.get(next), end) {
            next += 1;
            for &half in self.halves_at[node].iter().filter(|&&half| self.halves[half].1 > 0.0) {
                let other = self.halves[half ^ 1].0;
                if other != start && self.via[other].is_none() {
                    self.via[other] = Some(half);
                    reached.push(other);
                    let has_room = self.borne[other] < room(other) - tolerance::ROUNDING;
                    end = end.or(has_room.then_some(other));
                }
            }
        }
        let back = |&half: &usize| self.via[self.halves[half].0];
        let way: Vec<usize> = std::iter::successors(end.and_then(|e| self.via[e]), back).collect();
        reached.iter().for_each(|&node| self.via[node] = None);
        let end = end.ok_or(reached)?;
        let loads = way.iter().map(|&half| self.halves[half].1);
        let amount = loads.fold(most.min(room(end) - self.borne[end]), f64::min);
        for half in way {
            self.halves[half].1 -= amount;
            self.halves[half ^ 1].1 += amount;
        }
        self.borne[start] -= amount;
        self.borne[end] += amount;
        Ok(())
    }
}
