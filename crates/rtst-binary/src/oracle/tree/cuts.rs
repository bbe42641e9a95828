//! Cover and clique inequalities. They follow from the sides alone, so they hold in every query.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::oracle::domain::{Domain, System};
use crate::oracle::sides::{Literal, Side};

/// By how much a cut must be violated, against its largest weight.
const LEAST_VIOLATION: f64 = 0.02;

/// The share from which a literal counts as partly true.
const LEAST_SHARE: f64 = 1e-6;

/// Cuts that `shares` violate. Probing in `root` ends when that has done the work `until`.
pub(super) fn separate(
    system: &System,
    root: &mut Domain,
    shares: &[f64],
    until: u64,
) -> Vec<Side> {
    let mut cuts: Vec<Side> = system.sides.iter().filter_map(|side| cover(side, shares)).collect();
    let mut conflicts = Conflicts { system, root, known: FxHashMap::default() };
    for item in (0..shares.len()).filter(|&i| shares[i].min(1.0 - shares[i]) > LEAST_SHARE) {
        if conflicts.root.work < until {
            cuts.extend(
                [true, false]
                    .map(|takes| conflicts.clique(Literal::new(item, takes), shares))
                    .into_iter()
                    .flatten(),
            );
        }
    }
    cuts.retain(|cut| {
        let load: f64 = cut.terms.iter().map(|&(l, weight)| weight as f64 * l.share(shares)).sum();
        load - cut.capacity as f64 > LEAST_VIOLATION * cut.heaviest() as f64
    });
    cuts.sort_unstable();
    cuts.dedup();
    cuts
}

/// A *cover* is a set of literals that do not fit together, so that one of them is false. This finds a
/// minimal one that is nearly true, and lifts it as Letchford and Souli do ("On lifted cover inequalities: a
/// new lifting procedure with unusual properties", 2019).
fn cover(side: &Side, shares: &[f64]) -> Option<Side> {
    if side.terms.last()?.1 == side.heaviest() && side.capacity % side.heaviest() == 0 {
        return None;
    }
    let lack = |term: &(Literal, i64)| 1.0 - term.0.share(shares);
    let mut cover: Vec<_> =
        side.terms.iter().copied().filter(|t| lack(t) < 1.0 - LEAST_SHARE).collect();
    cover.sort_by(|a, b| (lack(a) / a.1 as f64).total_cmp(&(lack(b) / b.1 as f64)));
    let mut excess = -side.capacity;
    let last = cover.iter().position(|term| {
        excess += term.1;
        excess > 0
    })?;
    cover.truncate(last + 1);
    cover.sort_by(|a, b| lack(b).total_cmp(&lack(a)).then(a.1.cmp(&b.1)));
    cover.retain(|term| {
        let is_needed = term.1 >= excess;
        excess -= if is_needed { 0 } else { term.1 };
        is_needed
    });
    cover.sort_unstable_by_key(|&(literal, weight)| (Reverse(weight), literal));

    // The `heavy` heaviest weights are cut down to one level, at which the cover just fits. All weights
    // are multiplied by `heavy` to keep that level whole.
    let (mut heavy, mut level) = (1, cover[0].1 - excess);
    while let Some(next) =
        cover.get(heavy).filter(|next| next.1 as i128 * heavy as i128 > level.into())
    {
        (heavy, level) = (heavy + 1, level + next.1);
    }
    let scaled = |weight: i64| i128::from(weight) * heavy as i128;
    let mut sum = 0;
    let sums = cover.iter().map(|term| {
        sum += scaled(term.1).min(level.into());
        sum
    });
    let sums: Vec<i128> = sums.collect();
    let mut light: Vec<Literal> = cover[heavy..].iter().map(|term| term.0).collect();
    light.sort_unstable();
    let lifted = side.terms.iter().map(|&(literal, weight)| match light.binary_search(&literal) {
        Ok(_) => (literal, 1),
        Err(_) => (literal, sums.partition_point(|&sum| sum < scaled(weight)) as i64),
    });
    Some(Side::new(lifted.collect(), cover.len() as i64 - 1))
}

/// The literals that each literal makes false, found by trying it.
struct Conflicts<'a> {
    system: &'a System,
    root: &'a mut Domain,
    known: FxHashMap<Literal, Vec<Literal>>,
}

impl Conflicts<'_> {
    /// They ascend. A literal that leads to a contradiction is among its own.
    fn of(&mut self, literal: Literal) -> &[Literal] {
        self.known.entry(literal).or_insert_with(|| {
            let length = self.root.trail.len();
            let mut conflicts: Vec<Literal> = match self.root.assume(self.system, literal) {
                true => self.root.trail[length..].iter().skip(1).map(|&implied| !implied).collect(),
                false => vec![literal],
            };
            self.root.undo(self.system, length);
            conflicts.sort_unstable();
            conflicts
        })
    }

    /// A *clique* is a set of literals of which no two are true. This grows one from `first`, the truest first.
    fn clique(&mut self, first: Literal, shares: &[f64]) -> Option<Side> {
        let mut candidates = self.of(first).to_vec();
        if candidates == [first] {
            return Some(Side::new(vec![(first, 1)], 0));
        }
        candidates.sort_by(|a, b| a.share(shares).total_cmp(&b.share(shares)));
        let (mut clique, mut load) = (vec![(first, 1)], first.share(shares));
        while let Some(next) = candidates.pop() {
            // Literals with no share add no violation now, but they strengthen the cut for other costs.
            if next.share(shares) < LEAST_SHARE && load <= 1.0 + LEAST_VIOLATION {
                return None;
            }
            self.root.work += 10 * candidates.len() as u64;
            let conflicts = self.of(next);
            candidates.retain(|candidate| conflicts.binary_search(candidate).is_ok());
            clique.push((next, 1));
            load += next.share(shares);
        }
        Some(Side::new(clique, 1))
    }
}
