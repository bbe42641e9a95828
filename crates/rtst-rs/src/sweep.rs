//! Representatives selection under an absolute budget, exactly, in O(n log n).
//!
//! Some optimum prices the budget at 0 or at 1/k, for a k no greater than a group (Goerigk, Kasperski
//! and Zieliński, Theorem 18). Let a group's *top* be its least nominal + deviation. At the price 1/k a
//! group that waits pays the mean of its k least nominal costs, each cut at the top, with the top in
//! place of those that it lacks. That mean grows with k, so each group waits up to some k and buys
//! now from there on, and one sweep finds the best price.

use rtst_uncertainty::AbsoluteBudget;

/// The optimal price of the budget, and the optimum. Each group has its items and its least price
/// now, or `None` for the items if it must buy now.
pub(crate) fn best_price<'a>(
    groups: impl Iterator<Item = (Option<&'a [usize]>, f64)>,
    largest: usize,
    set: &AbsoluteBudget,
) -> (f64, f64) {
    // The groups cost exact[k] + Σ over j ≤ k of (level[j] − saving[j] / k) at the price 1/k.
    let mut exact = vec![0.0; largest + 2];
    let (mut level, mut saving) = (exact.clone(), exact.clone());
    let (mut at_zero, mut costs) = (0.0, Vec::new());
    for (items, now) in groups {
        let Some(items) = items else {
            (at_zero, level[1]) = (at_zero + now, level[1] + now);
            continue;
        };
        let highest = items.iter().map(|&item| set.nominal()[item] + set.deviation()[item]);
        let top = highest.fold(f64::INFINITY, f64::min);
        at_zero += top.min(now);
        costs.clear();
        costs.extend(items.iter().map(|&item| set.nominal()[item]).filter(|&cost| cost < top));
        costs.sort_unstable_by(f64::total_cmp);
        let (mut sum, mut saved) = (0.0, 0.0);
        for (k, cost) in (1..).zip(&costs) {
            (sum, saved) = (sum + cost, saved + (top - cost));
            exact[k] += now.min(sum / k as f64);
        }
        let from = costs.len() + 1;
        let crossing = if now < top { (saved / (top - now)).ceil() } else { f64::INFINITY };
        let until = (crossing as usize).clamp(from, largest + 1);
        if from < until {
            (level[from], saving[from]) = (level[from] + top, saving[from] + saved);
            (level[until], saving[until]) = (level[until] - top, saving[until] - saved);
        }
        level[until] += now.min(top);
    }
    let (mut best, mut levels, mut savings) = ((0.0, at_zero), 0.0, 0.0);
    for k in 1..=largest {
        (levels, savings) = (levels + level[k], savings + saving[k]);
        let price = (k as f64).recip();
        let total = exact[k] + levels - savings * price + set.budget() * price;
        if total < best.1 {
            best = (price, total);
        }
    }
    best
}
