//! What happens at a node: bound, look for plans, fix by reduced cost, branch.

use rtst_core::Halt;

use super::branching::Brancher;
use super::explore::{Expand, Expansion};
use super::node::Node;
use crate::heuristics::Heuristics;

pub(crate) struct Expander<'a> {
    pub(super) brancher: Brancher<'a>,
    pub(super) heuristics: Heuristics,
}

impl Expand for Expander<'_> {
    type Node = Node;

    fn expand(
        &self,
        Node { mut decisions, start, origin }: Node,
        bound: f64,
    ) -> Result<Expansion<Node>, Halt> {
        let mut relaxed = self.brancher.solve(&decisions, start, origin)?;
        relaxed.bound = relaxed.bound.max(bound);
        if relaxed.bound < self.cutoff() {
            self.heuristics.look(&*self.brancher.bound, &decisions, &relaxed)?;
        }
        if relaxed.bound >= self.cutoff() {
            return Ok(Expansion::pruned(relaxed.bound));
        }
        let ruled_out = relaxed.reduced.fix(&mut decisions, self.cutoff());
        let was_fixed =
            ruled_out.is_finite() && relaxed.shares.iter().any(|share| share.is_fractional());
        let expansion = self.brancher.branch(decisions, relaxed, was_fixed)?;
        Ok(Expansion { pruned: expansion.pruned.min(ruled_out), ..expansion })
    }

    fn cutoff(&self) -> f64 {
        self.brancher.job.incumbent.cutoff()
    }

    fn park(&self, node: &mut Node) -> usize {
        node.start.park();
        node.decisions.bytes() + node.start.bytes() + 256
    }

    fn report(&self, bound: f64) {
        self.brancher.job.raise(bound);
    }
}
