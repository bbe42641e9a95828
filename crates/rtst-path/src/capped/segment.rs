//! The cheapest unit flow between two nodes under caps, by successive shortest paths.

use rtst_core::{Context, Stop};
use rtst_search::fptas::Capped;

use crate::flow::Frontier;
use crate::network::Network;

/// For each node, a bound on the flow to it from `from`, which heeds the caps of the last arcs alone.
pub(super) fn bounds(network: &Network, capped: Capped, from: usize) -> Vec<f64> {
    let price = |arc: usize| if capped.caps[arc] > 0 { capped.nominal[arc] } else { f64::INFINITY };
    let distance = super::distances(network, from, Network::leaving, price);
    let mut ways: Vec<(f64, u64)> = Vec::new();
    let bound = |node: usize| {
        let last =
            network.entering(node).iter().map(|step| (step.other as usize, step.arc as usize));
        ways.clear();
        ways.extend(last.map(|(tail, arc)| (distance[tail] + price(arc), capped.caps[arc])));
        ways.retain(|way| way.0.is_finite());
        ways.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut missing, mut cost) = (capped.whole, 0.0);
        for &(length, cap) in &ways {
            cost += length * capped.share(cap.min(missing));
            missing -= cap.min(missing);
        }
        if missing == 0 { cost } else { f64::INFINITY }
    };
    (0..network.nodes).map(bound).collect()
}

/// The flow's cost at nominal prices, or infinity if it is above `limit` or no whole unit gets through.
pub(super) fn cheapest(
    network: &Network,
    capped: Capped,
    (from, to): (usize, usize),
    limit: f64,
    context: &Context,
) -> Result<f64, Stop> {
    let (carried, potential) = (vec![0; capped.caps.len()], vec![0.0; network.nodes]);
    let mut residual = Residual { network, capped, carried, potential };
    let (mut missing, mut paid) = (capped.whole, 0.0);
    while missing > 0 {
        context.check()?;
        let Some(path) = residual.shortest_path(from, to) else { return Ok(f64::INFINITY) };
        // No later path is shorter than this one.
        let length = residual.potential[to] - residual.potential[from];
        if paid + length * capped.share(missing) > limit {
            return Ok(f64::INFINITY);
        }
        let steps = path.iter().map(|&push| residual.room(push)).fold(missing, u64::min);
        for (arc, is_forward) in path {
            let carried = &mut residual.carried[arc];
            *carried = if is_forward { *carried + steps } else { *carried - steps };
        }
        (missing, paid) = (missing - steps, paid + length * capped.share(steps));
    }
    let loads = residual.carried.iter().zip(capped.nominal);
    Ok(loads.map(|(&steps, price)| capped.share(steps) * price).sum())
}

/// An arc, and whether flow is added to it or taken back.
type Push = (usize, bool);

struct Residual<'a> {
    network: &'a Network,
    capped: Capped<'a>,
    carried: Vec<u64>,
    potential: Vec<f64>,
}

impl Residual<'_> {
    fn room(&self, (arc, is_forward): Push) -> u64 {
        if is_forward { self.capped.caps[arc] - self.carried[arc] } else { self.carried[arc] }
    }

    /// The cheapest way to push more flow, backwards. The potentials keep all lengths from below zero.
    fn shortest_path(&mut self, from: usize, to: usize) -> Option<Vec<Push>> {
        let network = self.network;
        let (mut frontier, mut via) =
            (Frontier::new(network.nodes), vec![(0, true); network.nodes]);
        frontier.offer(from as u32, 0.0);
        let length = loop {
            let (node, distance) = frontier.nearest()?;
            if node == to {
                break distance;
            }
            let forward = network.leaving(node).iter().map(|step| (step, true));
            for (step, is_forward) in
                forward.chain(network.entering(node).iter().map(|s| (s, false)))
            {
                let (push, other) = ((step.arc as usize, is_forward), step.other as usize);
                let price = self.capped.nominal[push.0] * if is_forward { 1.0 } else { -1.0 };
                let reduced = price + self.potential[node] - self.potential[other];
                if self.room(push) > 0 && frontier.offer(step.other, distance + reduced.max(0.0)) {
                    via[other] = push;
                }
            }
        };
        for (potential, distance) in self.potential.iter_mut().zip(&frontier.distance) {
            *potential += distance.min(length);
        }
        let (mut path, mut node) = (Vec::new(), to);
        while node != from {
            let push @ (arc, is_forward) = via[node];
            path.push(push);
            node = if is_forward { network.ends[arc].0 } else { network.ends[arc].1 };
        }
        Some(path)
    }
}
