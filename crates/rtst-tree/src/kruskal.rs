//! The cheapest spanning tree through given edges, and each edge's reduced cost, in O(m log m).

use ordered_float::OrderedFloat;

use crate::SpanningTree;

/// A cheapest tree, with what Kruskal's algorithm learnt on the way.
pub(crate) struct Tree {
    /// Its edges, ascending.
    pub(crate) edges: Vec<usize>,
    /// The other usable edges, cheapest first.
    spare: Vec<usize>,
    /// The costs, with minus infinity for forced edges.
    keys: Vec<f64>,
    unions: Unions,
}

/// A forest of unions by size, uncompressed, which remembers the key at which two nodes were joined.
pub(crate) struct Unions {
    /// Each node's parent, and the key that joined them.
    parents: Vec<(usize, f64)>,
    sizes: Vec<usize>,
}

impl Unions {
    pub(crate) fn new(nodes: usize) -> Self {
        Self {
            parents: (0..nodes).map(|node| (node, f64::INFINITY)).collect(),
            sizes: vec![1; nodes],
        }
    }

    /// Joins the parts of two nodes, if they differ, at a `key` no less than the earlier ones.
    pub(crate) fn join(&mut self, u: usize, v: usize, key: f64) -> bool {
        let root = |mut node: usize| {
            while self.parents[node].0 != node {
                node = self.parents[node].0;
            }
            node
        };
        let (u, v) = (root(u), root(v));
        if u != v {
            let (small, large) = if self.sizes[u] < self.sizes[v] { (u, v) } else { (v, u) };
            self.parents[small] = (large, key);
            self.sizes[large] += self.sizes[small];
        }
        u != v
    }

    /// The key at which two nodes came into one part, or infinity if they have not.
    pub(crate) fn bottleneck(&self, mut u: usize, mut v: usize) -> f64 {
        let mut greatest = f64::NEG_INFINITY;
        while u != v && greatest < f64::INFINITY {
            // A parent's part is at least twice as large, so the smaller part is not above the other.
            let lower = if self.sizes[u] < self.sizes[v] { &mut u } else { &mut v };
            let (parent, key) = self.parents[*lower];
            (*lower, greatest) =
                (parent, if parent == *lower { f64::INFINITY } else { greatest.max(key) });
        }
        greatest
    }
}

impl Tree {
    pub(crate) fn cheapest(graph: &SpanningTree, costs: &[f64], forced: &[usize]) -> Option<Self> {
        if costs.len() < graph.size() {
            return None;
        }
        let mut keys = costs.to_vec();
        forced.iter().for_each(|&edge| keys[edge] = f64::NEG_INFINITY);
        let free = keys.iter().enumerate().filter(|(_, key)| key.is_finite());
        let mut order: Vec<_> = free.map(|(edge, &key)| (OrderedFloat(key), edge)).collect();
        order.sort_unstable();
        let mut unions = Unions::new(graph.nodes());
        let (mut edges, mut spare) = (Vec::with_capacity(graph.size()), Vec::new());
        for edge in forced.iter().copied().chain(order.into_iter().map(|(_, edge)| edge)) {
            if unions.join(graph.edges()[edge].0, graph.edges()[edge].1, keys[edge]) {
                edges.push(edge);
            } else if keys[edge].is_finite() {
                spare.push(edge);
            } else {
                return None;
            }
        }
        edges.sort_unstable();
        (edges.len() == graph.size()).then_some(Self { edges, spare, keys, unions })
    }

    /// For a spare edge, what it costs more than the dearest tree edge that it can replace. For a
    /// tree edge, what its cheapest replacement costs more.
    pub(crate) fn reduced_costs(&self, graph: &SpanningTree) -> Vec<f64> {
        let mut reduced_costs = vec![f64::INFINITY; self.keys.len()];
        let (up, depth) = self.rooted(graph);
        // Each node points past the edges above it that already have their replacement.
        let mut open: Vec<usize> = (0..graph.nodes()).collect();
        for &edge in &self.spare {
            let (mut u, mut v) = graph.edges()[edge];
            reduced_costs[edge] = self.keys[edge] - self.unions.bottleneck(u, v);
            loop {
                (u, v) = (skip(&mut open, u), skip(&mut open, v));
                if u == v {
                    break;
                }
                let deeper = if depth[u] > depth[v] { u } else { v };
                let (parent, replaced) = up[deeper];
                reduced_costs[replaced] = self.keys[edge] - self.keys[replaced];
                open[deeper] = parent;
            }
        }
        reduced_costs
    }

    /// Each node's parent with the edge to it, and its depth, when the tree hangs from one node.
    fn rooted(&self, graph: &SpanningTree) -> (Vec<(usize, usize)>, Vec<usize>) {
        // A leaf's one remaining edge is the exclusive or of its edges, so no lists are needed.
        let (mut degree, mut last) = (vec![0_usize; graph.nodes()], vec![0; graph.nodes()]);
        for &edge in &self.edges {
            for end in <[usize; 2]>::from(graph.edges()[edge]) {
                degree[end] += 1;
                last[end] ^= edge;
            }
        }
        let (mut up, mut plucked) = (vec![(0, 0); graph.nodes()], Vec::new());
        for mut leaf in 0..graph.nodes() {
            while degree[leaf] == 1 {
                let edge = last[leaf];
                let parent = graph.edges()[edge].0 ^ graph.edges()[edge].1 ^ leaf;
                (up[leaf], degree[leaf]) = ((parent, edge), 0);
                degree[parent] -= 1;
                last[parent] ^= edge;
                plucked.push(std::mem::replace(&mut leaf, parent));
            }
        }
        let mut depth = vec![0; graph.nodes()];
        plucked.iter().rev().for_each(|&node| depth[node] = depth[up[node].0] + 1);
        (up, depth)
    }
}

/// Follows `pointers` to their end, and halves the way.
fn skip(pointers: &mut [usize], mut node: usize) -> usize {
    while pointers[node] != node {
        pointers[node] = pointers[pointers[node]];
        node = pointers[node];
    }
    node
}
