//! The experiments. Apart from the column `seconds`, each table is the same on every run.

mod fptas;
mod gaps;
mod hardness;
mod profile;
mod ratios;
mod waiting;

use anyhow::Result;
use rtst::Instance;
use rtst::generate::{ProblemKind, Recipe, SetKind};

use crate::study::{Experiment, Scale};

pub(crate) const ALL: [&Experiment; 6] = [
    &ratios::EXPERIMENT,
    &gaps::EXPERIMENT,
    &waiting::EXPERIMENT,
    &fptas::EXPERIMENT,
    &profile::EXPERIMENT,
    &hardness::EXPERIMENT,
];

/// The paper's four problems, with routes on an acyclic graph so that every theorem applies.
const BASIC_PROBLEMS: [ProblemKind; 4] =
    [ProblemKind::Selection, ProblemKind::Representatives, ProblemKind::Layered, ProblemKind::Tree];

const CONVEX_SETS: [SetKind; 6] = [
    SetKind::AbsoluteBudget,
    SetKind::RelativeBudget,
    SetKind::GroupBudgets,
    SetKind::Polytope,
    SetKind::Hull,
    SetKind::Ellipsoid,
];

/// A random instance, as `rtst generate PROBLEM SET --size SIZE --seed SEED` writes it.
#[derive(Clone, Copy)]
struct Draw {
    problem: ProblemKind,
    set: SetKind,
    size: usize,
    seed: u64,
}

impl Draw {
    /// Every combination, for each of the scale's seeds.
    fn all(problems: &[ProblemKind], sets: &[SetKind], sizes: &[usize], scale: Scale) -> Vec<Self> {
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

    fn id(self) -> String {
        format!("{}_{}_n{}_s{}", self.problem, self.set, self.size, self.seed)
    }

    fn recipe(self) -> Recipe {
        Recipe::new(self.problem, self.set, self.size).with_seed(self.seed)
    }

    fn build(self) -> Result<Instance> {
        Ok(self.recipe().build()?)
    }
}

/// `value` to the six decimals that the solver's gap leaves meaningful.
fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_two_jobs_of_an_experiment_share_a_file() {
        for is_quick in [true, false] {
            for experiment in ALL {
                let jobs = (experiment.jobs)(Scale { is_quick, seeds: 12, time_limit: 1.0 });
                let ids: HashSet<&str> = jobs.iter().map(|job| &*job.id).collect();
                assert_eq!(ids.len(), jobs.len(), "{}", experiment.name);
            }
        }
    }
}
