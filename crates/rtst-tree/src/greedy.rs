//! Kruskal's algorithm for edges that are offered in parts: the greedy algorithm on the forest polytope.
//!
//! Each segment is taken as far as it fits, cheapest first, and a set of nodes that becomes tight is shrunk
//! to one. An edge's level is the cost at which its ends are joined.

use petgraph::unionfind::UnionFind;
use rtst_core::tolerance;
use rtst_search::bought;
use rtst_search::fast::{CostSegments, Filling, Matroid, Segment};

use crate::SpanningTree;
use crate::kruskal::Unions;
use crate::loads::Loads;

/// A mixture of forests that grows, with its tight sets shrunk.
struct Growth {
    loads: Loads,
    parts: UnionFind<usize>,
    /// The node of `loads` that stands for each part, by the part's root.
    shrunk: Vec<usize>,
    /// The pairs of nodes that were joined, in turn.
    joins: Vec<(usize, usize)>,
}

impl Growth {
    fn new(nodes: usize) -> Self {
        let (parts, shrunk) = (UnionFind::new(nodes), (0..nodes).collect());
        Self { loads: Loads::new(nodes), parts, shrunk, joins: Vec::new() }
    }

    /// Adds as much of `amount` as fits on an edge, and returns that.
    fn add(&mut self, (u, v): (usize, usize), amount: f64) -> f64 {
        let (u, v) = (self.parts.find_mut(u), self.parts.find_mut(v));
        if u == v {
            return 0.0;
        }
        let fits = self.loads.add(self.shrunk[u], self.shrunk[v], amount);
        if let Some(root) = self.loads.shrink() {
            for &node in self.loads.tight_set().iter().filter(|&&node| node != root) {
                self.parts.union(root, node);
                self.joins.push((root, node));
            }
            self.shrunk[self.parts.find_mut(root)] = root;
        }
        fits
    }

    /// Each edge's level, where the joins were made at the costs `joined_at`.
    fn levels<'a>(
        &self,
        graph: &'a SpanningTree,
        joined_at: &[f64],
    ) -> impl Iterator<Item = f64> + use<'a> {
        let mut unions = Unions::new(graph.nodes());
        for (&(u, v), &level) in self.joins.iter().zip(joined_at) {
            unions.join(u, v, level);
        }
        graph.edges().iter().map(move |&(u, v)| unions.bottleneck(u, v).max(0.0))
    }
}

/// Whether `shares` are a mixture of spanning trees.
pub(crate) fn fits(graph: &SpanningTree, shares: &[f64]) -> bool {
    if shares.len() < graph.size() {
        return false;
    }
    let mut growth = Growth::new(graph.nodes());
    let (whole, parts): (Vec<_>, Vec<_>) = graph
        .edges()
        .iter()
        .zip(shares)
        .filter(|(_, share)| **share > 0.0)
        .partition(|e| *e.1 == 1.0);
    let missing = graph.size() as f64 - whole.len() as f64;
    let mut add = |(&edge, &share): (&(usize, usize), &f64)| growth.add(edge, share);
    let is_forest = whole.into_iter().all(|edge| add(edge) == 1.0);
    let offered: f64 = parts.iter().map(|(_, share)| **share).sum();
    let is_exact =
        |total: f64| (total - missing).abs() <= tolerance::FEASIBILITY * missing.max(1.0);
    is_forest && is_exact(offered) && is_exact(parts.into_iter().map(add).sum())
}

impl Matroid for SpanningTree {
    fn has_basis(&self) -> bool {
        self.edges().len() >= self.size()
            && self.independent((0..self.edges().len()).collect()).len() == self.size()
    }

    fn independent(&self, mut items: Vec<usize>) -> Vec<usize> {
        let mut parts = UnionFind::new(self.nodes());
        items.retain(|&edge| parts.union(self.edges()[edge].0, self.edges()[edge].1));
        items
    }

    fn are_twins(&self, a: usize, b: usize) -> bool {
        let (a, (u, v)) = (self.edges()[a], self.edges()[b]);
        a == (u, v) || a == (v, u)
    }

    fn fill(&self, segments: &CostSegments, _: bool) -> Filling {
        let (mut growth, mut filling) = (Growth::new(self.nodes()), Filling::default());
        for edge in bought(segments.choices()) {
            growth.add(self.edges()[edge], 1.0);
        }
        let mut levels = vec![0.0; growth.joins.len()];
        let all = (0..self.edges().len()).flat_map(|edge| segments.of(edge));
        let mut sorted: Vec<Segment> = all.filter(|segment| segment.amount > 0.0).collect();
        sorted.sort_by(|a, b| a.unit_cost.total_cmp(&b.unit_cost));
        for segment in sorted {
            let amount = growth.add(self.edges()[segment.item as usize], segment.amount);
            levels.resize(growth.joins.len(), segment.unit_cost);
            if amount > tolerance::ROUNDING * segment.amount {
                filling.taken.push(Segment { amount, ..segment });
                let is_fractional = segment.is_now && amount < segment.amount;
                filling.torn.extend(
                    is_fractional.then_some((segment.item as usize, amount / segment.amount)),
                );
            }
        }
        Filling {
            levels: growth.levels(self, &levels).collect(),
            total_level: levels.iter().sum(),
            ..filling
        }
    }

    fn complete(
        &self,
        order: &[(u32, f64)],
        bought: &[f64],
        levels: &mut [f64],
    ) -> Option<(f64, f64)> {
        let mut growth = Growth::new(self.nodes());
        for (&edge, &share) in self.edges().iter().zip(bought).filter(|(_, share)| **share > 0.0) {
            growth.add(edge, share);
        }
        let (mut joined_at, mut cost) = (vec![0.0; growth.joins.len()], 0.0);
        for &(edge, price) in order.iter().filter(|(edge, _)| bought[*edge as usize] < 1.0) {
            cost += price * growth.add(self.edges()[edge as usize], 1.0 - bought[edge as usize]);
            joined_at.resize(growth.joins.len(), price);
        }
        levels
            .iter_mut()
            .zip(growth.levels(self, &joined_at))
            .for_each(|(slot, level)| *slot = level);
        (joined_at.len() == self.size()).then(|| (cost, joined_at.iter().sum()))
    }

    fn effort(&self) -> usize {
        600
    }
}
