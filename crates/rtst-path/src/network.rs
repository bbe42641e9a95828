//! A directed graph laid out flat for repeated searches.

use petgraph::algo::{condensation, kosaraju_scc, toposort};
use petgraph::graph::DiGraph;

/// An arc as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Step {
    pub(crate) arc: u32,
    pub(crate) other: u32,
}

#[derive(Clone, Debug)]
struct Adjacency {
    starts: Vec<u32>,
    steps: Vec<Step>,
}

impl Adjacency {
    /// Lists each `(arc, from, to)` under `from`.
    fn new(nodes: usize, arcs: impl Iterator<Item = (usize, usize, usize)> + Clone) -> Self {
        let mut starts = vec![0_u32; nodes + 2];
        arcs.clone().for_each(|(_, from, _)| starts[from + 2] += 1);
        (2..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut steps = vec![Step::default(); starts[nodes + 1] as usize];
        for (arc, from, to) in arcs {
            steps[starts[from + 1] as usize] = Step { arc: arc as u32, other: to as u32 };
            starts[from + 1] += 1;
        }
        Self { starts, steps }
    }

    #[inline]
    fn at(&self, node: usize) -> &[Step] {
        &self.steps[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}

/// The graph over the nodes that an arc touches, renumbered.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(crate) nodes: usize,
    pub(crate) ends: Vec<(usize, usize)>,
    pub(crate) source: usize,
    pub(crate) target: usize,
    pub(crate) allows_cycles: bool,
    leaving: Adjacency,
    entering: Adjacency,
}

impl Network {
    pub(crate) fn new(
        nodes: usize,
        arcs: &[(usize, usize)],
        (source, target): (usize, usize),
        allows_cycles: bool,
    ) -> Self {
        let (mut number, mut nodes) = (vec![0_u32; nodes], 0);
        let mut renumber = |node: usize| {
            if number[node] == 0 {
                nodes += 1;
                number[node] = nodes;
            }
            number[node] as usize - 1
        };
        let (source, target) = (renumber(source), renumber(target));
        let ends: Vec<_> = arcs.iter().map(|&(u, v)| (renumber(u), renumber(v))).collect();
        let nodes = nodes as usize;
        let usable = (ends.iter().enumerate().map(|(arc, &(u, v))| (arc, u, v)))
            .filter(|&(_, u, v)| allows_cycles || fits_a_path((u, v), source, target));
        let leaving = Adjacency::new(nodes, usable.clone());
        let entering = Adjacency::new(nodes, usable.map(|(arc, u, v)| (arc, v, u)));
        Self { nodes, ends, source, target, allows_cycles, leaving, entering }
    }

    /// Whether the arc's own ends let it be part of a solution. Other arcs are in no node's list.
    pub(crate) fn is_usable(&self, arc: usize) -> bool {
        self.allows_cycles || fits_a_path(self.ends[arc], self.source, self.target)
    }

    #[inline]
    pub(crate) fn leaving(&self, node: usize) -> &[Step] {
        self.leaving.at(node)
    }

    #[inline]
    pub(crate) fn entering(&self, node: usize) -> &[Step] {
        self.entering.at(node)
    }

    /// What a unit flow takes out of `node`, less what it brings.
    pub(crate) fn supply(&self, node: usize) -> i32 {
        i32::from(node == self.source) - i32::from(node == self.target)
    }

    fn graph(&self, arcs: impl Iterator<Item = usize>) -> DiGraph<usize, ()> {
        let mut graph = DiGraph::with_capacity(self.nodes, self.ends.len());
        let nodes: Vec<_> = (0..self.nodes).map(|node| graph.add_node(node)).collect();
        graph.extend_with_edges(arcs.map(|arc| (nodes[self.ends[arc].0], nodes[self.ends[arc].1])));
        graph
    }

    /// Whether `arcs` hold no directed cycle.
    pub(crate) fn is_acyclic(&self, arcs: impl Iterator<Item = usize>) -> bool {
        toposort(&self.graph(arcs), None).is_ok()
    }

    /// The nodes of each strong component of `arcs`.
    pub(crate) fn strong_components(&self, arcs: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let components = kosaraju_scc(&self.graph(arcs)).into_iter();
        components.map(|nodes| nodes.into_iter().map(|node| node.index()).collect()).collect()
    }

    /// A label for each arc, such that no solution holds two arcs of one label.
    ///
    /// A route leaves each level of the graph of strong components at most once, and a simple path
    /// leaves each node at most once.
    pub(crate) fn rivals(&self) -> Vec<usize> {
        let usable = (0..self.ends.len()).filter(|&arc| self.is_usable(arc));
        let components = condensation(self.graph(usable), true);
        let mut level = vec![0; components.node_count()];
        let mut component_of = vec![0; self.nodes];
        for component in toposort(&components, None).unwrap_or_default() {
            components[component].iter().for_each(|&node| component_of[node] = component.index());
            for next in components.neighbors(component) {
                level[next.index()] = level[next.index()].max(level[component.index()] + 1);
            }
        }
        let label = |(arc, &(u, v)): (usize, &(usize, usize))| {
            if component_of[u] != component_of[v] {
                level[component_of[u]]
            } else {
                self.nodes + if self.allows_cycles { arc } else { u }
            }
        };
        self.ends.iter().enumerate().map(label).collect()
    }
}

fn fits_a_path((tail, head): (usize, usize), source: usize, target: usize) -> bool {
    tail != head && head != source && tail != target && source != target
}
