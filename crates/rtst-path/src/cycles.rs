//! Rows that every simple path meets, and that a flow with cycles breaks.
//!
//! A path that passes a node of a set has entered the set. A flow that circles within the set may pass the
//! node more often than it enters. The sets that are tried are the two ends of a two-way street, and the
//! strong components of the arcs in use.

use rtst_core::{Row, Sense, tolerance};

use crate::network::Network;

pub(crate) fn violated(network: &Network, shares: &[f64]) -> Vec<Row> {
    let is_used = |&arc: &usize| network.is_usable(arc) && shares[arc] > tolerance::INTEGRALITY;
    let used = || (0..shares.len()).filter(is_used);
    let mut sets = network.strong_components(used());
    sets.retain(|set| set.len() > 1);
    if sets.is_empty() {
        return Vec::new();
    }
    let is_two_way = |&(tail, head): &(usize, usize)| {
        let mut back = network.leaving(head).iter().filter(|step| step.other as usize == tail);
        tail < head && back.any(|step| shares[step.arc as usize] > tolerance::INTEGRALITY)
    };
    sets.extend(used().map(|arc| network.ends[arc]).filter(is_two_way).map(|(u, v)| vec![u, v]));
    let inflow = |node: usize| -> f64 {
        network.entering(node).iter().map(|step| shares[step.arc as usize]).sum()
    };
    let mut rows = Vec::new();
    for mut set in sets {
        set.sort_unstable();
        let busiest = set.iter().copied().max_by(|&a, &b| inflow(a).total_cmp(&inflow(b)));
        rows.extend(busiest.map(|node| entering_row(network, &set, node)));
        let crowded = set.into_iter().filter(|&node| inflow(node) > 1.0);
        let arcs = |node: usize| network.entering(node).iter().map(|step| step.arc as usize);
        rows.extend(crowded.map(|node| Row::count(arcs(node), Sense::AtMost, 1.0)));
    }
    let excess =
        |row: &Row| row.terms.iter().map(|&(arc, a)| a * shares[arc]).sum::<f64>() - row.rhs;
    rows.retain(|row| excess(row) > tolerance::INTEGRALITY);
    rows
}

/// What reaches `node` from within `set`, which ascends, has entered the set elsewhere.
///
/// The source is in no such set, since no usable arc enters it.
fn entering_row(network: &Network, set: &[usize], node: usize) -> Row {
    let mut terms = Vec::new();
    for &head in set {
        for step in network.entering(head) {
            let is_inside = set.binary_search(&(step.other as usize)).is_ok();
            if is_inside == (head == node) {
                terms.push((step.arc as usize, if is_inside { 1.0 } else { -1.0 }));
            }
        }
    }
    Row::new(terms, Sense::AtMost, 0.0)
}
