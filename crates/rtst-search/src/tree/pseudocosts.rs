//! The splits of a node, and the gains that each has brought so far (Bénichou and others, 1971).

use std::sync::Mutex;

use crate::bounds::bound::Relaxed;
use crate::choice::Choice;
use crate::decisions::{Decisions, Split};
use crate::sync::lock;

/// A split, with how far each of its halves moves the relaxation's point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) split: Split,
    moves: [f64; 2],
}

/// The splits that cut off the point of `relaxed`.
pub(super) fn candidates(relaxed: &Relaxed, decisions: &Decisions) -> Vec<Candidate> {
    let Decisions { choices, region } = decisions;
    let fractional = relaxed.shares.iter().filter(|share| share.is_fractional());
    let mass: f64 = fractional.clone().map(|share| share.now * (1.0 - share.now)).sum();
    let items = fractional
        .filter(|share| choices[share.item] == Choice::Free)
        .map(|s| Candidate { split: Split::Item(s.item), moves: [s.now, 1.0 - s.now] });
    let prices = relaxed.prices.iter().enumerate().filter_map(|(budget, &price)| {
        let (lower, upper, width) =
            (region.lower[budget], region.upper[budget], region.width(budget));
        let inside = (price - lower).min(upper - price);
        // A range is often far too wide at first, so it is cut near the price, not in the middle.
        let reach = inside.max(0.1 * price.abs()).min(0.5 * width);
        let at = price.clamp(lower + 0.2 * reach, (upper - 0.2 * reach).max(lower + 0.2 * reach));
        let moved = inside * mass.sqrt();
        (mass > 0.0 && inside > 1e-7 * upper.abs().max(lower.abs()))
            .then_some(Candidate { split: Split::Price(budget, at), moves: [moved; 2] })
    });
    items.chain(prices).collect()
}

/// The mean of what has been seen.
#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1;
    }

    fn get(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// For each half of each split, the rise in the bound for a unit of movement: its pseudocost.
pub(super) struct Pseudocosts {
    items: usize,
    /// One entry for each item, one for all items together, and one for each price.
    gains: Mutex<Vec<[Mean; 2]>>,
}

/// A candidate with the gains expected of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ranked {
    pub(super) candidate: Candidate,
    pub(super) gains: [f64; 2],
    /// How often the less tried of its halves has been tried.
    pub(super) trials: u32,
}

impl Pseudocosts {
    pub(super) fn new(items: usize, prices: usize) -> Self {
        Self { items, gains: Mutex::new(vec![Default::default(); items + 1 + prices]) }
    }

    fn entry(&self, split: Split) -> usize {
        match split {
            Split::Item(item) => item,
            Split::Price(budget, _) => self.items + 1 + budget,
        }
    }

    /// Records that a `half` of `candidate` raised the bound by `gain`.
    pub(super) fn record(&self, candidate: Candidate, half: usize, gain: f64) {
        let rate = gain.max(0.0) / candidate.moves[half].max(f64::MIN_POSITIVE);
        let mut gains = lock(&self.gains);
        gains[self.entry(candidate.split)][half].add(rate);
        if let Split::Item(_) = candidate.split {
            gains[self.items][half].add(rate);
        }
    }

    /// The candidates, most promising first, where a gain of `gap` would end the part.
    pub(super) fn rank(&self, candidates: Vec<Candidate>, gap: f64) -> Vec<Ranked> {
        let gains = lock(&self.gains);
        let rank = |candidate: Candidate| {
            let own = gains[self.entry(candidate.split)];
            let gain = |half: usize| {
                let others = match candidate.split {
                    Split::Item(_) => gains[self.items][half].get().or(Some(gap)),
                    Split::Price(..) => None,
                };
                own[half].get().or(others).map_or(gap, |rate| rate * candidate.moves[half])
            };
            Ranked { candidate, gains: [0, 1].map(gain), trials: own[0].count.min(own[1].count) }
        };
        let mut ranked: Vec<Ranked> = candidates.into_iter().map(rank).collect();
        ranked.sort_by(|a, b| score(b.gains, gap).total_cmp(&score(a.gains, gap)));
        ranked
    }
}

/// How good a split is whose halves bring these gains, where `gap` would end a half.
pub(super) fn score(gains: [f64; 2], gap: f64) -> f64 {
    gains.map(|gain| (gain / gap).clamp(1e-3, 1.0)).iter().product()
}
