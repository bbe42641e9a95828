//! An undirected graph, in which each edge is an item.

use rtst_core::{Invalid, check};

/// Edges that connect all nodes and hold no cycle. Parallel edges and loops are accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpanningTree {
    pub(crate) nodes: usize,
    pub(crate) edges: Vec<(usize, usize)>,
}

impl SpanningTree {
    /// The spanning trees of the graph with `nodes` nodes and two ends for each item.
    pub fn new(nodes: usize, edges: Vec<(usize, usize)>) -> Result<Self, Invalid> {
        check::graph("edges", nodes, &edges)?;
        Ok(Self { nodes, edges })
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// Each item's two ends.
    pub fn edges(&self) -> &[(usize, usize)] {
        &self.edges
    }

    /// The number of edges in a tree.
    pub(crate) fn size(&self) -> usize {
        self.nodes.saturating_sub(1)
    }
}
