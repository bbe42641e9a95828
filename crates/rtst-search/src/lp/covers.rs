//! Lifted cover inequalities of a limit.
//!
//! A *cover* is a set of items that together overfill a knapsack row, so that one of them must stay out.
//! The other items are lifted in by the superadditive function of Letchford and Souli ("On lifted cover
//! inequalities: a new lifting procedure with unusual properties", 2019).

use rtst_core::{Row, Sense, tolerance};

/// A cut that lies nearer than this to the point is not worth its row.
const LEAST_DISTANCE: f64 = 0.03;

/// Rows that every 0-1 point of `limit` meets, and that `point` does not.
pub(crate) fn violated(limit: &Row, point: &[f64]) -> impl Iterator<Item = Row> {
    let (lower, upper) = limit.range();
    let is_split =
        |&(item, _): &(usize, f64)| point[item].min(1.0 - point[item]) > tolerance::INTEGRALITY;
    let (lower, upper) = if limit.terms.iter().any(is_split) {
        (lower, upper)
    } else {
        (f64::NEG_INFINITY, f64::INFINITY)
    };
    let sides = [(1.0, upper), (-1.0, -lower)].into_iter().filter(|side| side.1.is_finite());
    sides.filter_map(|(sign, most)| cover_cut(limit, sign, most, point))
}

/// An item of a knapsack. One of negative weight takes part by its complement.
struct Entry {
    item: usize,
    weight: f64,
    share: f64,
    is_complement: bool,
}

fn cover_cut(limit: &Row, sign: f64, mut capacity: f64, point: &[f64]) -> Option<Row> {
    let mut entries = Vec::with_capacity(limit.terms.len());
    for &(item, a) in &limit.terms {
        let is_complement = sign * a < 0.0;
        let share = if is_complement { 1.0 - point[item] } else { point[item] };
        capacity += if is_complement { a.abs() } else { 0.0 };
        entries.push(Entry { item, weight: a.abs(), share, is_complement });
    }
    // Beyond what the limit itself tolerates.
    capacity += 10.0 * tolerance::FEASIBILITY * (1.0 + capacity.abs());
    let mut cover: Vec<&Entry> =
        entries.iter().filter(|e| e.share > tolerance::INTEGRALITY).collect();
    cover.sort_by(|a, b| ((1.0 - a.share) / a.weight).total_cmp(&((1.0 - b.share) / b.weight)));
    let mut excess = -capacity;
    let last = cover.iter().position(|entry| {
        excess += entry.weight;
        excess > 0.0
    })?;
    cover.truncate(last + 1);
    // Made minimal, the cover loses its least shares first.
    cover.sort_by(|a, b| a.share.total_cmp(&b.share).then(a.weight.total_cmp(&b.weight)));
    cover.retain(|entry| {
        let is_needed = entry.weight >= excess;
        excess -= if is_needed { 0.0 } else { entry.weight };
        is_needed
    });
    cover.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    // The level to which the heaviest weights must be cut down for the cover to fit exactly.
    let (mut level, mut heavy) = (0.0, 0.0);
    for (count, entry) in cover.iter().enumerate() {
        heavy += entry.weight;
        level = (heavy - excess) / (count + 1) as f64;
        if cover.get(count + 1).is_none_or(|next| next.weight <= level) {
            break;
        }
    }
    let sums: Vec<f64> = (cover.iter().scan(0.0, |sum, entry| {
        *sum += entry.weight.min(level);
        Some(*sum)
    }))
    .collect();
    let (mut terms, mut rhs, mut activity) = (Vec::new(), cover.len() as f64 - 1.0, 0.0);
    let mut held: Vec<usize> = cover.iter().map(|entry| entry.item).collect();
    held.sort_unstable();
    for entry in &entries {
        let steps =
            sums.partition_point(|&sum| sum < entry.weight * (1.0 - tolerance::FEASIBILITY));
        let is_held = || entry.share > 0.0 && held.binary_search(&entry.item).is_ok();
        let coefficient = if steps == 0 && is_held() { 1.0 } else { steps as f64 };
        if coefficient > 0.0 {
            let signed = if entry.is_complement { -coefficient } else { coefficient };
            rhs += signed.min(0.0);
            activity += signed * point[entry.item];
            terms.push((entry.item, signed));
        }
    }
    let length = terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt();
    (capacity > 0.0 && activity > rhs + LEAST_DISTANCE * length)
        .then(|| Row::new(terms, Sense::AtMost, rhs))
}
