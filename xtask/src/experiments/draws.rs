//! The random instances that the experiments share.

use anyhow::Result;
use rtst::Instance;
use rtst::generate::{ProblemKind, Recipe, SetKind};

use crate::job::Scale;

/// The paper's four problems, with routes on an acyclic graph so that every theorem applies.
pub(super) const BASIC_PROBLEMS: [ProblemKind; 4] =
    [ProblemKind::Selection, ProblemKind::Representatives, ProblemKind::Layered, ProblemKind::Tree];

pub(super) const CONVEX_SETS: [SetKind; 6] = [
    SetKind::AbsoluteBudget,
    SetKind::RelativeBudget,
    SetKind::GroupBudgets,
    SetKind::Polytope,
    SetKind::Hull,
    SetKind::Ellipsoid,
];

/// A random instance, as `rtst generate PROBLEM SET --size SIZE --seed SEED` writes it.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    pub(super) problem: ProblemKind,
    pub(super) set: SetKind,
    pub(super) size: usize,
    pub(super) seed: u64,
}

impl Draw {
    /// Every combination, for each of the scale's seeds.
    pub(super) fn all(
        problems: &[ProblemKind],
        sets: &[SetKind],
        sizes: &[usize],
        scale: Scale,
    ) -> Vec<Self> {
        let mut draws = Vec::new();
        for &problem in problems {
            for &set in sets {
                for &size in sizes {
                    draws.extend(scale.seeds().map(|seed| Self { problem, set, size, seed }));
                }
            }
        }
        draws
    }

    pub(super) fn id(self) -> String {
        format!("{}_{}_n{}_s{}", self.problem, self.set, self.size, self.seed)
    }

    pub(super) fn recipe(self) -> Recipe {
        Recipe::new(self.problem, self.set, self.size).with_seed(self.seed)
    }

    pub(super) fn build(self) -> Result<Instance> {
        Ok(self.recipe().build()?)
    }
}

/// `value` to the six decimals that the solver's gap leaves meaningful.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
