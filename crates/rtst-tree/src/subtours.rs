//! Finding the rows of the spanning-tree polytope that a point violates.
//!
//! No set S of nodes may hold more than |S| − 1 of the shares. The edges are put on [`Loads`] one by one,
//! and where one does not fit, the nodes in its way are such a set. Where the shares add up to a whole tree,
//! the other nodes then have too little, which gives further rows.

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
    let is_spanning = shares.iter().sum::<f64>() >= graph.size() as f64 - tolerance::VALUE;
    let mut rows = Vec::new();
    for set in sets {
        let mut inside = vec![false; graph.nodes()];
        set.iter().for_each(|&part| inside[part] = true);
        let inside: Vec<bool> = part_of.iter().map(|&part| inside[part]).collect();
        let mut outer = if is_spanning { outer_rows(graph, shares, &inside) } else { Vec::new() };
        // A row of most edges says little more than the other side's rows do, and slows every pivot.
        let is_sparse = |row: &Row| 2 * row.terms.len() < shares.len();
        outer.retain(is_sparse);
        let inner = inner_row(graph, shares, inside);
        rows.extend((outer.is_empty() || is_sparse(&inner)).then_some(inner));
        rows.extend(outer);
    }
    rows
}

/// The row of the nodes `inside`, less those that hang on by one whole edge or less.
///
/// Without them it is at least as violated, and far sparser.
fn inner_row(graph: &SpanningTree, shares: &[f64], mut inside: Vec<bool>) -> Row {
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

/// The violated rows of the pieces into which the edges with a share join the nodes that are not `inside`.
///
/// Where a set holds too much, the rest is reached by too little: as many edges as it has nodes must touch it.
/// That holds for each piece alone, and those rows together are far stronger than their sum.
fn outer_rows(graph: &SpanningTree, shares: &[f64], inside: &[bool]) -> Vec<Row> {
    let used = || graph.edges().iter().zip(shares).filter(|(_, share)| **share > 0.0);
    let mut pieces = UnionFind::new(graph.nodes());
    for (&(u, v), _) in used().filter(|&(&(u, v), _)| !inside[u] && !inside[v]) {
        pieces.union(u, v);
    }
    let (piece_of, mut sizes) = (pieces.into_labeling(), vec![0.0; graph.nodes()]);
    (0..graph.nodes()).filter(|&node| !inside[node]).for_each(|node| sizes[piece_of[node]] += 1.0);
    let mut lacks = sizes.clone();
    used().for_each(|(&(u, v), share)| lacks[piece_of[if inside[u] { v } else { u }]] -= share);
    let row = |piece: usize| {
        let touches = |&edge: &usize| {
            let (u, v) = graph.edges()[edge];
            piece_of[u] == piece || piece_of[v] == piece
        };
        Row::count((0..shares.len()).filter(touches), Sense::AtLeast, sizes[piece])
    };
    (0..graph.nodes()).filter(|&piece| lacks[piece] > SLACK).map(row).collect()
}

#[test]
fn rows_are_found_just_where_a_set_holds_too_much_and_no_tree_breaks_them() {
    use rtst_core::Problem;

    let (mut state, mut outer) = (1_u64, 0);
    let mut below = |end: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % end
    };
    for case in 0..600 {
        let nodes = 3 + below(6);
        let edges = Vec::from_iter((0..11).map(|_| (below(nodes), below(nodes))));
        let graph = SpanningTree::new(nodes, edges.clone()).unwrap();
        // Quarters of edges that make up a whole tree, or in every third case only part of one.
        let (mut shares, mut left) = (vec![0.0; 11], 4 * (nodes - 1) - usize::from(case % 3 == 0));
        while left > 0 {
            let share = &mut shares[below(11)];
            if *share < 1.0 {
                (*share, left) = (*share + 0.25, left - 1);
            }
        }
        let is_overfull = |set: u32| {
            let inside =
                edges.iter().zip(&shares).filter(|((u, v), _)| set >> u & set >> v & 1 == 1);
            inside.map(|(_, share)| share).sum::<f64>() > f64::from(set.count_ones() - 1)
        };
        let rows = violated(&graph, &shares);
        assert_eq!(!rows.is_empty(), (1..1 << nodes).any(is_overfull), "case {case}");
        let subsets = (0..1 << 11).map(|set| Vec::from_iter((0..11).filter(|e| set >> e & 1 == 1)));
        let trees = Vec::from_iter(subsets.filter(|subset| graph.is_solution(subset)));
        for row in rows {
            let meets = |tree: &Vec<usize>| row.holds(|edge| f64::from(tree.contains(&edge)));
            assert!(!row.holds(|edge| shares[edge]) && trees.iter().all(meets), "case {case}");
            assert!(case % 3 != 0 || row.sense == Sense::AtMost, "case {case}");
            outer += usize::from(row.sense == Sense::AtLeast);
        }
    }
    assert!(outer > 50, "only {outer} rows of the other side were tried");
}
