//! Random problems. Each has a solution.

use std::sync::Arc;

use rtst_binary::BinaryProgram;
use rtst_core::{Invalid, Problem, Row, Sense};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;

use crate::ProblemKind;
use crate::random::RandomSource;

/// A problem, with about how many items a good solution holds.
pub(crate) struct Shape {
    pub(crate) problem: Arc<dyn Problem>,
    pub(crate) length: usize,
}

impl Shape {
    pub(crate) fn draw(
        kind: ProblemKind,
        size: usize,
        random: &mut RandomSource,
    ) -> Result<Self, Invalid> {
        match kind {
            ProblemKind::Selection => selection(size),
            ProblemKind::Representatives => representatives(size, random),
            ProblemKind::Layered => layered(size),
            ProblemKind::Grid => grid(size, |route| route),
            ProblemKind::GridFlow => grid(size, ShortestPath::allowing_cycles),
            ProblemKind::Tree => tree(size, random),
            ProblemKind::Assignment => assignment(size),
            ProblemKind::Cover => cover(size, random),
        }
    }

    fn new(problem: impl Problem, length: usize) -> Self {
        Self { problem: Arc::new(problem), length }
    }
}

fn selection(items: usize) -> Result<Shape, Invalid> {
    let p = items.div_ceil(3);
    Ok(Shape::new(Selection::new(items, p)?, p))
}

fn representatives(items: usize, random: &mut RandomSource) -> Result<Shape, Invalid> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut start = 0;
    while start < items {
        let end = items.min(start + 2 + random.below(5));
        groups.push((start..end).collect());
        start = end;
    }
    let length = groups.len();
    Ok(Shape::new(Representatives::new(items, groups)?, length))
}

/// The width grows as the fourth root of the size, so that routes are long but have many rivals.
fn layered(size: usize) -> Result<Shape, Invalid> {
    let width = size.isqrt().isqrt() + 1;
    let layers = (size - 2 * width) / (width * width) + 1;
    let layer = |at: usize| 1 + at * width..1 + (at + 1) * width;
    let target = 1 + layers * width;
    let mut arcs: Vec<_> = layer(0).map(|head| (0, head)).collect();
    for at in 1..layers {
        arcs.extend(layer(at - 1).flat_map(|tail| layer(at).map(move |head| (tail, head))));
    }
    arcs.extend(layer(layers - 1).map(|tail| (tail, target)));
    Ok(Shape::new(ShortestPath::new(target + 1, arcs, 0, target)?, layers + 1))
}

/// A grid of side s has 4 s (s − 1) = (2 s − 1)² − 1 arcs.
fn grid(size: usize, form: fn(ShortestPath) -> ShortestPath) -> Result<Shape, Invalid> {
    let side = (size + 1).isqrt().div_ceil(2);
    let nodes = side * side;
    let east = (0..nodes).filter(|node| node % side + 1 < side).map(|node| (node, node + 1));
    let south = (0..nodes - side).map(|node| (node, node + side));
    let arcs = east.chain(south).flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    Ok(Shape::new(form(ShortestPath::new(nodes, arcs, 0, nodes - 1)?), 2 * (side - 1)))
}

/// A random tree keeps the graph connected. The other edges join any two nodes.
fn tree(items: usize, random: &mut RandomSource) -> Result<Shape, Invalid> {
    let nodes = items / 3 + 2;
    let mut edges: Vec<_> = (1..nodes).map(|node| (random.below(node), node)).collect();
    while edges.len() < items {
        let end = random.below(nodes);
        edges.push((end, (end + 1 + random.below(nodes - 1)) % nodes));
    }
    Ok(Shape::new(SpanningTree::new(nodes, edges)?, nodes - 1))
}

fn assignment(size: usize) -> Result<Shape, Invalid> {
    let side = size.isqrt();
    let items = side * side;
    let workers = (0..side).map(|at| Row::count(at * side..(at + 1) * side, Sense::Equal, 1.0));
    let jobs = (0..side).map(|at| Row::count((at..items).step_by(side), Sense::Equal, 1.0));
    let program = BinaryProgram::new(items, workers.chain(jobs).collect())?;
    Ok(Shape::new(program.declared_integral(), side))
}

/// Each row is met by any one of up to five items.
fn cover(items: usize, random: &mut RandomSource) -> Result<Shape, Invalid> {
    let row = |_| {
        let count = 3 + random.below(3);
        let mut members: Vec<usize> = (0..count).map(|_| random.below(items)).collect();
        members.sort_unstable();
        members.dedup();
        Row::count(members, Sense::AtLeast, 1.0)
    };
    let rows = (0..items / 2).map(row).collect();
    Ok(Shape::new(BinaryProgram::new(items, rows)?, items.div_ceil(6)))
}
