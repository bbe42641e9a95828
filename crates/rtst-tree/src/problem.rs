//! What the methods ask of a graph's spanning trees.

use std::any::Any;

use petgraph::unionfind::UnionFind;
use rtst_core::model::{Model, Var};
use rtst_core::{
    Context, Estimate, Halt, Instance, Plan, Problem, Row, Sense, Structure, Weighted,
};
use rtst_search::fast::FastPath;

use crate::{SpanningTree, greedy, kruskal, mixture, subtours};

impl Problem for SpanningTree {
    fn items(&self) -> usize {
        self.edges.len()
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        let mut parts = UnionFind::new(self.nodes);
        let joins = |&edge: &usize| parts.union(self.edges[edge].0, self.edges[edge].1);
        items.len() == self.size() && items.iter().all(joins)
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        _: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        Ok(kruskal::Tree::cheapest(self, costs, forced).map(|tree| tree.edges))
    }

    fn takes_negative_costs(&self) -> bool {
        true
    }

    /// The directed multi-commodity flow model: the edges are oriented away from node 0, which sends
    /// a unit to each other node. It has nodes × edges variables.
    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        let size = self.size() as f64;
        model.constrain(chosen.iter().map(|&edge| (edge, 1.0)), size, size);
        if self.edges.len() < self.size() {
            return;
        }
        let mut arcs = Vec::new();
        for (&(u, v), &edge) in self.edges.iter().zip(chosen) {
            let ways = [(u, v), (v, u)].map(|(u, v)| (u, v, model.continuous(0.0, 0.0, 1.0)));
            model.constrain([(ways[0].2, 1.0), (ways[1].2, 1.0), (edge, -1.0)], 0.0, 0.0);
            arcs.extend(ways.into_iter().filter(|&(u, v, _)| u != v && v != 0));
        }
        for customer in 1..self.nodes {
            let mut inflow = vec![Vec::new(); self.nodes];
            for &(u, v, open) in arcs.iter().filter(|arc| arc.0 != customer) {
                let flow = model.continuous(0.0, 0.0, 1.0);
                model.constrain([(flow, 1.0), (open, -1.0)], f64::NEG_INFINITY, 0.0);
                inflow[u].push((flow, -1.0));
                inflow[v].push((flow, 1.0));
            }
            for (node, terms) in inflow.into_iter().enumerate().skip(1) {
                let demand = f64::from(node == customer);
                model.constrain(terms, demand, demand);
            }
        }
    }

    fn description_size(&self) -> usize {
        self.edges.len().saturating_mul(2 * self.nodes + 1)
    }

    fn is_integral(&self) -> bool {
        true
    }

    fn is_mixture(&self, shares: &[f64]) -> bool {
        greedy::fits(self, shares)
    }

    fn why_infeasible(&self) -> String {
        let mut parts = UnionFind::new(self.nodes);
        let joins = self.edges.iter().filter(|&&(u, v)| parts.union(u, v)).count();
        let count = self.nodes - joins;
        format!("there is no spanning tree: the network falls into {count} unconnected parts")
    }

    fn structure(&self) -> Option<&dyn Structure> {
        Some(self)
    }
}

impl Structure for SpanningTree {
    fn rows(&self) -> Vec<Row> {
        let mut around = vec![Vec::new(); self.nodes];
        let mut loops = Vec::new();
        for (edge, &(u, v)) in self.edges.iter().enumerate() {
            match u == v {
                true => loops.push(edge),
                false => [u, v].into_iter().for_each(|end| around[end].push(edge)),
            }
        }
        let reached = around.into_iter().filter(|_| self.nodes > 1);
        let all = Row::count(0..self.items(), Sense::Equal, self.size() as f64);
        let rows = [all, Row::count(loops, Sense::Equal, 0.0)].into_iter();
        rows.chain(reached.map(|edges| Row::count(edges, Sense::AtLeast, 1.0))).collect()
    }

    fn violated_rows(&self, shares: &[f64]) -> Vec<Row> {
        subtours::violated(self, shares)
    }

    fn estimate(&self, costs: &[f64], forced: &[usize], _: f64) -> Option<Estimate> {
        let tree = kruskal::Tree::cheapest(self, costs, forced)?;
        let reduced_costs = tree.reduced_costs(self);
        Some(Estimate::new(tree.edges, reduced_costs))
    }

    fn evaluate(&self, of: &Instance, now: &[usize], with: &Context) -> Result<Option<Plan>, Halt> {
        crate::evaluate(of, now, with)
    }

    fn fast_path(&self) -> Option<&'static dyn Any> {
        static MATROID: FastPath = FastPath::Matroid(|problem| {
            Some((problem as &dyn Any).downcast_ref::<SpanningTree>()?)
        });
        Some(&MATROID)
    }

    fn restricted(&self, kept: &[usize]) -> Box<dyn Problem> {
        Box::new(Self { nodes: self.nodes, edges: kept.iter().map(|&e| self.edges[e]).collect() })
    }

    fn decompose(&self, shares: &[f64]) -> Option<Vec<Weighted>> {
        mixture::decompose(self, shares)
    }
}
