//! The cheapest way to buy a given amount from divisible offers, in O(n).

use rtst_search::prices::Offer;

/// Keeps the cheapest offers that add up to `wanted`. The last is the dearest, and is cut down to the
/// part that is needed. It returns whether that was less than all of it.
pub(crate) fn keep_cheapest(offers: &mut Vec<Offer>, wanted: f64) -> bool {
    let negligible = 16.0 * f64::EPSILON * wanted;
    let (mut from, mut to, mut missing) = (0, offers.len(), wanted);
    while to - from > 1 {
        let middle = (to - from) / 2;
        offers[from..to].select_nth_unstable_by(middle, |a, b| a.unit_cost.total_cmp(&b.unit_cost));
        let cheaper = total(&offers[from..from + middle]);
        if cheaper >= missing - negligible {
            to = from + middle;
        } else {
            (from, missing) = (from + middle, missing - cheaper);
        }
    }
    offers.truncate(if wanted > 0.0 { to } else { 0 });
    let cut = offers.last_mut().filter(|last| missing < last.amount - negligible);
    cut.map(|last| last.amount = missing).is_some()
}

/// The amounts, summed in pairs so that a million of them lose no precision.
fn total(offers: &[Offer]) -> f64 {
    if offers.len() <= 32 {
        return offers.iter().map(|offer| offer.amount).sum();
    }
    let (left, right) = offers.split_at(offers.len() / 2);
    total(left) + total(right)
}
