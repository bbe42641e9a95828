//! A plain branch and bound for the easy programs that a search solves by the thousand.
//!
//! Starting a MIP solver takes a millisecond or more, and CBC solves one model at a time. This goes
//! depth first over warm-started LPs, fixes items by the rows' slack and by reduced cost, and gives up
//! after about as much work as the solver would need.

use rtst_core::model::Column;
use rtst_core::{Context, Row, Stop, cost_of, tolerance};
use rtst_search::simplex::{Ending, Lp, Place, Simplex};

use crate::oracle::{largest, tightened};

/// The work after which the search gives up, in LPs times their items and coefficients.
const MOST_WORK: usize = 10_000_000;

/// Coefficients further apart than this are left to the solver.
const WIDEST_SPREAD: f64 = 1e5;

/// How far a row, whose largest coefficient is 1, may be broken before anything is concluded.
const SLACK: f64 = 1e-7;

/// Terms, and the least that they must add up to.
pub(crate) type Side = (Vec<(usize, f64)>, f64);

/// The program as sides, each with a largest coefficient of 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Quick {
    sides: Vec<Side>,
    /// The sides in which each item stands.
    sides_of: Vec<Vec<usize>>,
    most_nodes: usize,
}

/// What [`Quick::solve`] found out.
pub(crate) enum Finding {
    /// The cheapest point that meets the rows, if any does.
    Settled(Option<Vec<usize>>),
    GaveUp,
}

impl Quick {
    /// Prepares the search, if the program is small and its numbers are tame.
    pub(crate) fn new(items: usize, rows: &[Row]) -> Option<Self> {
        let size = items + rows.iter().map(|row| row.terms.len() + 1).sum::<usize>();
        let most_nodes = Some(MOST_WORK / size.max(1)).filter(|&nodes| nodes >= 20)?;
        let mut quick = Self { sides: Vec::new(), sides_of: vec![Vec::new(); items], most_nodes };
        for row in rows.iter().map(Row::merged) {
            let (lower, upper) = row.range();
            let least_size = largest(&row.terms) / WIDEST_SPREAD;
            for side in [tightened(&row.terms, 1.0, lower), tightened(&row.terms, -1.0, -upper)] {
                // This also catches a row that only a rounding error keeps from always holding.
                if side.iter().flat_map(|side| &side.0).any(|(_, a)| a.abs() < least_size) {
                    return None;
                }
                side.into_iter().for_each(|side| quick.add(side));
            }
        }
        Some(quick)
    }

    fn add(&mut self, (mut terms, least): Side) {
        let largest = largest(&terms).max(f64::MIN_POSITIVE);
        for (item, coefficient) in &mut terms {
            *coefficient /= largest;
            self.sides_of[*item].push(self.sides.len());
        }
        self.sides.push((terms, least / largest));
    }

    /// Minimizes over the points within `columns` that meet the rows and that `is_solution` accepts.
    pub(crate) fn solve(
        &self,
        columns: &[Column],
        is_solution: impl Fn(&[usize]) -> bool,
        context: &Context,
    ) -> Result<Finding, Stop> {
        let unit = columns.iter().fold(f64::MIN_POSITIVE, |most, column| most.max(column.cost));
        let costs: Vec<f64> = columns.iter().map(|column| column.cost / unit).collect();
        let (mut best, mut cutoff) = (None, f64::INFINITY);
        let mut history = History(vec![[(0.0, 0.0); 2]; costs.len()]);
        let mut open = Vec::from_iter(self.root(columns, &costs));
        for _ in 0..self.most_nodes {
            let Some(mut node) = open.pop() else { return Ok(Finding::Settled(best)) };
            context.check()?;
            if node.bound >= cutoff {
                continue;
            }
            node.simplex.refresh();
            let ending = node.simplex.solve(cutoff, usize::MAX, context)?;
            if ending == Ending::Infeasible {
                continue;
            }
            let (bound, reduced) = node.simplex.safe_bound();
            history.record(&node, bound);
            if bound >= cutoff {
                continue;
            }
            let Some(item) = history.best_item(&node) else {
                let point: Vec<usize> =
                    (0..costs.len()).filter(|&item| node.simplex.value(item) > 0.5).collect();
                let value = cost_of(&point, &costs) - tolerance::ROUNDING;
                if !is_solution(&point) || value > bound + tolerance::ROUNDING * costs.len() as f64
                {
                    return Ok(Finding::GaveUp);
                }
                if value < cutoff {
                    (best, cutoff) = (Some(point), value);
                }
                continue;
            };
            let share = node.simplex.value(item);
            let forced = (0..costs.len()).filter(|&i| bound + reduced[i].abs() >= cutoff);
            let forced: Vec<_> = forced.filter(|&i| node.fixed[i].is_none()).collect();
            if forced.into_iter().all(|i| self.fix(&mut node, i, reduced[i] < 0.0)) {
                node.bound = bound;
                for (mut child, is_taken) in [(node.clone(), share < 0.3), (node, share >= 0.3)] {
                    child.step = Some((item, is_taken, (f64::from(is_taken) - share).abs()));
                    if self.fix(&mut child, item, is_taken) {
                        open.push(child);
                    }
                }
            }
        }
        Ok(Finding::GaveUp)
    }

    /// The whole program, unless its rows rule it out at a glance.
    fn root(&self, columns: &[Column], costs: &[f64]) -> Option<Node> {
        let mut lp = Lp::default();
        for (column, &cost) in columns.iter().zip(costs) {
            lp.column(cost, column.lower, column.upper, Place::Lower);
        }
        for (terms, least) in &self.sides {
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
            let (terms, least) = &self.sides[side];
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

#[derive(Clone)]
struct Node {
    simplex: Simplex,
    fixed: Vec<Option<bool>>,
    /// The bound of its parent.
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
