//! Kruskal's algorithm for edges that are offered in parts: the greedy algorithm on the forest polytope.
//!
//! Each offer is taken as far as it fits, cheapest first, and a set of nodes that becomes tight is shrunk
//! to one. An edge's level is the cost at which its ends are joined.

use petgraph::unionfind::UnionFind;
use rtst_core::tolerance;
use rtst_search::bought;
use rtst_search::prices::{Filling, Matroid, Offer, Offers};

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

    fn fill(&self, offers: &Offers, _: bool) -> Filling {
        let (mut growth, mut filling) = (Growth::new(self.nodes()), Filling::default());
        for edge in bought(offers.choices()) {
            growth.add(self.edges()[edge], 1.0);
        }
        let mut levels = vec![0.0; growth.joins.len()];
        let all = (0..self.edges().len()).flat_map(|edge| offers.of(edge));
        let mut sorted: Vec<Offer> = all.filter(|offer| offer.amount > 0.0).collect();
        sorted.sort_by(|a, b| a.unit_cost.total_cmp(&b.unit_cost));
        for offer in sorted {
            let amount = growth.add(self.edges()[offer.item as usize], offer.amount);
            levels.resize(growth.joins.len(), offer.unit_cost);
            if amount > tolerance::ROUNDING * offer.amount {
                filling.taken.push(Offer { amount, ..offer });
                let is_torn = offer.is_now && amount < offer.amount;
                filling
                    .torn
                    .extend(is_torn.then_some((offer.item as usize, amount / offer.amount)));
            }
        }
        let mut unions = Unions::new(self.nodes());
        for (&(u, v), &level) in growth.joins.iter().zip(&levels) {
            unions.join(u, v, level);
        }
        let level = |&(u, v): &(usize, usize)| unions.bottleneck(u, v).max(0.0);
        Filling {
            levels: self.edges().iter().map(level).collect(),
            total_level: levels.iter().sum(),
            ..filling
        }
    }
}
