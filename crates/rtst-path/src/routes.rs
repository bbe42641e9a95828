//! Splitting a fractional flow of one unit into simple paths.

use rtst_core::{Weighted, tolerance};

use crate::network::Network;

/// Paths whose mixture is nowhere above `shares`. What the flow sends round cycles is left out.
pub(crate) fn split(network: &Network, shares: &[f64]) -> Option<Vec<Weighted>> {
    let mut left = shares.to_vec();
    let mut depth = vec![usize::MAX; network.nodes];
    let (mut routes, mut unrouted) = (Vec::new(), 1.0);
    while unrouted > tolerance::ROUNDING {
        let Some(mut items) = follow(network, &mut left, &mut depth) else { break };
        let weight = take(&items, &mut left, unrouted);
        unrouted -= weight;
        items.sort_unstable();
        routes.push(Weighted { weight, items });
    }
    routes.iter_mut().for_each(|route| route.weight /= 1.0 - unrouted);
    (unrouted <= tolerance::INTEGRALITY).then_some(routes)
}

/// Takes as much as possible, and no more than `most`, off each of `arcs`.
fn take(arcs: &[usize], left: &mut [f64], most: f64) -> f64 {
    let amount = arcs.iter().map(|&arc| left[arc]).fold(most, f64::min);
    arcs.iter().for_each(|&arc| left[arc] -= amount);
    amount
}

/// Follows the fullest arcs from the source to the target, and clears cycles and dead ends on the way.
fn follow(network: &Network, left: &mut [f64], depth: &mut [usize]) -> Option<Vec<usize>> {
    let (mut trail, mut node) = (Vec::<usize>::new(), network.source);
    depth.fill(usize::MAX);
    while node != network.target {
        depth[node] = trail.len();
        let arcs = network.leaving(node).iter().map(|step| step.arc as usize);
        let fullest =
            arcs.filter(|&arc| left[arc] > 0.0).max_by(|&a, &b| left[a].total_cmp(&left[b]));
        let Some(arc) = fullest else {
            let dead_end = trail.pop()?;
            (left[dead_end], depth[node], node) = (0.0, usize::MAX, network.ends[dead_end].0);
            continue;
        };
        trail.push(arc);
        node = network.ends[arc].1;
        if depth[node] != usize::MAX {
            let cycle = trail.split_off(depth[node]);
            take(&cycle, left, f64::INFINITY);
            cycle.iter().for_each(|&arc| depth[network.ends[arc].0] = usize::MAX);
        }
    }
    Some(trail)
}
