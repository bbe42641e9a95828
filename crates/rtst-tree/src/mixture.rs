//! Writing a point of the spanning-tree polytope as a mixture of trees.
//!
//! This is Carathéodory's construction. It takes a tree that is tight wherever the point is known to be,
//! and gives it as much weight as leaves the rest inside the polytope. Each step empties an edge or makes
//! a new set of nodes tight, so there are O(edges + nodes) of them.

use rtst_core::{Row, Sense, Weighted, cost_of, tolerance};

use crate::{SpanningTree, kruskal, subtours};

/// What is left once its weight falls below this is mostly rounding error.
const NEGLIGIBLE: f64 = 1e-10;

/// With more edges in a tree times edges taken in part, the list of trees would be too long to be of use.
const MOST_ENTRIES: usize = 10_000;

pub(crate) fn decompose(graph: &SpanningTree, shares: &[f64]) -> Option<Vec<Weighted>> {
    let in_part = shares.iter().filter(|&&share| share > 0.0 && share < 1.0).count();
    if in_part * graph.size() > MOST_ENTRIES {
        return None;
    }
    let (mut rest, mut left) = (shares.to_vec(), 1.0);
    // For each edge, how many tight sets it lies outside of.
    let mut outside = vec![0.0; shares.len()];
    let mut trees = Vec::new();
    for _ in 0..4 * (shares.len() + graph.nodes()) + 1 {
        let cost = |(&rest, outside): (&f64, &f64)| match rest > tolerance::ROUNDING {
            true => outside + (1.0 - rest / left).max(0.0) / graph.nodes() as f64,
            false => f64::INFINITY,
        };
        let costs: Vec<f64> = rest.iter().zip(&outside).map(cost).collect();
        let tree = kruskal::Tree::cheapest(graph, &costs, &[]).filter(|_| left > NEGLIGIBLE);
        let Some(kruskal::Tree { edges, .. }) = tree else { break };
        let (weight, tight) = largest_step(graph, &rest, left, &edges);
        if let Some(tight) = tight {
            outside.iter_mut().for_each(|count| *count += 1.0);
            tight.terms.iter().for_each(|&(edge, _)| outside[edge] -= 1.0);
        }
        edges.iter().for_each(|&edge| rest[edge] -= weight);
        left -= weight;
        trees.extend((weight > 0.0).then_some(Weighted { weight, items: edges }));
    }
    trees.iter_mut().for_each(|tree| tree.weight /= 1.0 - left);
    (left <= tolerance::INTEGRALITY).then_some(trees)
}

/// The most weight that `tree` can take from `rest`, whose weight is `left`, and the row that then binds.
fn largest_step(
    graph: &SpanningTree,
    rest: &[f64],
    left: f64,
    tree: &[usize],
) -> (f64, Option<Row>) {
    let mut in_tree = vec![0.0; rest.len()];
    tree.iter().for_each(|&edge| in_tree[edge] = 1.0);
    let (mut weight, mut tight) = (tree.iter().map(|&edge| rest[edge]).fold(left, f64::min), None);
    while weight > 0.0 && left - weight > NEGLIGIBLE {
        let share =
            |(rest, used): (&f64, &f64)| ((rest - weight * used) / (left - weight)).min(1.0);
        let point: Vec<f64> = rest.iter().zip(&in_tree).map(share).collect();
        let limit = |row: Row| {
            let edges: Vec<usize> = row.terms.iter().map(|&(edge, _)| edge).collect();
            let missing = row.rhs - cost_of(&edges, &in_tree);
            let slack = (row.rhs * left - cost_of(&edges, rest)).max(0.0);
            (missing > 0.0).then(|| (slack / missing, row))
        };
        // An edge outside the tree may not grow past a whole share either.
        let overfull = (0..rest.len()).filter(|&e| in_tree[e] == 0.0 && rest[e] > left - weight);
        let singles = overfull.map(|edge| Row::count([edge], Sense::AtMost, 1.0));
        let limits = subtours::violated(graph, &point).into_iter().chain(singles).filter_map(limit);
        match limits.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((less, row)) if less < weight => (weight, tight) = (less, Some(row)),
            _ => break,
        }
    }
    (weight, tight)
}
