//! Selection as a matroid, where the greedy algorithm is a fractional knapsack, in O(n).
//!
//! A sample of the items brackets the cost of the dearest segment that is taken. One pass then counts the
//! segments below the bracket, and only the few inside it are partitioned.

use rtst_core::{Problem, tolerance};
use rtst_search::Choice;
use rtst_search::fast::{CostSegments, Filling, Matroid, Segment};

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

    fn complete(
        &self,
        order: &[(u32, f64)],
        bought: &[f64],
        levels: &mut [f64],
    ) -> Option<(f64, f64)> {
        let (mut missing, mut cost, mut level) =
            (self.p() as f64 - bought.iter().sum::<f64>(), 0.0, 0.0);
        for &(item, price) in order {
            let amount = (1.0 - bought[item as usize]).min(missing);
            (missing, cost, level) = (missing - amount, cost + amount * price, price);
            if missing <= tolerance::ROUNDING {
                break;
            }
        }
        levels.fill(level);
        Some((cost, level * self.p() as f64))
    }

    fn fill(&self, segments: &CostSegments, is_listed: bool) -> Filling {
        let open = self.p() - segments.choices().iter().filter(|&&c| c == Choice::Now).count();
        let sampled = (self.items() >= 4 * SAMPLE).then(|| bracket(segments, open as f64));
        let mut brackets = sampled.into_iter().chain([EVERYTHING]);
        let found = brackets.find_map(|bracket| within(segments, open as f64, bracket, is_listed));
        let (mut taken, inside) = found.unwrap_or_default();
        let level = inside.last().map_or(0.0, |last| last.unit_cost);
        let part = |last: &Segment| {
            (last.item as usize, last.amount / segments.of(last.item as usize)[1].amount)
        };
        let fractional =
            inside.last().filter(|last| last.is_now).map(part).filter(|&(_, part)| part < 1.0);
        taken.extend(inside);
        Filling {
            taken,
            torn: fractional.into_iter().collect(),
            levels: vec![level],
            total_level: level * self.p() as f64,
        }
    }
}

/// Two costs between which the segments most likely reach the amount `open`.
fn bracket(segments: &CostSegments, open: f64) -> (f64, f64) {
    let items = segments.choices().len();
    // Steps of the golden ratio fall in step with no pattern in the data.
    let sampled =
        (0..SAMPLE).map(|at| ((at as f64 * 0.618_033_988_749_895).fract() * items as f64) as usize);
    let sample: Vec<Segment> =
        sampled.flat_map(|item| segments.of(item)).filter(|o| o.amount > 0.0).collect();
    let total: f64 = sample.iter().map(|segment| segment.amount).sum();
    let [low, high] = [-MARGIN, MARGIN].map(|margin| {
        let (mut sample, wanted) = (sample.clone(), (open / items as f64 + margin) * SAMPLE as f64);
        keep_cheapest(&mut sample, wanted);
        sample.last().filter(|_| wanted < total).map(|last| last.unit_cost)
    });
    (low.unwrap_or(EVERYTHING.0), high.unwrap_or(EVERYTHING.1))
}

/// The cheapest segments that add up to `open`, if the dearest of them lies in the bracket: those below it
/// if they are to be listed, and those in it, with the dearest last.
fn within(
    segments: &CostSegments,
    open: f64,
    (low, high): (f64, f64),
    is_listed: bool,
) -> Option<(Vec<Segment>, Vec<Segment>)> {
    let (items, mut missing) = (segments.choices().len(), Sum(open, 0.0));
    let (mut below, mut inside) = (Vec::new(), Vec::with_capacity(items.min(2 * SAMPLE) * 2));
    let mut sort = |segment: Segment| {
        let is_below = segment.unit_cost < low;
        missing.add(if is_below { -segment.amount } else { 0.0 });
        if is_listed & is_below & (segment.amount > 0.0) {
            below.push(segment);
        }
        if !is_below & (segment.unit_cost <= high) & (segment.amount > 0.0) {
            inside.push(segment);
        }
    };
    for item in 0..items {
        let [covered, beyond] = segments.of(item);
        sort(covered);
        sort(beyond);
    }
    let missing = missing.0 + missing.1;
    let is_reached =
        || missing > 0.0 && inside.iter().map(|segment| segment.amount).sum::<f64>() > missing;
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
