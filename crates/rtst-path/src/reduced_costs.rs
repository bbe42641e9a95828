//! How much more than a cheapest flow a solution costs if it differs from it in a given arc.
//!
//! The difference of the two is a set of cycles in the residual graph, none of negative cost. The
//! cycle through the arc either meets the flow, and so holds a way from the flow to the arc and a way
//! back, or it is a cycle of the solution itself, which a simple path does not have.

use crate::flow::{Flow, Frontier, Load};

impl Flow<'_> {
    /// A lower bound on each arc's reduced cost. Searches go no further than `horizon`.
    pub(crate) fn reduced_costs(&self, horizon: f64) -> Vec<f64> {
        let back = self.distances::<false>(horizon, |_| 0.0);
        let there = self.distances::<true>(horizon, |node| back[node]);
        let has_gains = self.costs.iter().any(|&cost| cost < 0.0);
        let reduced_cost = |(arc, &(tail, head)): (usize, &(usize, usize))| {
            let reduced = self.reduced_cost(arc, tail, head);
            match self.load[arc] {
                Load::Forced => f64::INFINITY,
                Load::Full => (-reduced).max(0.0),
                Load::Empty if !self.network.is_usable(arc) => f64::INFINITY,
                Load::Empty => {
                    let detour = (there[tail] + reduced + back[head]).min(horizon);
                    let apart = match self.network.allows_cycles {
                        true if has_gains => 0.0,
                        true => self.costs[arc],
                        false => horizon,
                    };
                    detour.min(apart).max(reduced).max(0.0)
                }
            }
        };
        self.network.ends.iter().enumerate().map(reduced_cost).collect()
    }

    /// Residual distances from the flow's nodes, or to them if not `FORWARD`. A node is left at
    /// infinity if its distance and the `rest` of its cycle reach the horizon.
    fn distances<const FORWARD: bool>(
        &self,
        horizon: f64,
        rest: impl Fn(usize) -> f64,
    ) -> Vec<f64> {
        let mut frontier = Frontier::new(self.network.nodes);
        for (&(tail, head), &load) in self.network.ends.iter().zip(&self.load) {
            if load != Load::Empty {
                frontier.offer(tail as u32, 0.0);
                frontier.offer(head as u32, 0.0);
            }
        }
        while let Some((node, distance)) = frontier.nearest() {
            self.for_each_move::<FORWARD>(node, |_, other, cost| {
                if distance + cost + rest(other as usize) < horizon {
                    frontier.offer(other, distance + cost);
                }
            });
        }
        frontier.distance
    }
}
