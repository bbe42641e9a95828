//! The cheapest way to buy a given amount from divisible segments, in O(n).

use rtst_search::fast::Segment;

/// Keeps the cheapest segments that add up to `wanted`. The last is the dearest, and is cut down to the
/// part that is needed. It returns whether that was less than all of it.
pub(crate) fn keep_cheapest(segments: &mut Vec<Segment>, wanted: f64) -> bool {
    let negligible = 16.0 * f64::EPSILON * wanted;
    let (mut from, mut to, mut missing) = (0, segments.len(), wanted);
    while to - from > 1 {
        let middle = (to - from) / 2;
        segments[from..to]
            .select_nth_unstable_by(middle, |a, b| a.unit_cost.total_cmp(&b.unit_cost));
        let cheaper = total(&segments[from..from + middle]);
        if cheaper >= missing - negligible {
            to = from + middle;
        } else {
            (from, missing) = (from + middle, missing - cheaper);
        }
    }
    segments.truncate(if wanted > 0.0 { to } else { 0 });
    let cut = segments.last_mut().filter(|last| missing < last.amount - negligible);
    cut.map(|last| last.amount = missing).is_some()
}

/// The amounts, summed in pairs so that a million of them lose no precision.
fn total(segments: &[Segment]) -> f64 {
    if segments.len() <= 32 {
        return segments.iter().map(|segment| segment.amount).sum();
    }
    let (left, right) = segments.split_at(segments.len() / 2);
    total(left) + total(right)
}
