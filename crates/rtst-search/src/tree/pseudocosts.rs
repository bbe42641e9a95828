//! What deciding each item has added to bounds so far (Bénichou and others, "Experiments in mixed-integer
//! linear programming", 1971).

use std::sync::Mutex;

use crate::bounds::bound::Share;
use crate::sync::lock;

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

/// For not buying an item now and for buying it, the rise in the bound for each unit that its share moves.
/// The last entry is for all items together.
pub(super) struct Pseudocosts(Mutex<Vec<[Mean; 2]>>);

/// A fractional item, with the gains expected of its halves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) share: Share,
    pub(super) gains: [f64; 2],
    /// How often the less tried of its halves has been tried.
    pub(super) trials: u32,
}

fn moves(share: Share) -> [f64; 2] {
    [share.now, 1.0 - share.now]
}

impl Pseudocosts {
    pub(super) fn new(items: usize) -> Self {
        Self(Mutex::new(vec![Default::default(); items + 1]))
    }

    /// Records that a `half` of the split of `share` raised the bound by `gain`.
    pub(super) fn record(&self, share: Share, half: usize, gain: f64) {
        let (rate, mut means) = (gain.max(0.0) / moves(share)[half], lock(&self.0));
        for entry in [share.item, means.len() - 1] {
            means[entry][half].add(rate);
        }
    }

    /// The fractional `shares`, most promising first, where a gain of `gap` would end the node.
    pub(super) fn rank(&self, shares: impl Iterator<Item = Share>, gap: f64) -> Vec<Candidate> {
        let means = lock(&self.0);
        let candidate = |share: Share| {
            let (own, all) = (means[share.item], means[means.len() - 1]);
            let gain = |half: usize| {
                own[half].get().or(all[half].get()).unwrap_or(gap) * moves(share)[half]
            };
            Candidate { share, gains: [0, 1].map(gain), trials: own[0].count.min(own[1].count) }
        };
        let mut ranked: Vec<Candidate> = shares.map(candidate).collect();
        ranked.sort_by(|a, b| score(b.gains, gap).total_cmp(&score(a.gains, gap)));
        ranked
    }
}

/// How good a split is whose halves bring these gains, where `gap` would end a half.
pub(super) fn score(gains: [f64; 2], gap: f64) -> f64 {
    gains.map(|gain| (gain / gap).clamp(1e-3, 1.0)).iter().product()
}
