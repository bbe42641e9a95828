//! Programs whose rows are choices within small blocks, tied by a few knapsacks.
//!
//! Such a program is a multiple-choice knapsack problem: min Σ cost, over one choice from each block, with
//! Σ weights ≤ capacities. Its LP settles nearly every block. A dynamic program starts from the LP's choices
//! and changes one block after another, those nearest to a tie first. It keeps the undominated states whose
//! Lagrangian bound beats the best solution, and ends when none is left. For one knapsack this is Pisinger's
//! expanding core ("A minimal algorithm for the multiple-choice knapsack problem", 1995).
//!
//! With many knapsacks few states dominate others, and their number can explode. It then gives up.

mod blocks;
mod core;
mod dual;
mod menu;
mod states;

use rtst_core::{Context, Stop};

pub(super) use self::blocks::Blocks;
use self::blocks::MOST_KNAPSACKS;
use self::core::Core;
use self::menu::{Menu, dot, is_within, minus};
use self::states::States;
use super::query::Query;

/// What rounding can do to a state's bound, against the size of its terms.
const NOISE: f64 = 1e-13;

/// The work of looking at a state, for each knapsack, and the most states that memory should hold.
const WORK_OF_A_VISIT: u64 = 3;
const MOST_VISITS: u64 = 1 << 25;

/// The visits of the first search, the part of the gap that the next one covers, and how that part grows.
const FIRST_VISITS: u64 = 400;
const FIRST_PART: f64 = 1.0 / 192.0;
const GROWTH: f64 = 1.5;

/// How the dynamic program ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The query has its answer.
    Settled,
    /// The numbers of this query need the care of the branch and bound.
    Doubtful,
    /// The states were too many.
    Overrun,
}

impl Blocks {
    /// Works on `query` for about `budget` nanoseconds at most.
    pub(super) fn solve(
        &self,
        query: &mut Query,
        budget: u64,
        context: &Context,
    ) -> Result<Verdict, Stop> {
        match self.capacities.len() {
            0 | 1 => self.solve_with::<1>(query, budget, context),
            2 => self.solve_with::<2>(query, budget, context),
            3 | 4 => self.solve_with::<4>(query, budget, context),
            5..=8 => self.solve_with::<8>(query, budget, context),
            _ => self.solve_with::<MOST_KNAPSACKS>(query, budget, context),
        }
    }

    fn solve_with<const K: usize>(
        &self,
        query: &mut Query,
        budget: u64,
        context: &Context,
    ) -> Result<Verdict, Stop> {
        let Some(menu) = Menu::<K>::new(self, query) else { return Ok(Verdict::Settled) };
        let Some((duals, mut chosen)) = dual::solve(&menu, query.least_cost()) else {
            return Ok(if is_overfull(&menu) { Verdict::Settled } else { Verdict::Doubtful });
        };
        core::mend(&menu, duals, &mut chosen);
        let costs = chosen.iter().map(|&entry| menu.entries[entry].cost);
        let (room, cost) = (menu.room(&chosen), menu.settled_cost + costs.clone().sum::<f64>());
        let size = menu.settled_cost.abs() + costs.map(f64::abs).sum::<f64>();
        let noise = NOISE * (size + dot(duals, menu.capacities) + dot(duals, room.map(f64::abs)));
        if !noise.is_finite() {
            return Ok(Verdict::Doubtful);
        }

        let mut states = States::new(duals, room, cost);
        let threshold = |best_cost: f64| query.threshold_at(best_cost, noise);
        let core = core::find(&menu, duals, &chosen, threshold(states.best_cost) - states.bound());
        // With one or two knapsacks many states coincide, which a tree cannot profit from.
        let most = if K <= 2 { MOST_VISITS } else { budget / (WORK_OF_A_VISIT * K as u64) };
        let ending = widen(&mut states, &core, query, threshold, most.min(MOST_VISITS), context);

        query.work += states.visits * WORK_OF_A_VISIT * K as u64;

        let mut is_sound = true;
        if states.best_cost.is_finite() {
            let changes = states.best_changes().map(|number| core.changes[number]);
            changes.for_each(|change| chosen[change.block] = change.entry);
            let choices = chosen.iter().map(|&entry| menu.entries[entry].choice);
            is_sound = query.offer(self.items_of(choices.chain(menu.settled))).is_ok();
        }
        is_sound &= 2.0 * noise <= query.tolerance();
        Ok(match ending? {
            _ if query.is_answered() => Verdict::Settled,
            true if is_sound => Verdict::Settled,
            true => Verdict::Doubtful,
            false => Verdict::Overrun,
        })
    }

    fn items_of(&self, choices: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut is_taken = vec![false; self.block_of.len()];
        choices.flat_map(|choice| &self.choices[choice].items).for_each(|&i| is_taken[i] = true);
        let mut items = Vec::with_capacity(is_taken.len());
        items.extend((0..is_taken.len()).filter(|&item| is_taken[item]));
        items
    }
}

/// Searches until the gap is closed, or else returns `false`.
///
/// The states grow fast with the gap, and the best solution tends to lie much nearer to the bound than the
/// first ones do. So after a short search for those, it looks only near the bound, and then ever further.
fn widen<const K: usize>(
    states: &mut States<K>,
    core: &Core<K>,
    query: &Query,
    threshold: impl Fn(f64) -> f64,
    most: u64,
    context: &Context,
) -> Result<bool, Stop> {
    if states.search(core, &threshold, FIRST_VISITS, context)? {
        return Ok(true);
    }
    let mut reach = FIRST_PART * (threshold(states.best_cost) - states.bound());
    while !query.would_accept(states.best_cost) {
        let trial = if reach > 0.0 { states.bound() + reach } else { f64::INFINITY };
        if !states.search(core, |cost| threshold(cost).min(trial), most, context)? {
            return Ok(false);
        } else if threshold(states.best_cost) <= trial {
            return Ok(true);
        }
        reach *= GROWTH;
    }
    Ok(false)
}

/// Whether some knapsack cannot hold even the lightest entry of each block.
fn is_overfull<const K: usize>(menu: &Menu<K>) -> bool {
    let room = menu.blocks.iter().fold(menu.capacities, |room, block| {
        let weights = |k: usize| menu.entries[block.clone()].iter().map(move |e| e.weights[k]);
        minus(room, std::array::from_fn(|k| weights(k).fold(f64::MAX, f64::min)))
    });
    !is_within([0.0; K], room)
}
