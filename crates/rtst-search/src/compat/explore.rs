//! The released interface to the branch and bound, over the engine's own.

use rtst_core::{Context, Halt};

use super::incumbent::Incumbent;
use crate::meter::Counter;
use crate::tree::explore::{Expand, Expansion, Explorer};

/// The part of a branch and bound that knows the problem.
#[doc(hidden)]
#[deprecated(note = "call `rtst_search::solve`")]
pub trait Branching: Sync {
    /// A part of the search space.
    type Node: Send + 'static;
    /// What the incumbent holds.
    type Plan: Send;

    /// Bounds `node`, whose parent gave it `bound`, and offers the plans that it finds. It returns
    /// the parts to search on, with their bounds, and tells the incumbent of all that it discards.
    fn expand(
        &self,
        node: Self::Node,
        bound: f64,
        incumbent: &Incumbent<Self::Plan>,
    ) -> Result<Vec<(f64, Self::Node)>, Halt>;

    /// About how many bytes a waiting node holds.
    fn weight(&self, node: &Self::Node) -> usize;
}

/// Searches from `root`, whose bound is `bound`. It returns the proven bound on the optimum, and why
/// it ended early if it did. On one thread it takes the same steps on every run.
#[doc(hidden)]
#[deprecated(note = "call `rtst_search::solve`")]
pub fn explore<B: Branching>(
    branching: &B,
    (bound, root): (f64, B::Node),
    incumbent: &Incumbent<B::Plan>,
    context: &Context,
) -> (f64, Option<Halt>) {
    let explorer =
        Explorer::new(Adapter { branching, incumbent, context, steps: Counter::default() });
    explorer.raise_root(bound);
    explorer.plant(root);
    let halt = explorer.explore(context, context.threads(), || true).err();
    (incumbent.lower_bound(explorer.bound()), halt)
}

struct Adapter<'a, B: Branching> {
    branching: &'a B,
    incumbent: &'a Incumbent<B::Plan>,
    context: &'a Context,
    steps: Counter,
}

impl<B: Branching> Expand for Adapter<'_, B> {
    type Node = B::Node;

    fn expand(&self, node: B::Node, bound: f64) -> Result<Expansion<B::Node>, Halt> {
        let children = self.branching.expand(node, bound, self.incumbent)?;
        Ok(Expansion { children, plunges: false, pruned: f64::INFINITY })
    }

    fn cutoff(&self) -> f64 {
        self.incumbent.cutoff()
    }

    fn park(&self, node: &mut B::Node, _: bool) -> usize {
        self.branching.weight(node)
    }

    fn report(&self, bound: f64) {
        self.context.report(
            self.incumbent.summary(),
            self.incumbent.lower_bound(bound),
            self.steps.add(1),
        );
    }
}
