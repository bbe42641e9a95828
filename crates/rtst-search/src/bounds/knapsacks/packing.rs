//! The 0-1 knapsack problem, with weights that need not be whole.
//!
//! The greedy packing is wrong only in items whose profit per weight is near that of the first one that does
//! not fit. A dynamic program changes those in turn, from that one outwards, and keeps the undominated
//! packings that may yet beat the best (Pisinger, "A minimal algorithm for the 0-1 knapsack problem", 1997).

/// After this many states the program ends, with the bound that it has.
const MOST_STATES: usize = 50_000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) item: usize,
    pub(super) weight: f64,
    pub(super) profit: f64,
    pub(super) is_taken: bool,
    rate: f64,
}

impl Entry {
    pub(super) fn new(item: usize, weight: f64) -> Self {
        Self { item, weight, ..Self::default() }
    }
}

#[derive(Debug, Default)]
pub(super) struct Knapsack {
    pub(super) entries: Vec<Entry>,
    pub(super) capacity: f64,
    /// The LP's price of capacity at the last solve, and how far the LP was above the bound.
    rate: f64,
    excess: f64,
}

/// A packing, which may overflow. It is the greedy one with the changes in a chain of links.
#[derive(Clone, Copy)]
struct State {
    weight: f64,
    profit: f64,
    link: usize,
}

/// The lists of a solve, kept for the next.
#[derive(Default)]
pub(super) struct Workspace {
    states: Vec<State>,
    next: Vec<State>,
    /// The link before, and the entry that is changed. The first ends every chain.
    links: Vec<(usize, usize)>,
    pub(super) steps: usize,
}

impl Knapsack {
    pub(super) fn new(entries: Vec<Entry>, capacity: f64) -> Self {
        Self { entries, capacity, ..Self::default() }
    }

    /// Marks a good packing, and returns a profit that none exceeds. They differ by `slack` at most, unless
    /// the states run out.
    pub(super) fn solve(&mut self, slack: f64, space: &mut Workspace) -> f64 {
        self.entries.iter_mut().for_each(|entry| entry.rate = entry.profit / entry.weight);
        self.entries.sort_by(|a, b| b.rate.total_cmp(&a.rate));
        let (mut greedy, mut split) = (State { weight: 0.0, profit: 0.0, link: 0 }, None);
        for (at, entry) in self.entries.iter_mut().enumerate() {
            let is_wanted = split.is_none() && entry.profit > 0.0;
            entry.is_taken = is_wanted && greedy.weight + entry.weight <= self.capacity;
            if entry.is_taken {
                greedy.weight += entry.weight;
                greedy.profit += entry.profit;
            } else if is_wanted {
                split = Some(at);
            }
        }
        (self.rate, self.excess) = (split.map_or(0.0, |at| self.entries[at].rate), 0.0);
        let Some(split) = split else { return greedy.profit };
        let fractional = greedy.profit + self.rate * (self.capacity - greedy.weight);
        let (mut link, most) = self.expand(greedy, (split, fractional), slack, space);
        while link > 0 {
            let (before, at) = space.links[link];
            self.entries[at].is_taken ^= true;
            link = before;
        }
        self.excess = fractional - most;
        most
    }

    /// What the last bound loses at least if `entry` is left out, and if it is taken.
    pub(super) fn losses(&self, entry: &Entry) -> [f64; 2] {
        let reduced = entry.profit - self.rate * entry.weight;
        [reduced, -reduced].map(|loss| (loss - self.excess).max(0.0))
    }

    /// The best packing's link and a bound, where the LP splits the entry at `split` and earns `fractional`.
    fn expand(
        &self,
        greedy: State,
        (split, fractional): (usize, f64),
        slack: f64,
        Workspace { states, next, links, steps }: &mut Workspace,
    ) -> (usize, f64) {
        let (entries, capacity) = (&self.entries[..], self.capacity);
        let gainful = entries.partition_point(|entry| entry.profit > 0.0);
        let (mut best, mut dropped, last_step) = (greedy, 0.0_f64, *steps + MOST_STATES);
        states.splice(.., [greedy]);
        links.splice(.., [(0, 0)]);
        // The entries of the core have had their turn.
        let mut core = split..split;
        while !states.is_empty() && core.len() < gainful {
            if *steps > last_step {
                return (best.link, fractional);
            }
            let adds = core.start == 0 || core.end < gainful && core.len() % 2 == 0;
            let (at, sign) = if adds { (core.end, 1.0) } else { (core.start - 1, -1.0) };
            core = core.start.min(at)..core.end.max(at + 1);
            let (weight, profit) = (sign * entries[at].weight, sign * entries[at].profit);
            let if_changed = fractional + profit - self.rate * weight;
            if if_changed <= best.profit + slack {
                dropped = dropped.max(if_changed);
                continue;
            }
            // Room is filled, and overflow shed, at no better rates than the next ones outside the core.
            let filling = entries[..gainful].get(core.end).map_or(0.0, |entry| entry.rate);
            let shedding = core.start.checked_sub(1).map_or(f64::INFINITY, |at| entries[at].rate);
            let (mut kept, mut changed, mut to_beat) = (0, 0, f64::NEG_INFINITY);
            *steps += 2 * states.len();
            // Both lists ascend by weight, and so does their merger.
            while kept.min(changed) < states.len() {
                let is_kept = changed == states.len()
                    || kept < states.len()
                        && states[kept].weight <= states[changed].weight + weight;
                let mut state = states[if is_kept { kept } else { changed }];
                if is_kept {
                    kept += 1;
                } else {
                    changed += 1;
                    state.weight += weight;
                    state.profit += profit;
                }
                if state.profit <= to_beat {
                    continue;
                }
                to_beat = state.profit;
                let room = capacity - state.weight;
                let most = state.profit + room * if room >= 0.0 { filling } else { shedding };
                let is_best = room >= 0.0 && state.profit > best.profit;
                if !is_best && most <= best.profit + slack {
                    dropped = dropped.max(most);
                    continue;
                }
                if !is_kept {
                    links.push((state.link, at));
                    state.link = links.len() - 1;
                }
                best = if is_best { state } else { best };
                next.pop_if(|last| last.weight == state.weight);
                next.push(state);
            }
            std::mem::swap(states, next);
            next.clear();
        }
        (best.link, dropped.max(best.profit))
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_bound_the_packing_and_the_losses_agree_with_all_subsets() {
        let (rng, space) =
            (&mut rand_chacha::ChaCha8Rng::seed_from_u64(1), &mut Workspace::default());
        for case in 0..4000 {
            let (items, unit) = (rng.random_range(0..11), [1.0, 0.37, 1e-9, 1e12][case % 4]);
            let mut whole = |least: i32, most: i32| f64::from(rng.random_range(least..=most));
            let entry = |item| {
                // Profits that follow the weights are the hard case.
                let (weight, spread) = (whole(1, 12), [0, 1, 15][case % 3]);
                Entry { profit: weight + whole(-spread, spread), ..Entry::new(item, unit * weight) }
            };
            let entries = Vec::from_iter((0..items).map(entry));
            let (capacity, slack) = (unit * (whole(0, 40) + 0.5), whole(0, 1) * 1.5);
            let sum = |set: usize, of: fn(&Entry) -> f64| {
                entries.iter().filter(|entry| set >> entry.item & 1 == 1).map(of).sum::<f64>()
            };
            let fitting = (0..1 << items).filter(|&set| sum(set, |e| e.weight) <= capacity);
            let mut knapsack = Knapsack::new(entries.clone(), capacity);
            let most = knapsack.solve(slack, space) + 1e-9;
            let taken = knapsack.entries.iter().map(|e| usize::from(e.is_taken) << e.item).sum();
            assert!(sum(taken, |e| e.weight) <= capacity, "case {case}");
            assert!(sum(taken, |e| e.profit) >= most - slack - 2e-9, "case {case}");
            for set in fitting {
                let loss = |entry: &Entry| knapsack.losses(entry)[set >> entry.item & 1];
                let losses: f64 = entries.iter().map(loss).sum();
                assert!(sum(set, |e| e.profit) <= most - losses, "case {case}, set {set}");
            }
        }
    }
}
