//! Finding the rows of the spanning-tree polytope that a point violates.
//!
//! No set S of nodes may hold more than |S| − 1 of the shares. The edges are put on [`Loads`] one by one,
//! and where one does not fit, the nodes in its way are such a set.

use petgraph::unionfind::UnionFind;
use rtst_core::{Row, Sense, tolerance};

use crate::SpanningTree;
use crate::loads::Loads;

const SLACK: f64 = tolerance::FEASIBILITY;

pub(crate) fn violated(graph: &SpanningTree, shares: &[f64]) -> Vec<Row> {
    // A whole edge can be shrunk: a violated set stays so when it takes in the edge's other end.
    let mut parts = UnionFind::new(graph.nodes());
    let mut fractional = Vec::new();
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (&(u, v), &share) in graph.edges().iter().zip(shares).filter(|&(_, &share)| share > 0.0) {
        if share < 1.0 - tolerance::ROUNDING || !parts.union(u, v) {
            fractional.push((u, v, share));
        }
    }
    let part_of = parts.into_labeling();
    let mut loads = Loads::new(graph.nodes());
    for (u, v, share) in fractional {
        if loads.add(part_of[u], part_of[v], share) < share - SLACK {
            sets.push(loads.tight_set().to_vec());
        }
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
