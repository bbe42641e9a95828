//! Theorem 4: each of the four basic problems can be made to need every item.

use std::sync::Arc;

use rtst_core::{Instance, Invalid, Problem};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;

use crate::Reduction;
use crate::every_item::{self, keeping_items};

/// A problem that Theorem 4 shows to be hard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Select all the items.
    Selection,
    /// Each item is a group of its own.
    Representatives,
    /// The items are the edges of a chain, which is its own only spanning tree.
    SpanningTree,
    /// The items are the arcs of a chain from the source to the target.
    ShortestPath,
}

/// Theorem 4: an instance that needs every item, under any set, as a `target` problem. O(n).
///
/// Items, prices and the optimum stay the same, and a first stage maps back to itself.
pub fn to_problem(source: &Instance, target: Target) -> Result<Reduction, Invalid> {
    every_item::check(source)?;
    let items = source.items();
    let chain = || (0..items).map(|item| (item, item + 1)).collect();
    let problem: Arc<dyn Problem> = match target {
        Target::Selection => Arc::new(Selection::new(items, items)?),
        Target::Representatives => {
            Arc::new(Representatives::new(items, (0..items).map(|item| vec![item]).collect())?)
        }
        Target::SpanningTree => Arc::new(SpanningTree::new(items + 1, chain())?),
        Target::ShortestPath => Arc::new(ShortestPath::new(items + 1, chain(), 0, items)?),
    };
    Ok(keeping_items("Theorem 4", source, source.clone().with_problem(problem)?, 1.0))
}
