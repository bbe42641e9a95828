//! A spanning tree: a small one like a list of folders with its names, a large one as a disc.

use std::f64::consts::TAU;

use rtst_tree::SpanningTree;

use super::sketch::{ROW, Sketch};
use crate::decide::report::case::Case;

const MOST_NAMED: usize = 60;
const MOST_NODES: usize = 40_000;

const INDENT: f64 = 22.0;
const RADIUS: f64 = 370.0;

/// A node of the rooted tree.
struct Branch {
    node: usize,
    /// The position of its parent in the list of branches, and the edge that leads there.
    parent: Option<(usize, usize)>,
    depth: usize,
}

pub(super) fn sketch(case: &Case, tree: &SpanningTree) -> Sketch {
    let mut neighbours = vec![Vec::new(); tree.nodes()];
    for &edge in case.worst.first_stage.iter().chain(&case.worst.second_stage) {
        let (a, b) = tree.edges()[edge];
        neighbours[a].push((b, edge));
        neighbours[b].push((a, edge));
    }
    if neighbours.is_empty() {
        return Sketch::default();
    }
    let mut branches = hung_from(centre(&neighbours), &neighbours);
    if branches.len() <= MOST_NAMED {
        return indented(case, &branches);
    }
    branches.truncate(MOST_NODES);
    let mut sketch = radial(case, &branches);
    sketch.notes.push("Distance from the middle counts links, not length.".into());
    if tree.nodes() > MOST_NODES {
        sketch.notes.push(format!("{MOST_NODES} of {} nodes are shown.", tree.nodes()));
    }
    sketch
}

/// The nodes in depth-first order from `root`.
fn hung_from(root: usize, neighbours: &[Vec<(usize, usize)>]) -> Vec<Branch> {
    let (mut branches, mut open) =
        (Vec::new(), vec![Branch { node: root, parent: None, depth: 0 }]);
    while let Some(branch) = open.pop() {
        let leads_on = |&&(_, edge): &&(usize, usize)| branch.parent.is_none_or(|up| up.1 != edge);
        for &(node, edge) in neighbours[branch.node].iter().rev().filter(leads_on) {
            open.push(Branch {
                node,
                parent: Some((branches.len(), edge)),
                depth: branch.depth + 1,
            });
        }
        branches.push(branch);
    }
    branches
}

/// The middle of a longest path, from which the tree is least deep.
fn centre(neighbours: &[Vec<(usize, usize)>]) -> usize {
    let deepest = |branches: &[Branch]| (0..branches.len()).max_by_key(|&at| branches[at].depth);
    let any = hung_from(0, neighbours);
    let across = hung_from(any[deepest(&any).unwrap_or(0)].node, neighbours);
    let end = deepest(&across).unwrap_or(0);
    let mut back = std::iter::successors(Some(end), |&at| Some(across[at].parent?.0));
    across[back.nth(across[end].depth / 2).unwrap_or(0)].node
}

fn indented(case: &Case, branches: &[Branch]) -> Sketch {
    let mut sketch = Sketch::default();
    for (row, branch) in branches.iter().enumerate() {
        let (x, y) = (12.0 + branch.depth as f64 * INDENT, 12.0 + row as f64 * ROW);
        if let Some((parent, edge)) = branch.parent {
            let (from_x, from_y) = sketch.nodes[parent];
            sketch
                .links
                .push((case.role(edge), format!("M{from_x} {from_y}Q{from_x} {y} {x} {y}")));
        }
        sketch.nodes.push((x, y));
        sketch.label((x, y), case.node_label(branch.node));
    }
    sketch
}

/// Each subtree gets a wedge in proportion to its nodes, and each depth a ring of like density.
fn radial(case: &Case, branches: &[Branch]) -> Sketch {
    let count = branches.len();
    let (mut sizes, mut within) = (vec![1; count], vec![0.0; count]);
    for (at, branch) in branches.iter().enumerate().rev() {
        within[branch.depth] += 1.0;
        if let Some((parent, _)) = branch.parent {
            sizes[parent] += sizes[at];
        }
    }
    (1..count).for_each(|depth| within[depth] += within[depth - 1]);
    let spot = |at: usize| {
        let angle = TAU * (at as f64 + sizes[at] as f64 / 2.0) / count as f64;
        let radius = RADIUS * ((within[branches[at].depth] - 1.0) / count as f64).sqrt();
        format!("{:.1} {:.1}", RADIUS + radius * angle.cos(), RADIUS + radius * angle.sin())
    };
    let link = |(at, branch): (usize, &Branch)| {
        let (parent, edge) = branch.parent?;
        Some((case.role(edge), format!("M{}L{}", spot(parent), spot(at))))
    };
    let links = branches.iter().enumerate().filter_map(link).collect();
    Sketch { links, size: (2.0 * RADIUS, 2.0 * RADIUS), ..Sketch::default() }
}
