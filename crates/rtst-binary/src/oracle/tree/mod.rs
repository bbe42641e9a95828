//! Branch and bound for any 0-1 program, made for many queries on the same rows.
//!
//! It goes depth first, so that one domain serves all nodes and an LP is copied only where it forks. A node is narrowed by propagation
//! and by reduced costs. The root's basis, the cuts, the pseudocosts and the latest solutions carry over to
//! the next query. Where the LP's numbers fail, the search only branches more.

mod cuts;
mod node;
mod pseudocosts;
mod relaxation;

use std::cmp::Reverse;
use std::collections::VecDeque;

use rtst_core::{Context, Stop};

use self::node::{Branch, Node};
use self::pseudocosts::Pseudocosts;
use self::relaxation::{Checkpoint, Objective, Relaxation};
use super::domain::{Domain, System};
use super::query::Query;
use super::sides::Literal;

/// How many earlier solutions are tried as the first incumbent.
const POOL: usize = 64;

/// How many more nodes are spent on a query that has an acceptable answer.
const POLISHING_NODES: u32 = 20;

/// The most rounds of cuts at a root. All rounds get a part of the work, and that of some LPs to start with.
const CUT_ROUNDS: usize = 20;
const CUT_PART: u64 = 8;
const CUT_ADVANCE: u64 = 2000;

/// What one thread's searches have learnt about a program.
pub(super) struct Tree {
    domain: Domain,
    /// A domain that stays at the root, for cuts.
    root: Domain,
    relaxation: Relaxation,
    pseudocosts: Pseudocosts,
    pool: VecDeque<Vec<usize>>,
    cut_work: u64,
}

impl Tree {
    pub(super) fn new(system: &System, root: &Domain) -> Self {
        Self {
            domain: root.clone(),
            root: root.clone(),
            relaxation: Relaxation::new(system),
            pseudocosts: Pseudocosts::new(system.items()),
            pool: VecDeque::new(),
            cut_work: 0,
        }
    }

    /// About how many nanoseconds all searches have taken. It is the same on every run.
    pub(super) fn work(&self) -> u64 {
        self.domain.work + self.root.work + self.relaxation.work()
    }

    /// Settles `query`.
    pub(super) fn solve(
        &mut self,
        system: &System,
        query: &mut Query,
        context: &Context,
    ) -> Result<(), Stop> {
        self.domain.undo(system, self.root.trail.len());
        let fixed = query.fixed.iter().enumerate();
        let mut fixed = fixed.filter_map(|(item, value)| Some(Literal::new(item, (*value)?)));
        if !fixed.all(|literal| self.domain.assume(system, literal)) {
            return Ok(());
        }
        self.pool.iter().for_each(|solution| query.recall(solution));
        if self.pool.is_empty() {
            self.dive(system, query);
        }
        self.relaxation.return_to_root();
        let mut search = Search { tree: self, system, query, context, polished: 0 };
        search.explore(true)?;
        if let Some(best) = &query.best {
            self.pool.retain(|solution| solution != best);
            self.pool.truncate(POOL - 1);
            self.pool.push_front(best.clone());
        }
        Ok(())
    }

    /// Looks for a solution before any LP is solved: each item in turn, the dearest first, gets its
    /// cheaper value if the sides allow that.
    fn dive(&mut self, system: &System, query: &mut Query) {
        let domain = &mut self.domain;
        let mut items: Vec<usize> =
            (0..system.items()).filter(|&item| domain.is_free(item)).collect();
        items.sort_by_key(|&item| Reverse(query.costs[item].abs().to_bits()));
        let start = domain.trail.len();
        let is_complete = items.into_iter().all(|item| {
            let (length, cheaper) =
                (domain.trail.len(), Literal::new(item, query.costs[item] < 0.0));
            domain.assume(system, cheaper) || {
                domain.undo(system, length);
                domain.assume(system, !cheaper)
            }
        });
        if is_complete {
            query.offer(domain.taken()).ok();
        }
        domain.undo(system, start);
    }
}

struct Search<'a, 'q> {
    tree: &'a mut Tree,
    system: &'a System,
    query: &'a mut Query<'q>,
    context: &'a Context,
    polished: u32,
}

impl Search<'_, '_> {
    /// Searches the present domain, and returns `false` if it ends early with an acceptable answer.
    fn explore(&mut self, is_root: bool) -> Result<bool, Stop> {
        let objective = Objective::new(&self.query.costs, &self.tree.domain);
        self.tree.relaxation.set_objective(&objective);
        let mut node = self.examine(&objective, None)?;
        if is_root && matches!(node, Node::Split(_)) {
            node = self.cut(&objective, node)?;
            self.tree.relaxation.leave_root();
        }
        let mut open: Vec<(Branch, Option<Checkpoint>)> = Vec::new();
        loop {
            match node {
                Node::Closed => {}
                Node::Split([later, next]) => {
                    open.push((later, self.tree.relaxation.checkpoint(open.len())));
                    open.push((next, None));
                }
                Node::Blurred if !self.explore(false)? => return Ok(false),
                Node::Blurred => self.tree.relaxation.set_objective(&objective),
            }
            let Some((branch, checkpoint)) = open.pop() else { return Ok(true) };
            self.polished += u32::from(self.query.is_answered());
            if self.polished > POLISHING_NODES {
                return Ok(false);
            }
            self.tree.domain.undo(self.system, branch.trail);
            let is_open = branch.bound < self.query.threshold()
                && self.tree.domain.assume(self.system, branch.literal);
            if let Some(checkpoint) = checkpoint.filter(|_| is_open) {
                self.tree.relaxation.resume(checkpoint);
            }
            node = if is_open { self.examine(&objective, Some(branch))? } else { Node::Closed };
        }
    }

    fn examine(&mut self, objective: &Objective, branch: Option<Branch>) -> Result<Node, Stop> {
        let Tree { domain, relaxation, pseudocosts, .. } = self.tree;
        let (system, query) = (self.system, &mut *self.query);
        node::Examiner { system, domain, relaxation, pseudocosts, query, objective }
            .examine(branch, self.context)
    }

    /// Adds rounds of cuts to the root while they raise its bound.
    fn cut(&mut self, objective: &Objective, mut node: Node) -> Result<Node, Stop> {
        let mut stalls = 0;
        for _ in 0..CUT_ROUNDS {
            let Node::Split([Branch { bound: before, .. }, _]) = node else { break };
            let (start, tree) = (self.tree.work(), &mut *self.tree);
            let allowed = start / CUT_PART + CUT_ADVANCE * tree.relaxation.size;
            if tree.cut_work > allowed || stalls == 3 {
                break;
            }
            let (shares, until) =
                (tree.relaxation.shares(), tree.root.work + 100 * tree.relaxation.size);
            let cuts = cuts::separate(self.system, &mut tree.root, &shares, until);
            tree.root.work += 10 * tree.relaxation.size;
            if cuts.is_empty() {
                stalls = 3;
            } else {
                tree.relaxation.add_cuts(self.system, cuts);
                tree.relaxation.set_objective(objective);
                node = self.examine(objective, None)?;
                let rose =
                    matches!(node, Node::Split([b, _]) if b.bound > before + 1e-4 * objective.unit);
                stalls += u32::from(!rose);
            }
            self.tree.cut_work += self.tree.work() - start;
        }
        Ok(node)
    }
}
