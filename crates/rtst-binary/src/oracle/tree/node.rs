//! One node: its bounds, the items that they fix, and the item to branch on.

use rtst_core::{Context, Stop, tolerance};

use super::pseudocosts::Pseudocosts;
use super::relaxation::{Bound, Objective, Relaxation};
use crate::oracle::domain::{Domain, System};
use crate::oracle::query::Query;
use crate::oracle::sides::Literal;

/// How much larger than the costs that matter the LP's unit may be.
const BLUR: f64 = 64.0;

/// A node that waits.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    /// The length of its parent's trail, and its parent's bound.
    pub(super) trail: usize,
    pub(super) bound: f64,
    pub(super) literal: Literal,
    /// How far the literal was from being true.
    distance: f64,
}

/// What becomes of a node.
#[derive(Clone, Copy)]
pub(super) enum Node {
    /// It holds no better solution.
    Closed,
    /// Its two children, the more promising last.
    Split([Branch; 2]),
    /// Its free items' costs are too small for the LP to see beside those of items that are now fixed, so it
    /// needs a search at a scale of its own.
    Blurred,
}

pub(super) struct Examiner<'a, 'q> {
    pub(super) system: &'a System,
    pub(super) domain: &'a mut Domain,
    pub(super) relaxation: &'a mut Relaxation,
    pub(super) pseudocosts: &'a mut Pseudocosts,
    pub(super) query: &'a mut Query<'q>,
    pub(super) objective: &'a Objective,
}

impl Examiner<'_, '_> {
    /// Examines the present domain, to which `branch` has led.
    pub(super) fn examine(
        mut self,
        mut branch: Option<Branch>,
        context: &Context,
    ) -> Result<Node, Stop> {
        loop {
            context.check()?;
            if !self.fix_by_costs() {
                return Ok(Node::Closed);
            }
            let Some(dearest) = self.dearest() else {
                // A point that breaks a row closes its node as well.
                self.query.offer(self.domain.taken()).ok();
                return Ok(Node::Closed);
            };
            let scale = self.query.costs[dearest].abs().max(self.query.size());
            if self.objective.unit > BLUR * scale.max(f64::MIN_POSITIVE) {
                return Ok(Node::Blurred);
            }

            let threshold = self.query.threshold();
            let bound = self.relaxation.solve(self.domain, self.objective, threshold, context)?;
            if let Some(branch) = branch.take().filter(|branch| branch.distance > 1e-3) {
                let rise = (bound.value.min(threshold) - branch.bound) / self.objective.unit;
                if rise.is_finite() {
                    self.pseudocosts.record(branch.literal, rise.max(0.0) / branch.distance);
                }
            }
            let length = self.domain.trail.len();
            let gap = threshold - bound.value;
            if bound.value >= threshold || !fix(self.domain, self.system, &bound.reduced, gap) {
                return Ok(Node::Closed);
            }
            let shares = self.relaxation.shares();
            let is_moved = |l: &Literal| l.share(&shares) < 1.0 - tolerance::INTEGRALITY;
            if !self.domain.trail[length..].iter().any(is_moved)
                && let Some(node) = self.split(&bound, &shares)
            {
                return Ok(node);
            }
        }
    }

    /// Branches, or returns `None` if the node needs another look.
    fn split(&mut self, bound: &Bound, shares: &[f64]) -> Option<Node> {
        let items = 0..shares.len();
        let is_fractional = |&item: &usize| {
            self.domain.is_free(item)
                && shares[item].min(1.0 - shares[item]) > tolerance::INTEGRALITY
        };
        let scores =
            items.clone().filter(is_fractional).map(|i| (i, self.pseudocosts.score(i, shares[i])));
        let item = match scores.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((item, _)) if bound.is_solved => item,
            _ => {
                let takes = |&item: &usize| self.domain.values[item].unwrap_or(shares[item] > 0.5);
                let before = self.query.threshold();
                match self.query.offer(items.filter(takes).collect()) {
                    Ok(()) if bound.value >= self.query.threshold() => return Some(Node::Closed),
                    Ok(()) if self.query.threshold() < before => return None,
                    // The LP has missed something. Once the dearest items are fixed, it sees more.
                    Ok(()) => self.dearest()?,
                    Err(row) => {
                        let free = row.terms.iter().filter(|term| self.domain.is_free(term.0));
                        let largest = free.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
                        let Some(&(item, _)) = largest else { return Some(Node::Closed) };
                        item
                    }
                }
            }
        };
        let first = Literal::new(item, shares[item] >= 0.5);
        let (trail, bound) = (self.domain.trail.len(), bound.value);
        let branch = |literal: Literal| Branch {
            trail,
            bound,
            literal,
            distance: 1.0 - literal.share(shares),
        };
        Some(Node::Split([!first, first].map(branch)))
    }

    /// The free item whose cost is largest in size.
    fn dearest(&self) -> Option<usize> {
        let size = |item: &usize| self.query.costs[*item].abs().to_bits();
        (0..self.query.costs.len()).filter(|&item| self.domain.is_free(item)).max_by_key(size)
    }

    /// With no duals at all, the costs are the reduced costs. That bound is weak, but it is right at
    /// any scale, and it rids the LP of prohibitive costs.
    fn fix_by_costs(&mut self) -> bool {
        let (mut bound, mut size) = (0.0, 0.0);
        for (&cost, value) in self.query.costs.iter().zip(&self.domain.values) {
            let least = if value.unwrap_or(cost < 0.0) { cost } else { 0.0 };
            (bound, size) = (bound + least, size + least.abs());
        }
        let gap = self.query.threshold() - bound + 4.0 * f64::EPSILON * size;
        gap > 0.0 && fix(self.domain, self.system, &self.query.costs, gap)
    }
}

/// Fixes each item that was free for a bound and whose reduced cost closes the `gap`. It returns whether
/// the sides can still be met.
fn fix(domain: &mut Domain, system: &System, reduced: &[f64], gap: f64) -> bool {
    let decided = reduced
        .iter()
        .enumerate()
        .filter(|&(item, cost)| cost.abs() >= gap && domain.is_free(item));
    let decided: Vec<Literal> =
        decided.map(|(item, &cost)| Literal::new(item, cost < 0.0)).collect();
    decided.into_iter().all(|literal| domain.assume(system, literal))
}
