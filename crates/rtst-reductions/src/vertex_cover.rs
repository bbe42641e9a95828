//! Theorem 1, second part: with the number of scenarios in the input, the hardness is strong.

use rtst_core::{Invalid, check};

use crate::{Reduction, Relation, every_item};

/// The most costs that the table of scenarios may hold.
const MAX_COSTS: usize = 50_000_000;

/// How few vertices of a graph touch all its edges?
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VertexCover {
    vertices: usize,
    edges: Vec<(usize, usize)>,
}

impl VertexCover {
    /// The question for this graph, which may have loops and parallel edges.
    pub fn new(vertices: usize, edges: Vec<(usize, usize)>) -> Result<Self, Invalid> {
        check::size("vertices", vertices, check::MAX_ITEMS - 1)?;
        check::size("edges", edges.len(), MAX_COSTS / (vertices + 1))?;
        for (at, &(u, v)) in edges.iter().enumerate() {
            check::index(|| format!("edges[{at}]"), "node", u.max(v), vertices)?;
        }
        Ok(Self { vertices, edges })
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The edges.
    pub fn edges(&self) -> &[(usize, usize)] {
        &self.edges
    }

    /// `chosen`, with one end of each edge that it misses.
    fn completed(&self, chosen: &[usize]) -> Vec<usize> {
        let is_chosen = |vertex| chosen.binary_search(&vertex).is_ok();
        let mut is_in: Vec<bool> = (0..self.vertices).map(is_chosen).collect();
        for &(u, v) in &self.edges {
            is_in[u] |= !is_in[v];
        }
        (0..self.vertices).filter(|&vertex| is_in[vertex]).collect()
    }
}

/// Theorem 1: vertex cover as an instance that needs every item. O(vertices × edges).
///
/// Each of the n vertices is an item that costs 1 now. Let M = n + 1. Each edge is a scenario in
/// which its two ends cost M, and in a last one an extra item does. So the second stage costs M if
/// the first is a cover, and otherwise 2M, which is more than any cover saves.
///
/// The optimum is M + the size of the least cover. A first stage maps back to its vertices, with
/// more added if they are no cover.
pub fn from_vertex_cover(source: &VertexCover) -> Result<Reduction, Invalid> {
    let dear = source.vertices as f64 + 1.0;
    let scenario = |&(u, v): &(usize, usize)| {
        let mut costs = vec![0.0; source.vertices];
        costs[u] += dear;
        costs[v] += dear;
        costs
    };
    let scenarios = source.edges.iter().map(scenario).collect();
    let instance = every_item::with_floor("v", vec![1.0; source.vertices], scenarios, dear)?;
    let (relation, graph) = (Relation { scale: 1.0, offset: dear }, source.clone());
    let back = move |first_stage: &[usize]| Ok(graph.completed(first_stage));
    Ok(Reduction::new("Theorem 1", instance, relation, "the size of the least vertex cover", back))
}
