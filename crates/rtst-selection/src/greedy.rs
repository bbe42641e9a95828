//! Selection as a matroid, where the greedy algorithm is a fractional knapsack, in O(n).
//!
//! A sample of the items brackets the cost of the dearest offer that is taken. One pass then counts the
//! offers below the bracket, and only the few inside it are partitioned.

use rtst_core::Problem;
use rtst_search::Choice;
use rtst_search::prices::{Filling, Matroid, Offer, Offers};

use crate::Selection;
use crate::fill::keep_cheapest;

/// The size of a sample, and the part of all items by which the bracket errs on either side: about four
/// standard deviations.
const SAMPLE: usize = 2048;
const MARGIN: f64 = 0.045;

const EVERYTHING: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

impl Matroid for Selection {
    fn has_basis(&self) -> bool {
        self.p() <= self.items()
    }

    fn independent(&self, mut items: Vec<usize>) -> Vec<usize> {
        items.truncate(self.p());
        items
    }

    fn are_twins(&self, _: usize, _: usize) -> bool {
        true
    }

    fn fill(&self, offers: &Offers, is_listed: bool) -> Filling {
        let open = self.p() - offers.choices().iter().filter(|&&c| c == Choice::Now).count();
        let sampled = (self.items() >= 4 * SAMPLE).then(|| bracket(offers, open as f64));
        let mut brackets = sampled.into_iter().chain([EVERYTHING]);
        let found = brackets.find_map(|bracket| within(offers, open as f64, bracket, is_listed));
        let (mut taken, inside) = found.unwrap_or_default();
        let level = inside.last().map_or(0.0, |last| last.unit_cost);
        let part = |last: &Offer| {
            (last.item as usize, last.amount / offers.of(last.item as usize)[1].amount)
        };
        let torn =
            inside.last().filter(|last| last.is_now).map(part).filter(|&(_, part)| part < 1.0);
        taken.extend(inside);
        Filling {
            taken,
            torn: torn.into_iter().collect(),
            levels: vec![level],
            total_level: level * self.p() as f64,
        }
    }
}

/// Two costs between which the offers most likely reach the amount `open`.
fn bracket(offers: &Offers, open: f64) -> (f64, f64) {
    let items = offers.choices().len();
    // Steps of the golden ratio fall in step with no pattern in the data.
    let sampled =
        (0..SAMPLE).map(|at| ((at as f64 * 0.618_033_988_749_895).fract() * items as f64) as usize);
    let sample: Vec<Offer> =
        sampled.flat_map(|item| offers.of(item)).filter(|o| o.amount > 0.0).collect();
    let total: f64 = sample.iter().map(|offer| offer.amount).sum();
    let [low, high] = [-MARGIN, MARGIN].map(|margin| {
        let (mut sample, wanted) = (sample.clone(), (open / items as f64 + margin) * SAMPLE as f64);
        keep_cheapest(&mut sample, wanted);
        sample.last().filter(|_| wanted < total).map(|last| last.unit_cost)
    });
    (low.unwrap_or(EVERYTHING.0), high.unwrap_or(EVERYTHING.1))
}

/// The cheapest offers that add up to `open`, if the dearest of them lies in the bracket: those below it
/// if they are to be listed, and those in it, with the dearest last.
fn within(
    offers: &Offers,
    open: f64,
    (low, high): (f64, f64),
    is_listed: bool,
) -> Option<(Vec<Offer>, Vec<Offer>)> {
    let (items, mut missing) = (offers.choices().len(), Sum(open, 0.0));
    let (mut below, mut inside) = (Vec::new(), Vec::with_capacity(items.min(2 * SAMPLE) * 2));
    let mut sort = |offer: Offer| {
        let is_below = offer.unit_cost < low;
        missing.add(if is_below { -offer.amount } else { 0.0 });
        if is_listed & is_below & (offer.amount > 0.0) {
            below.push(offer);
        }
        if !is_below & (offer.unit_cost <= high) & (offer.amount > 0.0) {
            inside.push(offer);
        }
    };
    for item in 0..items {
        let [covered, beyond] = offers.of(item);
        sort(covered);
        sort(beyond);
    }
    let missing = missing.0 + missing.1;
    let is_reached =
        || missing > 0.0 && inside.iter().map(|offer| offer.amount).sum::<f64>() > missing;
    ((low, high) == EVERYTHING || is_reached()).then(|| {
        keep_cheapest(&mut inside, missing);
        (below, inside)
    })
}

/// A running total that is larger than its terms, with what rounding has taken from it.
struct Sum(f64, f64);

impl Sum {
    #[inline]
    fn add(&mut self, term: f64) {
        let total = self.0 + term;
        *self = Self(total, self.1 + ((self.0 - total) + term));
    }
}
