//! Filling the room that rounding down has left under the limits.
//!
//! Where a solution is one item of each group, a group's options are its bids and to wait. Each gets a cost
//! from the node's duals, and groups are moved to cheaper options while the limits allow: alone, or with a
//! second group that makes room (the shift and ejection moves of Yagiura, Ibaraki and Glover, "An ejection
//! chain approach for the generalized assignment problem", 2004).

use rtst_core::tolerance;

use crate::bounds::bound::Relaxed;
use crate::choice::Choice;
use crate::presolve::{Presolved, groups};

/// How many moves are tried for each limit.
const CANDIDATES: usize = 12;

/// The most steps of one pass, which weighs each pair of moves against each limit.
const MOST_STEPS: usize = 40_000_000;

const PASSES: usize = 6;

struct Assignment<'a> {
    presolved: &'a Presolved<'a>,
    /// What each item costs now beyond its group's waiting, its group, and its weights in the limits.
    costs: Vec<f64>,
    group_of: Vec<usize>,
    weights: Vec<Vec<(usize, f64)>>,
    /// Each group's item now, and each limit's sum.
    bought: Vec<Option<usize>>,
    used: Vec<f64>,
}

/// A group, and the item that it is to buy now.
type Move = (usize, Option<usize>);

impl Assignment<'_> {
    /// Makes a move. It returns the move that undoes it, and what it adds to the cost.
    fn apply(&mut self, (group, item): Move) -> (Move, f64) {
        let (before, mut change) = (std::mem::replace(&mut self.bought[group], item), 0.0);
        for (item, sign) in
            before.map(|item| (item, -1.0)).into_iter().chain(item.map(|item| (item, 1.0)))
        {
            self.weights[item]
                .iter()
                .for_each(|&(limit, weight)| self.used[limit] += sign * weight);
            change += sign * self.costs[item];
        }
        ((group, before), change)
    }

    /// By how much the limits are broken in all.
    fn excess(&self) -> f64 {
        let beyond = |(limit, used): (&rtst_core::Row, &f64)| {
            (limit.range().0 - used).max(used - limit.range().1).max(0.0)
        };
        self.presolved.limits.iter().zip(&self.used).map(beyond).sum()
    }

    fn cost(&self, item: Option<usize>) -> f64 {
        item.map_or(0.0, |item| self.costs[item])
    }

    /// Makes `first` if it brings the limits nearer or saves cost, alone or with the best of `seconds`.
    fn improve(&mut self, first: Move, seconds: &[Move]) -> bool {
        let before = self.excess();
        let (undo, change) = self.apply(first);
        let excess = self.excess();
        let is_allowed = |excess: f64| excess <= before + tolerance::ROUNDING;
        if excess < before - tolerance::FEASIBILITY || change < 0.0 && is_allowed(excess) {
            return true;
        }
        let mut best = (-tolerance::FEASIBILITY * self.presolved.unit, None);
        let is_over = |this: &Self, &(limit, _): &(usize, f64)| {
            this.used[limit] > this.presolved.limits[limit].range().1
        };
        for &second in seconds.iter().filter(|second| change < 0.0 && second.0 != first.0) {
            let leaving = self.bought[second.0];
            let total = change + self.cost(second.1) - self.cost(leaving);
            if total < best.0
                && leaving.is_some_and(|item| self.weights[item].iter().any(|w| is_over(self, w)))
            {
                let (back, _) = self.apply(second);
                best = if is_allowed(self.excess()) { (total, Some(second)) } else { best };
                self.apply(back);
            }
        }
        self.apply(best.1.unwrap_or(undo));
        best.1.is_some()
    }
}

/// `first_stage` after those moves, if the problem is one item of each group and the bound has given costs.
pub(super) fn fill(
    presolved: &Presolved,
    relaxed: &Relaxed,
    first_stage: &[usize],
) -> Option<Vec<usize>> {
    let (reduced, groups) =
        (&relaxed.reduced, groups(presolved.problem()).filter(|_| !relaxed.waiting.is_empty())?);
    let items = presolved.len();
    let mut assignment = Assignment {
        presolved,
        costs: presolved.quotes.clone(),
        group_of: vec![0; items],
        weights: vec![Vec::new(); items],
        bought: vec![None; groups.len()],
        used: vec![0.0; presolved.limits.len()],
    };
    let mut moves: Vec<(f64, Move)> = Vec::new();
    for (group, members) in groups.iter().enumerate() {
        let waiting =
            members.iter().map(|&item| relaxed.waiting[item]).fold(f64::INFINITY, f64::min);
        members.iter().for_each(|&item| assignment.group_of[item] = group);
        if members.iter().all(|&item| presolved.choices[item] != Choice::Now) {
            let free = members.iter().filter(|&&item| presolved.choices[item] == Choice::Free);
            moves.extend(free.map(|&item| (reduced.items[item][1], (group, Some(item)))));
            let least = members.iter().map(|&item| reduced.items[item][0]).fold(0.0, f64::max);
            moves.extend(waiting.is_finite().then_some((least, (group, None))));
        }
        members
            .iter()
            .filter(|_| waiting.is_finite())
            .for_each(|&item| assignment.costs[item] -= waiting);
    }
    for (at, limit) in presolved.limits.iter().enumerate() {
        limit.terms.iter().for_each(|&(item, weight)| assignment.weights[item].push((at, weight)));
    }
    first_stage
        .iter()
        .for_each(|&item| _ = assignment.apply((assignment.group_of[item], Some(item))));
    // The moves of least reduced cost, and not those that are made already.
    moves.retain(|&(_, (group, item))| assignment.bought[group] != item);
    moves.sort_by(|a, b| a.0.total_cmp(&b.0));
    let limits = presolved.limits.len();
    let count = (CANDIDATES * (10 + limits)).min((MOST_STEPS / limits.max(1)).isqrt());
    let mut moves: Vec<Move> = moves.into_iter().take(count).map(|m| m.1).collect();
    let back: Vec<Move> = moves
        .iter()
        .flat_map(|&(group, _)| [(group, assignment.bought[group]), (group, None)])
        .collect();
    moves.extend(back.into_iter().filter(|&(group, item)| {
        item.is_some() || groups[group].iter().any(|&i| presolved.can_wait(i))
    }));
    let mut seen = rustc_hash::FxHashSet::default();
    moves.retain(|&candidate| seen.insert(candidate));
    for _ in 0..PASSES {
        presolved.job.meter.work.add((3 * moves.len() * moves.len()) as u64);
        if moves.iter().filter(|&&first| assignment.improve(first, &moves)).count() == 0 {
            break;
        }
    }
    let mut filled: Vec<usize> = assignment.bought.into_iter().flatten().collect();
    filled.sort_unstable();
    Some(filled)
}
