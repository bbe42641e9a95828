//! How much of an edge fits into a mixture of forests: the pebble game, with real amounts.
//!
//! Each edge's share is split between its ends, so that no node bears more than 1. A new edge fits by as
//! much as its two ends can be freed beyond 1, by shifting load along augmenting paths. Where that is
//! stuck, the nodes that were reached hold all that a forest can: they are *tight*.

use rtst_core::tolerance;

const NONE: u32 = u32::MAX;

/// Half `h` and half `h ^ 1` belong to one edge.
#[derive(Clone, Copy)]
struct Half {
    node: u32,
    load: f64,
}

pub(crate) struct Loads {
    halves: Vec<Half>,
    halves_at: Vec<Vec<u32>>,
    free: Vec<f64>,
    /// The nodes that the last search reached, and for each the half that led to it.
    reached: Vec<usize>,
    via: Vec<u32>,
    is_stuck: bool,
}

impl Loads {
    pub(crate) fn new(nodes: usize) -> Self {
        Self {
            halves: Vec::new(),
            halves_at: vec![Vec::new(); nodes],
            free: vec![1.0; nodes],
            reached: Vec::new(),
            via: vec![NONE; nodes],
            is_stuck: false,
        }
    }

    /// Adds as much of `amount` as fits between `u` and `v`, and returns that.
    pub(crate) fn add(&mut self, u: usize, v: usize, amount: f64) -> f64 {
        if u == v {
            (self.reached, self.is_stuck) = (vec![u], true);
            return 0.0;
        }
        let lack = |free: &[f64]| 1.0 + amount + tolerance::ROUNDING - free[u] - free[v];
        self.is_stuck = false;
        while lack(&self.free) > 0.0 && !self.is_stuck {
            self.is_stuck = !self.relieve([u, v]);
        }
        let fits = (self.free[u] + self.free[v] - 1.0).clamp(0.0, amount);
        let fits = if fits > amount - tolerance::ROUNDING { amount } else { fits };
        if fits > 0.0 {
            let on_u = ((fits + self.free[u] - self.free[v]) / 2.0).clamp(0.0, fits);
            for (node, load) in [(u, on_u), (v, fits - on_u)] {
                self.halves_at[node].push(self.halves.len() as u32);
                self.halves.push(Half { node: node as u32, load });
                self.free[node] -= load;
            }
        }
        fits
    }

    /// The tight set that the last edge has met or made, or no node.
    pub(crate) fn tight_set(&self) -> &[usize] {
        if self.is_stuck { &self.reached } else { &[] }
    }

    /// Shrinks the tight set to one of its nodes, and returns that one.
    pub(crate) fn shrink(&mut self) -> Option<usize> {
        let &root = self.tight_set().iter().max_by_key(|&&node| self.halves_at[node].len())?;
        // The set bears no load of an edge that leaves it, so those edges only change their end.
        let mut kept = Vec::new();
        self.reached.iter().for_each(|&node| self.via[node] = 0);
        for &node in &self.reached {
            let is_leaving =
                |&half: &u32| self.via[self.halves[half as usize ^ 1].node as usize] == NONE;
            kept.extend(std::mem::take(&mut self.halves_at[node]).into_iter().filter(is_leaving));
        }
        self.reached.iter().for_each(|&node| self.via[node] = NONE);
        kept.iter()
            .for_each(|&half| self.halves[half as usize] = Half { node: root as u32, load: 0.0 });
        (self.halves_at[root], self.free[root]) = (kept, 1.0);
        Some(root)
    }

    /// Shifts load from `ends` to the nearest other node with room, and says whether there is one.
    fn relieve(&mut self, ends: [usize; 2]) -> bool {
        self.reached.clear();
        self.reached.extend(ends);
        ends.into_iter().for_each(|node| self.via[node] = 0);
        let (mut next, mut found) = (0, None);
        while let (Some(&node), None) = (self.reached.get(next), found) {
            next += 1;
            for &half in
                self.halves_at[node].iter().filter(|&&h| self.halves[h as usize].load > 0.0)
            {
                let other = self.halves[half as usize ^ 1].node as usize;
                if self.via[other] == NONE {
                    self.via[other] = half;
                    self.reached.push(other);
                    found = found.or((self.free[other] > DUST).then_some(other));
                }
            }
        }
        if let Some(found) = found {
            self.shift(found, ends);
        }
        self.reached.iter().for_each(|&node| self.via[node] = NONE);
        found.is_some()
    }

    /// Shifts all that it can along the way from one of `ends` to `node`.
    fn shift(&mut self, node: usize, ends: [usize; 2]) {
        let (mut start, mut amount) = (node, self.free[node]);
        while !ends.contains(&start) {
            let half = self.halves[self.via[start] as usize];
            (start, amount) = (half.node as usize, amount.min(half.load));
        }
        self.free[start] += amount;
        self.free[node] -= amount;
        let mut at = node;
        while at != start {
            let half = self.via[at] as usize;
            self.halves[half].load -= amount;
            self.halves[half ^ 1].load += amount;
            at = self.halves[half].node as usize;
        }
    }
}

/// Room below this is what rounding has left of none.
const DUST: f64 = 1e-15;
