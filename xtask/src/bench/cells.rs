//! The instances of the race: every problem under every set, in a shape that the seed draws.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst::generate::{ProblemKind, ProgramKind, ProgramRecipe, Recipe, SetKind};

/// The problems with their middle size under a convex set and under a discrete one, whose model has
/// a copy of the problem for each scenario. The peers need from a moment to many seconds there.
const PROBLEMS: [(ProblemKind, usize, usize); 7] = [
    (ProblemKind::Selection, 1000, 200),
    (ProblemKind::Representatives, 1500, 300),
    (ProblemKind::Layered, 1000, 300),
    (ProblemKind::GridFlow, 1000, 300),
    (ProblemKind::Tree, 75, 36),
    (ProblemKind::Assignment, 600, 150),
    (ProblemKind::Cover, 60, 60),
];

/// The two-stage programs with their middle number of variables.
const PROGRAMS: [(ProgramKind, usize); 3] = [
    (ProgramKind::Knapsack, 120),
    (ProgramKind::CapitalBudgeting, 60),
    (ProgramKind::FacilityLocation, 80),
];

#[derive(clap::Args)]
pub(super) struct Draw {
    /// The seed of the instances, and of their sizes, budgets and dimensions
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(super) seed: u64,

    /// The number of items in every cell [default: drawn]
    #[arg(long, value_name = "N")]
    size: Option<usize>,

    /// About which share of a solution's possible rise can come about, from 0 to 1 [default: drawn]
    #[arg(long, value_name = "SHARE")]
    budget: Option<f64>,
}

pub(super) struct Cell {
    pub(super) name: String,
    pub(super) recipe: Recipe,
    /// The `--size`, `--budget` and `--dimension` with which `rtst generate` writes the instance.
    pub(super) shape: String,
}

pub(super) struct ProgramCell {
    pub(super) name: String,
    pub(super) recipe: ProgramRecipe,
    /// Its size and budget.
    pub(super) shape: String,
}

impl Draw {
    fn size_and_budget(&self, middle: usize, random: &mut ChaCha8Rng) -> (usize, f64) {
        let size = self.size.unwrap_or(random.random_range(middle / 2..=middle * 3 / 2));
        (size, self.budget.unwrap_or(f64::from(random.random_range(5..=50)) / 100.0))
    }

    pub(super) fn programs(&self) -> Vec<ProgramCell> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let cells = PROGRAMS.map(|(kind, middle)| {
            let (size, budget) = self.size_and_budget(middle, &mut random);
            ProgramCell {
                name: format!("program/{kind}"),
                recipe: ProgramRecipe::new(kind, size).with_seed(self.seed).with_budget(budget),
                shape: format!("{size}, {budget}"),
            }
        });
        cells.into()
    }

    pub(super) fn cells(&self) -> Vec<Cell> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let mut cells = Vec::new();
        for (problem, convex, discrete) in PROBLEMS {
            for &set in SetKind::ALL {
                let middle = if set == SetKind::Discrete { discrete } else { convex };
                let (size, budget) = self.size_and_budget(middle, &mut random);
                let dimension = random.random_range(match set {
                    SetKind::AbsoluteBudget | SetKind::RelativeBudget => 1..=1,
                    SetKind::GroupBudgets => 2..=14,
                    SetKind::Hull => 4..=30,
                    _ => 2..=8,
                });
                let recipe = Recipe::new(problem, set, size).with_seed(self.seed);
                cells.push(Cell {
                    name: format!("{problem}/{set}"),
                    recipe: recipe.with_budget(budget).with_dimension(dimension),
                    shape: format!("{size}, {budget}, {dimension}"),
                });
            }
        }
        cells
    }
}
