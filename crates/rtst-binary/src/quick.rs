//! A plain branch and bound for the easy programs that a search solves by the thousand.
//!
//! Starting a MIP solver takes a millisecond or more, and CBC solves one model at a time. This goes
//! depth first over warm-started LPs, fixes items by the rows' slack and by reduced cost, and gives up
//! after about as much work as the solver would need.

use rtst_core::model::Column;
use rtst_core::{Context, Row, Stop, cost_of, tolerance};
use rtst_search::simplex::{Ending, Lp, Place, Simplex};

use crate::sides::{Side, largest, sides};

/// The work after which the search gives up, in LPs times their items and coefficients.
const MOST_WORK: usize = 10_000_000;

/// Coefficients further apart than this are left to the solver.
const WIDEST_SPREAD: f64 = 1e5;

/// How far a row, whose largest coefficient is 1, may be broken before anything is concluded.
const SLACK: f64 = 1e-7;

/// The share from which taking an item is tried before leaving it.
const TAKE_FIRST_FROM: f64 = 0.3;

/// The program as sides, each with a largest coefficient of 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Quick {
    sides: Vec<Side>,
    /// The sides in which each item stands.
    sides_of: Vec<Vec<usize>>,
    most_nodes: usize,
}

impl Quick {
    /// Prepares the search, if the program is small and its numbers are tame.
    pub(crate) fn new(items: usize, rows: &[Row]) -> Option<Self> {
        let size = items + rows.iter().map(|row| row.terms.len() + 1).sum::<usize>();
        let most_nodes = Some(MOST_WORK / size.max(1)).filter(|&nodes| nodes >= 20)?;
        let mut quick = Self { sides: Vec::new(), sides_of: vec![Vec::new(); items], most_nodes };
        for row in rows.iter().map(Row::merged) {
            let least_size = largest(&row.terms) / WIDEST_SPREAD;
            for side in sides(&row) {
                // This also catches a row that only a rounding error keeps from always holding.
                if side.terms.iter().any(|(_, a)| a.abs() < least_size) {
                    return None;
                }
                quick.add(side);
            }
        }
        Some(quick)
    }

    fn add(&mut self, Side { mut terms, least }: Side) {
        let largest = largest(&terms).max(f64::MIN_POSITIVE);
        for (item, coefficient) in &mut terms {
            *coefficient /= largest;
            self.sides_of[*item].push(self.sides.len());
        }
        self.sides.push(Side { terms, least: least / largest });
    }

    /// A search over the 0-1 points within `columns`.
    pub(crate) fn search(&self, columns: &[Column]) -> Search<'_> {
        let unit = columns.iter().fold(f64::MIN_POSITIVE, |most, column| most.max(column.cost));
        let costs: Vec<f64> = columns.iter().map(|column| column.cost / unit).collect();
        let history = History(vec![[(0.0, 0.0); 2]; costs.len()]);
        let open = Vec::from_iter(self.root(columns, &costs));
        Search { quick: self, costs, history, open, best: None, cutoff: f64::INFINITY }
    }

    /// The whole program, unless its rows rule it out at a glance.
    fn root(&self, columns: &[Column], costs: &[f64]) -> Option<Node> {
        let mut lp = Lp::default();
        for (column, &cost) in columns.iter().zip(costs) {
            lp.column(cost, column.lower, column.upper, Place::Lower);
        }
        for Side { terms, least } in &self.sides {
            // A side with no terms was kept because zero does not meet it.
            terms.first()?;
            lp.row(terms.iter().copied(), (*least, f64::INFINITY), Place::Basic);
        }
        let fixed = columns.iter().map(|c| (c.lower == c.upper).then_some(c.lower > 0.0)).collect();
        let mut node = Node { simplex: Simplex::new(lp), fixed, bound: 0.0, step: None };
        self.propagate(&mut node, (0..self.sides.len()).collect()).then_some(node)
    }

    /// Takes or leaves `item`, with all that follows. It returns whether the rows can still be met.
    fn fix(&self, node: &mut Node, item: usize, is_taken: bool) -> bool {
        if let Some(earlier) = node.fixed[item] {
            return earlier == is_taken;
        }
        node.set(item, is_taken);
        self.propagate(node, self.sides_of[item].clone())
    }

    fn propagate(&self, node: &mut Node, mut pending: Vec<usize>) -> bool {
        while let Some(side) = pending.pop() {
            let Side { terms, least } = &self.sides[side];
            let helps = |&&(item, a): &&(usize, f64)| node.fixed[item].unwrap_or(a > 0.0);
            let room = terms.iter().filter(helps).map(|(_, a)| a).sum::<f64>() - least + SLACK;
            if room < 0.0 {
                return false;
            }
            for &(item, a) in terms.iter().filter(|_| room < 1.0) {
                if a.abs() > room && node.fixed[item].is_none() {
                    node.set(item, a > 0.0);
                    pending.extend(self.sides_of[item].iter().filter(|&&other| other != side));
                }
            }
        }
        true
    }
}

/// A depth-first search.
pub(crate) struct Search<'a> {
    quick: &'a Quick,
    costs: Vec<f64>,
    history: History,
    open: Vec<Node>,
    /// The cheapest solution so far.
    pub(crate) best: Option<Vec<usize>>,
    cutoff: f64,
}

impl Search<'_> {
    /// Returns whether no solution is cheaper than `best`. It gives up when the work is spent, and on a
    /// whole point that its LP misjudges or `is_solution` refuses.
    pub(crate) fn run(
        &mut self,
        is_solution: impl Fn(&[usize]) -> bool,
        context: &Context,
    ) -> Result<bool, Stop> {
        for _ in 0..self.quick.most_nodes {
            let Some(mut node) = self.open.pop() else { return Ok(true) };
            context.check()?;
            let Some(reduced) = self.bound(&mut node, context)? else { continue };
            if let Some(item) = self.history.best_item(&node) {
                self.branch(node, item, &reduced);
                continue;
            }
            let point: Vec<usize> =
                (0..self.costs.len()).filter(|&item| node.simplex.value(item) > 0.5).collect();
            let value = cost_of(&point, &self.costs) - tolerance::ROUNDING;
            let rounding = tolerance::ROUNDING * self.costs.len() as f64;
            if !is_solution(&point) || value > node.bound + rounding {
                return Ok(false);
            }
            if value < self.cutoff {
                (self.best, self.cutoff) = (Some(point), value);
            }
        }
        Ok(false)
    }

    /// Solves the node's LP, and returns the reduced costs unless the node is done with.
    fn bound(&mut self, node: &mut Node, context: &Context) -> Result<Option<Vec<f64>>, Stop> {
        if node.bound >= self.cutoff {
            return Ok(None);
        }
        node.simplex.refresh();
        if node.simplex.solve(self.cutoff, usize::MAX, context)? == Ending::Infeasible {
            return Ok(None);
        }
        let (bound, reduced) = node.simplex.safe_bound();
        self.history.record(node, bound);
        node.bound = bound;
        Ok((bound < self.cutoff).then_some(reduced))
    }

    fn branch(&mut self, mut node: Node, item: usize, reduced: &[f64]) {
        let share = node.simplex.value(item);
        let is_decided =
            |&i: &usize| node.fixed[i].is_none() && node.bound + reduced[i].abs() >= self.cutoff;
        let decided: Vec<usize> = (0..reduced.len()).filter(is_decided).collect();
        if !decided.into_iter().all(|i| self.quick.fix(&mut node, i, reduced[i] < 0.0)) {
            return;
        }
        let takes_first = share >= TAKE_FIRST_FROM;
        for (mut child, is_taken) in [(node.clone(), !takes_first), (node, takes_first)] {
            child.step = Some((item, is_taken, (f64::from(is_taken) - share).abs()));
            if self.quick.fix(&mut child, item, is_taken) {
                self.open.push(child);
            }
        }
    }
}

#[derive(Clone)]
struct Node {
    simplex: Simplex,
    fixed: Vec<Option<bool>>,
    /// The bound of its parent, until its own LP is solved.
    bound: f64,
    /// The item that its parent branched on, which way, and how far that moved its share.
    step: Option<(usize, bool, f64)>,
}

impl Node {
    fn set(&mut self, item: usize, is_taken: bool) {
        self.fixed[item] = Some(is_taken);
        self.simplex.fix(item, f64::from(is_taken));
    }
}

/// For leaving and for taking each item: how much that has raised bounds, and over what distance.
struct History(Vec<[(f64, f64); 2]>);

impl History {
    fn record(&mut self, node: &Node, bound: f64) {
        if let Some((item, is_taken, distance)) = node.step {
            let (rise, moved) = &mut self.0[item][usize::from(is_taken)];
            (*rise, *moved) = (*rise + (bound - node.bound).max(0.0), *moved + distance);
        }
    }

    /// The item in parts that promises to raise both children's bounds most.
    fn best_item(&self, node: &Node) -> Option<usize> {
        let score = |item: usize| {
            let share = node.simplex.value(item);
            let rate =
                |(rise, moved): (f64, f64)| if moved > 0.0 { rise / moved + 1e-3 } else { 1.0 };
            let is_torn =
                node.fixed[item].is_none() && share.min(1.0 - share) > tolerance::FEASIBILITY;
            let [leave, take] = self.0[item].map(rate);
            is_torn.then_some((item, leave * share * take * (1.0 - share)))
        };
        (0..self.0.len()).filter_map(score).max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
    }
}
