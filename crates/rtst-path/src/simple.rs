//! The cheapest simple path through given arcs.
//!
//! This is NP-hard on a graph with cycles. The cheapest flow through the arcs is a lower bound, and is
//! the answer unless it closes a forced arc into a cycle, which is rare on roads, or has a cycle of
//! negative cost. Then some free arc of that cycle must go, and a branch and bound tries each.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use ordered_float::OrderedFloat;
use rtst_core::{Context, Stop, cost_of};

use crate::flow::Flow;
use crate::network::Network;

/// With this many branches waiting, new ones are searched depth first, which takes little memory.
const MOST_WAITING: usize = 100_000;

/// Decisions on top of the caller's.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    forced: Vec<usize>,
    barred: Vec<usize>,
}

/// The cheapest path, if it costs less than `cutoff`.
pub(crate) fn cheapest(
    network: &Network,
    cutoff: f64,
    costs: &[f64],
    forced: &[usize],
    context: &Context,
) -> Result<Option<Vec<usize>>, Stop> {
    let (mut best, mut least) = (None, cutoff);
    let mut waiting = BinaryHeap::from([Reverse((OrderedFloat(f64::MIN), Branch::default()))]);
    let mut urgent = Vec::new();
    while let Some(Reverse((bound, branch))) = urgent.pop().or_else(|| waiting.pop()) {
        if bound.0 >= least {
            continue;
        }
        let forced = [forced, &branch.forced].concat();
        let Some(arcs) = relax(network, costs, &forced, &branch.barred) else { continue };
        let cost = cost_of(&arcs, costs);
        if cost >= least {
            continue;
        }
        let (mut path, cycles) = untangle(network, &arcs);
        let free = |cycle: &Vec<usize>| {
            let free: Vec<usize> = cycle.iter().copied().filter(|a| !forced.contains(a)).collect();
            (free.len() < cycle.len() || cost_of(cycle, costs) < 0.0).then_some(free)
        };
        if let Some(free) = cycles.iter().filter_map(free).min_by_key(Vec::len) {
            context.check()?;
            for (at, &arc) in free.iter().enumerate() {
                let mut child = branch.clone();
                child.forced.extend(&free[..at]);
                child.barred.push(arc);
                let entry = Reverse((OrderedFloat(cost), child));
                if waiting.len() < MOST_WAITING { waiting.push(entry) } else { urgent.push(entry) }
            }
        } else {
            path.sort_unstable();
            (best, least) = (Some(path), cost);
        }
    }
    Ok(best)
}

/// The cheapest flow, without the arcs that would enter or leave a node beside a forced one.
fn relax(
    network: &Network,
    costs: &[f64],
    forced: &[usize],
    barred: &[usize],
) -> Option<Vec<usize>> {
    let mut costs = costs.to_vec();
    barred.iter().for_each(|&arc| costs[arc] = f64::INFINITY);
    for &arc in forced {
        let (tail, head) = network.ends[arc];
        let beside = network.leaving(tail).iter().chain(network.entering(head));
        for step in beside.filter(|step| step.arc as usize != arc) {
            costs[step.arc as usize] = f64::INFINITY;
        }
    }
    if forced.iter().any(|&arc| costs[arc].is_infinite()) {
        return None;
    }
    Flow::cheapest(network, &costs, forced).map(|flow| flow.arcs())
}

/// Splits a 0-1 flow of one unit into a simple path and simple cycles.
pub(crate) fn untangle(network: &Network, arcs: &[usize]) -> (Vec<usize>, Vec<Vec<usize>>) {
    let mut leaving: HashMap<usize, Vec<usize>> = HashMap::new();
    for &arc in arcs {
        leaving.entry(network.ends[arc].0).or_default().push(arc);
    }
    let mut cycles = Vec::new();
    let mut walk_from = |mut node: usize| {
        let (mut trail, mut depth) = (Vec::new(), HashMap::from([(node, 0)]));
        while let Some(arc) = leaving.get_mut(&node).and_then(Vec::pop) {
            trail.push(arc);
            node = network.ends[arc].1;
            let first_visit = *depth.entry(node).or_insert(trail.len());
            if first_visit < trail.len() {
                let cycle = trail.split_off(first_visit);
                for &arc in &cycle[1..] {
                    depth.remove(&network.ends[arc].0);
                }
                cycles.push(cycle);
            }
        }
        trail
    };
    let path = walk_from(network.source);
    for &arc in arcs {
        walk_from(network.ends[arc].0);
    }
    (path, cycles)
}
