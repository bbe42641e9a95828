//! The source problems as a user types them, and the chain of reductions that the flags ask for.

use std::path::{Path, PathBuf};

use rtst::reductions::{self, MinMaxPath, Reduction, SubsetSum, Target, VertexCover};
use rtst::{Context, Halt, Instance, ShortestPath};

use super::question::Question;
use super::usage::Usage;
use crate::exit::Failure;
use crate::{input, values};

type Link = (usize, usize);

#[derive(clap::Subcommand)]
pub(super) enum Source {
    /// Do some of the numbers add up to the target? (Theorem 1)
    SubsetSum {
        /// Whole numbers, with spaces or commas between
        #[arg(required = true, value_delimiter = ',')]
        numbers: Vec<u64>,
        /// The sum to reach
        #[arg(long, value_name = "SUM")]
        target: u64,
        #[command(flatten)]
        steps: Steps,
    },
    /// How few vertices touch all the edges? (Theorem 1)
    VertexCover {
        /// Edges such as 0-1, with vertices numbered from 0
        #[arg(required = true, value_delimiter = ',', value_parser = link)]
        edges: Vec<Link>,
        #[command(flatten)]
        steps: Steps,
    },
    /// An instance that needs every item (Corollary 1, Theorems 2 to 4, Observation 4)
    Instance {
        /// The instance, as .json
        file: PathBuf,
        #[command(flatten)]
        steps: Steps,
    },
    /// Which path costs least in its own worst scenario? (Theorems 19 and 20)
    MinMaxPath {
        /// Arcs such as 0-1:4,7, with nodes numbered from 0 and a cost for each scenario
        #[arg(required = true, value_parser = priced_link)]
        arcs: Vec<(Link, Vec<f64>)>,
        /// The node where the path starts
        #[arg(long, value_name = "NODE")]
        from: usize,
        /// The node where it ends
        #[arg(long, value_name = "NODE")]
        to: usize,
        /// The set that takes the scenarios' place
        #[arg(long, default_value = "hull")]
        set: PathSet,
        #[command(flatten)]
        usage: Usage,
    },
}

/// The reductions that follow Theorem 1.
#[derive(clap::Args)]
pub(super) struct Steps {
    /// Go on to a convex set
    #[arg(long)]
    set: Option<Set>,
    /// Go on to one of the basic problems (Theorem 4)
    #[arg(long)]
    problem: Option<Problem>,
    #[command(flatten)]
    usage: Usage,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Set {
    /// Corollary 1
    Hull,
    /// Theorem 2
    Polytope,
    /// Theorem 3, from two scenarios
    Ellipsoid,
    /// Observation 4: that ellipsoid, whose linear model is exact
    Linearized,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum PathSet {
    /// Theorem 19
    Hull,
    /// Theorem 20
    Polytope,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Problem {
    Selection,
    Representatives,
    Tree,
    Path,
}

impl Source {
    pub(super) fn usage(&self) -> &Usage {
        match self {
            Self::SubsetSum { steps, .. }
            | Self::VertexCover { steps, .. }
            | Self::Instance { steps, .. } => &steps.usage,
            Self::MinMaxPath { usage, .. } => usage,
        }
    }

    /// The file that is read, if there is one.
    pub(super) fn file(&self) -> Option<&Path> {
        if let Self::Instance { file, .. } = self { Some(file) } else { None }
    }

    pub(super) fn reduce(&self, context: &Context) -> Result<(Question, Reduction), Failure> {
        Ok(match self {
            Self::SubsetSum { numbers, target, steps } => {
                let source = SubsetSum::new(numbers.clone(), *target)?;
                let reduction = steps.after(reductions::from_subset_sum(&source)?, context)?;
                (Question::SubsetSum(source), reduction)
            }
            Self::VertexCover { edges, steps } => {
                let source = VertexCover::new(nodes_of(edges), edges.clone())?;
                let reduction = steps.after(reductions::from_vertex_cover(&source)?, context)?;
                (Question::VertexCover, reduction)
            }
            Self::Instance { file, steps } => {
                let source = rtst::io::read_instance(input::open(file)?, context)?;
                let reduction = steps.starting_from(&source.instance, context)?;
                (Question::Instance(source.into()), reduction)
            }
            Self::MinMaxPath { arcs, from, to, set, .. } => {
                let source = min_max_path(arcs, *from, *to)?;
                let reduction = match set {
                    PathSet::Hull => reductions::path_to_hull(&source)?,
                    PathSet::Polytope => reductions::path_to_polytope(&source, context)?,
                };
                (Question::MinMaxPath(source), reduction)
            }
        })
    }
}

impl Steps {
    fn after(&self, first: Reduction, context: &Context) -> Result<Reduction, Failure> {
        if self.set.is_none() && self.problem.is_none() {
            return Ok(first);
        }
        first.then(|instance| self.starting_from(instance, context))
    }

    fn starting_from(&self, source: &Instance, context: &Context) -> Result<Reduction, Failure> {
        let convex = self.set.map(|set| set.reduce(source, context)).transpose()?;
        Ok(match (convex, self.problem.map(Target::from)) {
            (Some(convex), Some(to)) => convex.then(|next| reductions::to_problem(next, to))?,
            (Some(convex), None) => convex,
            (None, Some(to)) => reductions::to_problem(source, to)?,
            (None, None) => return Err(Failure::bad_input("give --set, --problem or both")),
        })
    }
}

impl Set {
    fn reduce(self, source: &Instance, context: &Context) -> Result<Reduction, Halt> {
        Ok(match self {
            Self::Hull => reductions::to_hull(source)?,
            Self::Polytope => reductions::to_polytope(source, context)?,
            Self::Ellipsoid => reductions::to_ellipsoid(source)?,
            Self::Linearized => reductions::to_linearized(source)?,
        })
    }
}

impl From<Problem> for Target {
    fn from(problem: Problem) -> Self {
        match problem {
            Problem::Selection => Self::Selection,
            Problem::Representatives => Self::Representatives,
            Problem::Tree => Self::SpanningTree,
            Problem::Path => Self::ShortestPath,
        }
    }
}

fn link(text: &str) -> Result<Link, String> {
    let ends = text.split_once('-').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    ends.ok_or_else(|| "it must be two node numbers with a dash between, such as 0-1".into())
}

fn priced_link(text: &str) -> Result<(Link, Vec<f64>), String> {
    let (ends, costs) = text.split_once(':').ok_or("it must have costs, such as 0-1:4,7")?;
    let cost = |cost| values::amount(cost).map_err(|cause| format!("the cost `{cost}`: {cause}"));
    Ok((link(ends)?, costs.split(',').map(cost).collect::<Result<_, _>>()?))
}

fn nodes_of(links: &[Link]) -> usize {
    links.iter().map(|&(a, b)| a.max(b).saturating_add(1)).max().unwrap_or(0)
}

fn min_max_path(arcs: &[(Link, Vec<f64>)], from: usize, to: usize) -> Result<MinMaxPath, Failure> {
    let count = arcs.first().map_or(0, |(_, costs)| costs.len());
    if let Some(((tail, head), costs)) = arcs.iter().find(|(_, costs)| costs.len() != count) {
        return Err(Failure::bad_input(format!(
            "each arc needs a cost for each scenario: the first has {count}, {tail}-{head} has {}",
            costs.len()
        )));
    }
    let links: Vec<Link> = arcs.iter().map(|&(link, _)| link).collect();
    let scenario = |at: usize| arcs.iter().map(|(_, costs)| costs[at]).collect();
    let graph = ShortestPath::new(nodes_of(&links), links, from, to)?;
    Ok(MinMaxPath::new(graph, (0..count).map(scenario).collect())?)
}
