//! Random source problems under the reductions, and random instances of the same shape.

use std::sync::Arc;

use anyhow::{Context, Result};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst::generate::{ProblemKind, Recipe, SetKind};
use rtst::reductions::{self, MinMaxPath, Reduction, SubsetSum, VertexCover};
use rtst::{Ellipsoid, Hull, Instance, Polytope, Problem, Selection, ShortestPath};

use crate::trial;

/// A gap that tells a subset which reaches the target from one that misses it by 1.
pub(super) const GAP: f64 = 1e-7;

const PATH_SCENARIOS: usize = 8;

pub(super) struct Family {
    pub(super) source: &'static str,
    pub(super) set: SetKind,
    /// What the sizes count.
    pub(super) unit: &'static str,
    pub(super) sizes: [usize; 5],
    pub(super) reduce: fn(usize, &mut ChaCha8Rng) -> Result<Reduction>,
}

const SUBSET_SUM: Family = Family {
    source: "subset-sum",
    set: SetKind::Hull,
    unit: "numbers",
    sizes: [8, 11, 14, 17, 20],
    reduce: |size, rng| Ok(subset_sum(size, rng)?.then(reductions::to_hull)?),
};

const VERTEX_COVER: Family = Family {
    source: "vertex-cover",
    set: SetKind::Hull,
    unit: "vertices",
    sizes: [15, 30, 45, 60, 75],
    reduce: |size, rng| Ok(vertex_cover(size, rng)?.then(reductions::to_hull)?),
};

const MIN_MAX_PATH: Family = Family {
    source: "min-max-path",
    set: SetKind::Hull,
    unit: "choices along the path",
    sizes: [8, 16, 24, 32, 40],
    reduce: |size, rng| Ok(reductions::path_to_hull(&min_max_path(size, rng)?)?),
};

pub(super) const ALL: [Family; 6] = [
    SUBSET_SUM,
    VERTEX_COVER,
    MIN_MAX_PATH,
    Family {
        set: SetKind::Ellipsoid,
        reduce: |size, rng| Ok(subset_sum(size, rng)?.then(reductions::to_ellipsoid)?),
        ..SUBSET_SUM
    },
    Family {
        set: SetKind::Polytope,
        reduce: |size, rng| {
            let lift = |source: &Instance| reductions::to_polytope(source, &trial::patient());
            Ok(vertex_cover(size, rng)?.then(lift)?)
        },
        sizes: [10, 15, 20, 25, 30],
        ..VERTEX_COVER
    },
    Family {
        set: SetKind::Polytope,
        reduce: |size, rng| {
            Ok(reductions::path_to_polytope(&min_max_path(size, rng)?, &trial::patient())?)
        },
        sizes: [8, 12, 16, 20, 24],
        ..MIN_MAX_PATH
    },
];

impl Family {
    /// The reduction's instance, and one with its problem and the shape of its set but random prices.
    pub(super) fn pair(&self, size: usize, seed: u64) -> Result<[Instance; 2]> {
        let reduced = (self.reduce)(size, &mut ChaCha8Rng::seed_from_u64(seed))?.instance().clone();
        let items = reduced.items();
        let dimension = (reduced.set_as().map(|set: &Hull| set.scenarios().nrows()))
            .or(reduced.set_as().map(|set: &Ellipsoid| set.matrix().ncols()))
            .or(reduced.set_as().map(|set: &Polytope| items + 1 - set.constraints().len()))
            .context("a reduction builds a convex set")?;
        let problem: Arc<dyn Problem> = match reduced.problem_as::<ShortestPath>() {
            Some(route) => Arc::new(route.clone()),
            None => Arc::new(Selection::new(items, items)?),
        };
        let recipe = Recipe::new(ProblemKind::Selection, self.set, items).with_dimension(dimension);
        Ok([reduced, recipe.with_seed(seed).build()?.with_problem(problem)?])
    }
}

/// Even numbers and an odd target near half their sum: the answer is no, and no bound shows it.
fn subset_sum(count: usize, rng: &mut ChaCha8Rng) -> Result<Reduction> {
    let numbers: Vec<u64> = (0..count).map(|_| 2 * rng.random_range(1..=5000)).collect();
    let target = (numbers.iter().sum::<u64>() / 2) | 1;
    Ok(reductions::from_subset_sum(&SubsetSum::new(numbers, target)?)?)
}

/// A graph with three edges for each vertex.
fn vertex_cover(vertices: usize, rng: &mut ChaCha8Rng) -> Result<Reduction> {
    let mut below = |count: usize| rng.random_range(0..count as u64) as usize;
    let edge = |_| {
        let end = below(vertices);
        (end, (end + 1 + below(vertices - 1)) % vertices)
    };
    let edges = (0..3 * vertices).map(edge).collect();
    Ok(reductions::from_vertex_cover(&VertexCover::new(vertices, edges)?)?)
}

/// A series-parallel graph: a chain of pairs of parallel arcs.
fn min_max_path(choices: usize, rng: &mut ChaCha8Rng) -> Result<MinMaxPath> {
    let arcs = (0..choices).flat_map(|node| [(node, node + 1); 2]).collect();
    let scenario = |_| (0..2 * choices).map(|_| f64::from(rng.random_range(0..=100))).collect();
    let scenarios = (0..PATH_SCENARIOS).map(scenario).collect();
    Ok(MinMaxPath::new(ShortestPath::new(choices + 1, arcs, 0, choices)?, scenarios)?)
}
