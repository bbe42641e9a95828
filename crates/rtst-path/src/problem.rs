//! A route from a source to a target, in which each arc is an item.

use rtst_core::model::{Model, Var};
use rtst_core::{
    Context, Estimate, Halt, Invalid, Problem, Row, Sense, Structure, Weighted, check, cost_of,
};

use crate::flow::Flow;
use crate::network::Network;
use crate::{cycles, routes, simple};

/// A simple path from the source to the target, or any 0-1 flow of one unit if
/// [cycles are allowed](Self::allowing_cycles).
///
/// The two differ on a graph with cycles, where a flow can close a bought arc into a cycle and leave
/// it behind. Parallel arcs, loops and unused nodes are all accepted.
#[derive(Clone, Debug)]
pub struct ShortestPath {
    nodes: usize,
    arcs: Vec<(usize, usize)>,
    source: usize,
    target: usize,
    network: Network,
}

impl ShortestPath {
    /// Simple paths in the graph with `nodes` nodes and a `(tail, head)` for each item.
    pub fn new(
        nodes: usize,
        arcs: Vec<(usize, usize)>,
        source: usize,
        target: usize,
    ) -> Result<Self, Invalid> {
        check::graph("arcs", nodes, &arcs)?;
        check::index(|| "source".into(), "node", source, nodes)?;
        check::index(|| "target".into(), "node", target, nodes)?;
        Ok(Self::build(nodes, arcs, (source, target), false))
    }

    /// The same graph, with every 0-1 flow of one unit as a solution: the paper's linear model.
    #[must_use]
    pub fn allowing_cycles(self) -> Self {
        Self::build(self.nodes, self.arcs, (self.source, self.target), true)
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// Each item's tail and head.
    pub fn arcs(&self) -> &[(usize, usize)] {
        &self.arcs
    }

    /// Where the route starts.
    pub fn source(&self) -> usize {
        self.source
    }

    /// Where the route ends.
    pub fn target(&self) -> usize {
        self.target
    }

    /// Whether a solution may hold cycles.
    pub fn allows_cycles(&self) -> bool {
        self.network.allows_cycles
    }

    /// Whether the graph has no directed cycle, loops included.
    pub fn is_acyclic(&self) -> bool {
        self.network.is_acyclic(0..self.arcs.len())
    }

    fn build(nodes: usize, arcs: Vec<(usize, usize)>, ends: (usize, usize), cycles: bool) -> Self {
        let network = Network::new(nodes, &arcs, ends, cycles);
        Self { nodes, arcs, source: ends.0, target: ends.1, network }
    }

    fn usable_arcs(&self) -> impl Iterator<Item = usize> {
        (0..self.arcs.len()).filter(|&arc| self.network.is_usable(arc))
    }
}

impl Problem for ShortestPath {
    fn items(&self) -> usize {
        self.arcs.len()
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        let network = &self.network;
        let mut balance: Vec<i32> = (0..network.nodes).map(|node| network.supply(node)).collect();
        for &arc in items {
            balance[network.ends[arc].0] -= 1;
            balance[network.ends[arc].1] += 1;
        }
        balance.iter().all(|&rest| rest == 0)
            && (network.allows_cycles || simple::untangle(network, items).1.is_empty())
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        self.cheaper_than(f64::INFINITY, costs, forced, context)
    }

    fn cheaper_than(
        &self,
        cutoff: f64,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        if self.allows_cycles() {
            let arcs = Flow::cheapest(&self.network, costs, forced).map(|flow| flow.arcs());
            return Ok(arcs.filter(|arcs| cost_of(arcs, costs) < cutoff));
        }
        Ok(simple::cheapest(&self.network, cutoff, costs, forced, context)?)
    }

    fn takes_negative_costs(&self) -> bool {
        true
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        for row in self.rows() {
            model.add_row(&row, chosen);
        }
    }

    /// Numbers the nodes so that each chosen arc leads upward (Miller, Tucker and Zemlin).
    fn exclude_the_rest(&self, model: &mut Model, chosen: &[Var]) {
        if self.is_integral() {
            return;
        }
        let network = &self.network;
        let span = network.nodes as f64;
        let rank: Vec<Var> = (0..network.nodes).map(|_| model.continuous(0.0, 1.0, span)).collect();
        for arc in self.usable_arcs() {
            let (tail, head) = network.ends[arc];
            let terms = [(rank[tail], 1.0), (rank[head], -1.0), (chosen[arc], span)];
            model.constrain(terms, f64::NEG_INFINITY, span - 1.0);
        }
        for leaving in (0..network.nodes).map(|node| network.leaving(node)).filter(|l| l.len() > 1)
        {
            model.constrain(leaving.iter().map(|step| (chosen[step.arc as usize], 1.0)), 0.0, 1.0);
        }
    }

    fn is_integral(&self) -> bool {
        self.allows_cycles() || self.network.is_acyclic(self.usable_arcs())
    }

    fn why_infeasible(&self) -> String {
        "there is no route: the target cannot be reached from the source".into()
    }

    fn structure(&self) -> Option<&dyn Structure> {
        Some(self)
    }
}

impl Structure for ShortestPath {
    fn rows(&self) -> Vec<Row> {
        let network = &self.network;
        let conservation = (0..network.nodes).map(|node| {
            let out = network.leaving(node).iter().map(|step| (step, 1.0));
            let steps = out.chain(network.entering(node).iter().map(|step| (step, -1.0)));
            let terms = steps.filter(|(step, _)| step.other as usize != node);
            let terms = terms.map(|(step, sign)| (step.arc as usize, sign));
            Row::new(terms, Sense::Equal, network.supply(node).into())
        });
        let unusable = (0..self.items()).filter(|&arc| !network.is_usable(arc));
        let rows = conservation.chain([Row::count(unusable, Sense::Equal, 0.0)]);
        rows.filter(|row| !row.terms.is_empty() || row.rhs != 0.0).collect()
    }

    fn tighter_rows(&self, shares: &[f64]) -> Vec<Row> {
        if self.allows_cycles() { Vec::new() } else { cycles::violated(&self.network, shares) }
    }

    fn estimate(&self, costs: &[f64], forced: &[usize], horizon: f64) -> Option<Estimate> {
        let flow = Flow::cheapest(&self.network, costs, forced)?;
        Some(Estimate::new(flow.arcs(), flow.reduced_costs(horizon)))
    }

    fn restricted(&self, kept: &[usize]) -> Box<dyn Problem> {
        let network = &self.network;
        let arcs = kept.iter().map(|&arc| network.ends[arc]).collect();
        let ends = (network.source, network.target);
        Box::new(Self::build(network.nodes, arcs, ends, network.allows_cycles))
    }

    fn decompose(&self, shares: &[f64]) -> Option<Vec<Weighted>> {
        routes::split(&self.network, shares)
    }

    fn rivals(&self) -> Option<Vec<usize>> {
        Some(self.network.rivals())
    }
}
