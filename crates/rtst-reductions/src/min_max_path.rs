//! Theorems 19 and 20: two-stage routes are as hard to approximate as min-max routes.
//!
//! Each arc is split in two. Its *dashed* half is free now and too dear later. Its *solid* half is
//! too dear now, and has the arc's own costs later. A sensible first stage thus buys the dashed
//! halves of one whole path, which leaves no choice once prices are known. Both reductions keep
//! costs, and so approximation factors, and keep a graph series-parallel.

use rtst_core::{Context, Halt, Instance, Invalid, Problem, UncertaintySet, check};
use rtst_path::ShortestPath;
use rtst_uncertainty::Hull;

use crate::convex::{lifted_hull, with_weight_names};
use crate::{Reduction, Relation};

/// Which simple path costs least in its own worst scenario?
#[derive(Clone, Debug)]
pub struct MinMaxPath {
    graph: ShortestPath,
    scenarios: Vec<Vec<f64>>,
}

impl MinMaxPath {
    /// The question for a graph and at least one scenario, each with a cost for every arc.
    pub fn new(graph: ShortestPath, scenarios: Vec<Vec<f64>>) -> Result<Self, Invalid> {
        if graph.allows_cycles() {
            return Err(Invalid::new("allow_cycles", "a min-max path is a simple path"));
        }
        if scenarios.is_empty() {
            return Err(Invalid::new("scenarios", "there must be at least one"));
        }
        for (at, costs) in scenarios.iter().enumerate() {
            check::costs(&format!("scenarios[{at}]"), costs, graph.items())?;
        }
        Ok(Self { graph, scenarios })
    }

    /// The graph, with the ends of the path.
    pub fn graph(&self) -> &ShortestPath {
        &self.graph
    }

    /// The scenarios.
    pub fn scenarios(&self) -> &[Vec<f64>] {
        &self.scenarios
    }

    /// The paper's M, which is more than any path costs.
    fn too_dear(&self) -> f64 {
        let dearest = self.scenarios.iter().flatten().fold(0.0, |most, &cost| cost.max(most));
        self.graph.items() as f64 * dearest + 1.0
    }

    /// The scenarios over the halves. Those of arc a are the items 2a and 2a + 1.
    fn split_scenarios(&self) -> Vec<Vec<f64>> {
        let too_dear = self.too_dear();
        let split = |costs: &Vec<f64>| costs.iter().flat_map(|&cost| [too_dear, cost]).collect();
        self.scenarios.iter().map(split).collect()
    }

    /// The split graph under `set`, with a chain of `weights` free arcs after its target.
    fn reduced(
        &self,
        result: &'static str,
        weights: usize,
        set: impl UncertaintySet,
    ) -> Result<Reduction, Invalid> {
        let graph = self.graph.clone();
        let (mut nodes, mut target) = (graph.nodes(), graph.target());
        let (mut arcs, mut now, mut names) = (Vec::new(), Vec::new(), Vec::new());
        let too_dear = self.too_dear();
        for (arc, &(tail, head)) in graph.arcs().iter().enumerate() {
            arcs.extend([(tail, nodes), (nodes, head)]);
            now.extend([0.0, too_dear]);
            names.extend([format!("dashed{arc}"), format!("solid{arc}")]);
            nodes += 1;
        }
        for _ in 0..weights {
            arcs.push((target, nodes));
            now.push(0.0);
            (target, nodes) = (nodes, nodes + 1);
        }
        let problem = ShortestPath::new(nodes, arcs, graph.source(), target)?;
        let instance = Instance::new(problem, now, set)?;
        let instance = instance.with_names(with_weight_names(names, weights))?;
        let objective = "the least worst-case cost of a path";
        let back = move |first_stage: &[usize]| path_through(&graph, first_stage);
        Ok(Reduction::new(result, instance, Relation::EQUAL, objective, back))
    }
}

/// Theorem 19: the split graph under the scenarios' hull, with the same optimum. Linear time.
///
/// A first stage maps back to the arcs of a path that holds all the halves that it buys.
pub fn path_to_hull(source: &MinMaxPath) -> Result<Reduction, Invalid> {
    source.reduced("Theorem 19", 0, Hull::new(source.split_scenarios())?)
}

/// Theorem 20: as [`path_to_hull`], under a polytope given by rows. Linear size.
///
/// As in Theorem 2, each scenario's weight is the price of a new item. These arcs lie in series
/// after the target, and are free now.
pub fn path_to_polytope(source: &MinMaxPath, context: &Context) -> Result<Reduction, Halt> {
    let set = lifted_hull(&source.split_scenarios(), context)?;
    Ok(source.reduced("Theorem 20", source.scenarios.len(), set)?)
}

/// A path of `graph` that holds each arc of which `halves`, which ascend, hold a half.
fn path_through(graph: &ShortestPath, halves: &[usize]) -> Result<Vec<usize>, Invalid> {
    let mut arcs: Vec<usize> = halves.iter().map(|half| half / 2).collect();
    arcs.retain(|&arc| arc < graph.items());
    arcs.dedup();
    let fault = |cause: String| Invalid::new("first_stage", cause);
    (graph.cheapest(&vec![0.0; graph.items()], &arcs, &Context::new()))
        .map_err(|halt| fault(halt.to_string()))?
        .ok_or_else(|| fault("no path holds all of its arcs".into()))
}
