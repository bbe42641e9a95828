//! The approximation scheme for routes under group budgets (Theorem 21).
//!
//! The arcs bought now cut a route into *segments*, each a cheapest unit flow under the caps. So the
//! capped problem is a shortest path over arcs and segments. Segments could share arcs in a graph
//! with cycles, so there must be none.
//!
//! A segment's flow is computed only when the search reaches a quick bound on its cost.

mod segment;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rtst_core::{Context, Error, Instance, Outcome, Problem, Stop};
use rtst_search::fptas::{self, Capped, Grid, Optimum};

use crate::ShortestPath;
use crate::flow::Frontier;
use crate::network::{Network, Step};

/// A plan within 1 + `epsilon` of the optimum, for an acyclic [`ShortestPath`] under group budgets.
/// It needs no solver.
///
/// About (2K/ε)ᴷ choices of the K budgets' prices are tried at worst. Each costs at most one
/// minimum-cost flow for each pair of nodes.
pub fn fptas(
    instance: &Instance,
    epsilon: f64,
    grid: Grid,
    context: &Context,
) -> Result<Outcome, Error> {
    let route = acyclic_route(instance)?;
    let network =
        Network::new(route.nodes(), route.arcs(), (route.source(), route.target()), false);
    let cheapest = |capped: Capped| Search::new(&network, capped).run(context);
    fptas::solve(instance, (epsilon, grid), cheapest, context)
}

/// The instance's problem, if [`fptas`] takes it: no solution or mixture of them may hold a cycle.
pub fn acyclic_route(instance: &Instance) -> Result<&ShortestPath, Error> {
    let has_no_cycle = |route: &&ShortestPath| {
        if route.allows_cycles() { route.is_acyclic() } else { route.is_integral() }
    };
    let route = instance.problem_as::<ShortestPath>().filter(has_no_cycle);
    route
        .ok_or_else(|| Error::Unsupported("it needs a route through a graph without cycles".into()))
}

/// How the search comes to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Link {
    Start,
    Bought {
        arc: usize,
    },
    Segment {
        from: usize,
    },
    /// A segment at the bound on its cost.
    Hoped {
        from: usize,
    },
}

/// An A* search over arcs and segments.
struct Search<'a> {
    network: &'a Network,
    capped: Capped<'a>,
    /// A bound on the cost from each node to the target.
    ahead: Vec<f64>,
    /// The last link of the best way to each node that is settled.
    settled: Vec<Option<Link>>,
    /// The least known cost of each node, and the open links by the bits of cost plus bound ahead.
    known: Vec<f64>,
    queue: BinaryHeap<Reverse<(u64, u64, usize, Link)>>,
}

impl<'a> Search<'a> {
    fn new(network: &'a Network, capped: Capped<'a>) -> Self {
        let least = |arc: usize| match capped.caps[arc] {
            0 => capped.now[arc],
            _ => capped.now[arc].min(capped.nominal[arc]),
        };
        let ahead = distances(network, network.target, Network::entering, least);
        let (settled, known) = (vec![None; network.nodes], vec![f64::INFINITY; network.nodes]);
        Self { network, capped, ahead, settled, known, queue: BinaryHeap::new() }
    }

    /// The optimum of (54), for a target that can be reached.
    fn run(mut self, context: &Context) -> Result<Optimum, Stop> {
        self.offer(self.network.source, 0.0, Link::Start);
        while let Some(Reverse((_, bits, node, link))) = self.queue.pop() {
            let cost = f64::from_bits(bits);
            if self.settled[node].is_some() || cost > self.known[node] {
                continue;
            }
            context.check()?;
            if let Link::Hoped { from } = link {
                self.try_segment(from, node, context)?;
                continue;
            }
            self.settled[node] = Some(link);
            if node == self.network.target {
                break;
            }
            self.leave(node, cost, link);
        }
        Ok((self.known[self.network.target], self.bought()))
    }

    fn try_segment(&mut self, from: usize, to: usize, context: &Context) -> Result<(), Stop> {
        let of_use = self.known[to].min(self.known[self.network.target] - self.ahead[to]);
        let limit = of_use - self.known[from];
        let flow = segment::cheapest(self.network, self.capped, (from, to), limit, context)?;
        self.offer(to, self.known[from] + flow, Link::Segment { from });
        Ok(())
    }

    fn leave(&mut self, node: usize, cost: f64, link: Link) {
        let (network, capped) = (self.network, self.capped);
        for step in network.leaving(node) {
            let arc = step.arc as usize;
            self.offer(step.other as usize, cost + capped.now[arc], Link::Bought { arc });
        }
        // Two segments in a row are no better than one across both.
        if !matches!(link, Link::Segment { .. }) {
            for (end, least) in segment::bounds(network, capped, node).into_iter().enumerate() {
                self.offer(end, cost + least, Link::Hoped { from: node });
            }
        }
    }

    fn offer(&mut self, node: usize, cost: f64, link: Link) {
        let estimate = cost + self.ahead[node];
        let is_promising = estimate.is_finite() && estimate <= self.known[self.network.target];
        if is_promising && cost < self.known[node] && self.settled[node].is_none() {
            if !matches!(link, Link::Hoped { .. }) {
                self.known[node] = cost;
            }
            self.queue.push(Reverse((estimate.to_bits(), cost.to_bits(), node, link)));
        }
    }

    /// The arcs that the way to the target buys now.
    fn bought(&self) -> Vec<usize> {
        let (mut node, mut arcs) = (self.network.target, Vec::new());
        loop {
            node = match self.settled[node] {
                Some(Link::Bought { arc }) => {
                    arcs.push(arc);
                    self.network.ends[arc].0
                }
                Some(Link::Segment { from }) => from,
                _ => return arcs,
            };
        }
    }
}

/// Each node's distance from `start` along `steps`.
fn distances(
    network: &Network,
    start: usize,
    steps: fn(&Network, usize) -> &[Step],
    length: impl Fn(usize) -> f64,
) -> Vec<f64> {
    let mut frontier = Frontier::new(network.nodes);
    frontier.offer(start as u32, 0.0);
    while let Some((node, distance)) = frontier.nearest() {
        for step in steps(network, node) {
            frontier.offer(step.other, distance + length(step.arc as usize));
        }
    }
    frontier.distance
}
