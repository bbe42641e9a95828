//! What happens at a node: bound, look for plans, fix by reduced cost, branch.

use rtst_core::{Halt, tolerance};

use super::branching::Brancher;
use super::explore::{Expand, Expansion};
use super::node::Node;
use crate::choice::Choice;
use crate::heuristics::Heuristics;

pub(crate) struct Expander<'a> {
    pub(super) brancher: Brancher<'a>,
    pub(super) heuristics: Heuristics,
}

impl Expander<'_> {
    /// A bound on the plans that presolve has dropped.
    pub(super) fn dropped_from(&self) -> f64 {
        let Brancher { job, bound, .. } = &self.brancher;
        let ceiling = bound.presolved().map_or(f64::INFINITY, |presolved| presolved.ceiling);
        ceiling + tolerance::VALUE * job.incumbent.magnitude(ceiling)
    }
}

impl Expand for Expander<'_> {
    type Node = Node;

    fn expand(&self, node: Node, bound: f64) -> Result<Expansion<Node>, Halt> {
        let (mut decisions, start, origin) = node.open();
        let mut relaxed = self.brancher.solve(&decisions, start, origin)?;
        relaxed.bound = relaxed.bound.max(bound);
        if relaxed.bound < self.cutoff() {
            self.heuristics.look(&*self.brancher.bound, &decisions, &relaxed)?;
        }
        if relaxed.bound >= self.cutoff() {
            return Ok(Expansion::pruned(relaxed.bound));
        }
        let was_open = decisions.choices.contains(&Choice::Free);
        let ruled_out = relaxed.reduced.fix(&mut decisions, self.cutoff());
        // Fixing can leave nothing to split, and yet the bound is that of the wider node.
        let was_fixed = ruled_out.is_finite()
            && relaxed.shares.iter().any(|share| share.is_fractional())
            || was_open && !decisions.choices.contains(&Choice::Free);
        let expansion = self.brancher.branch(decisions, relaxed, was_fixed)?;
        Ok(Expansion { pruned: expansion.pruned.min(ruled_out), ..expansion })
    }

    fn cutoff(&self) -> f64 {
        self.brancher.job.incumbent.cutoff()
    }

    fn park(&self, node: &mut Node, is_crowded: bool) -> usize {
        node.start.park();
        if is_crowded {
            node.pack();
        }
        node.bytes()
    }

    fn report(&self, bound: f64) {
        self.brancher.job.raise(bound.min(self.dropped_from()));
    }
}
