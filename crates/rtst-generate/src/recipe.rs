//! The parameters of a random instance.

use rtst_core::{Instance, Invalid, check};

use crate::prices::Prices;
use crate::problems::Shape;
use crate::random::{RandomSource, Stream};
use crate::sets::Adversary;
use crate::{ProblemKind, SetKind};

/// The least size at which every problem has its shape: a grid of four nodes has eight arcs.
const MIN_SIZE: usize = 8;

/// The most numbers that a set may hold.
const MAX_ENTRIES: usize = 100_000_000;

/// All that decides a random instance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    problem: ProblemKind,
    set: SetKind,
    size: usize,
    budget: f64,
    dimension: usize,
    seed: u64,
}

impl Recipe {
    /// The budget of a recipe that sets none.
    pub const DEFAULT_BUDGET: f64 = 0.3;

    /// A problem of at most `size` items, which is at least 8, under a set. The seed is 0.
    pub fn new(problem: ProblemKind, set: SetKind, size: usize) -> Self {
        let dimension = match set {
            SetKind::AbsoluteBudget | SetKind::RelativeBudget => 1,
            SetKind::GroupBudgets | SetKind::Polytope | SetKind::Ellipsoid => 3,
            SetKind::Hull | SetKind::Discrete => 6,
        };
        Self { problem, set, size, budget: Self::DEFAULT_BUDGET, dimension, seed: 0 }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets about which share of a solution's deviations the adversary can bring about, from 0 to 1.
    #[must_use]
    pub fn with_budget(self, budget: f64) -> Self {
        Self { budget, ..self }
    }

    /// Sets the number of the set's groups, weighted budgets, scenarios or factors.
    #[must_use]
    pub fn with_dimension(self, dimension: usize) -> Self {
        Self { dimension, ..self }
    }

    /// Builds the instance, in time linear in its size.
    pub fn build(&self) -> Result<Instance, Invalid> {
        self.check()?;
        let random = |stream| RandomSource::new(self.seed, stream);
        let Shape { problem, length } =
            Shape::draw(self.problem, self.size, &mut random(Stream::Problem))?;
        let prices = Prices::draw(problem.items(), &mut random(Stream::Prices));
        let Self { budget, dimension, .. } = *self;
        let set =
            Adversary { prices: &prices, budget, length, dimension, random: random(Stream::Set) }
                .draw(self.set)?;
        Instance::from_shared(problem, prices.now, set)
    }

    fn check(&self) -> Result<(), Invalid> {
        let Self { set, size, budget, dimension, .. } = *self;
        check::size("size", size, check::MAX_ITEMS)?;
        check_size_and_budget(size, budget)?;
        let has_one_budget = matches!(set, SetKind::AbsoluteBudget | SetKind::RelativeBudget);
        match dimension {
            0 => Err(Invalid::new("dimension", "it must be at least 1")),
            2.. if has_one_budget => {
                Err(Invalid::new("dimension", format!("{set} has one budget, not {dimension}")))
            }
            _ => check::size("dimension", dimension, MAX_ENTRIES / size),
        }
    }
}

/// Accepts a size that is not too small, and a budget that is a share.
pub(crate) fn check_size_and_budget(size: usize, budget: f64) -> Result<(), Invalid> {
    if size < MIN_SIZE {
        return Err(Invalid::new("size", format!("{size} is below the least, {MIN_SIZE}")));
    }
    if !(0.0..=1.0).contains(&budget) {
        return Err(Invalid::new("budget", format!("{budget} is not a share from 0 to 1")));
    }
    Ok(())
}
