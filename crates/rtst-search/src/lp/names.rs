//! Names for an LP's columns and rows, by which its basis carries over to a similar LP.

use rtst_core::simplex::Place;
use rustc_hash::FxHashMap;

/// What a column or row stands for. With a number, such as an item's, it makes a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// Columns: an item's share in each stage, and the amount of a factor that no price covers.
    Now,
    Later,
    Exposed,
    /// Columns: a budget's price, the worst scenario's cost, and a solution's weight.
    Price,
    Worst,
    Weight,
    /// Rows: an item is bought once, and the two limits on a factor's covered amount.
    Once,
    Cover,
    Cap,
    /// A column and a row for the factors that nothing buys, where their cover can be negative.
    Idle,
    Unbought,
    /// Rows of the problem: those given at once, those found violated, and the sum of the weights.
    Given,
    Found,
    Mixture,
    /// Rows on the first stage: a limit, and a cover inequality of one.
    Limit,
    Knapsack,
    /// The row of a scenario.
    Scenario,
    /// An ellipsoid's axis as a column and as a row, its part of the squared length, a factor's lift, and
    /// a tangent to that part.
    Axis,
    Along,
    Square,
    Lift,
    Tangent,
}

pub(crate) type Name = (Role, usize);

fn key((role, number): Name) -> u64 {
    (number as u64) << 5 | role as u64
}

/// Where a column or row stood in an LP.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    pub(crate) place: Place,
    /// Its steepest-edge weight. The next LP takes fewer pivots with it than with a weight of 1.
    pub(crate) weight: f32,
    /// Whether it is a column off its lower bound, or a row that binds.
    pub(crate) is_active: bool,
}

/// The standings of the rows, and of the columns that are not at their lower bounds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis(FxHashMap<u64, Standing>);

impl Basis {
    pub(crate) fn standing(&self, name: Name) -> Option<Standing> {
        self.0.get(&key(name)).copied()
    }

    /// Whether the column or row has a part in the basis.
    pub(crate) fn holds(&self, name: Name) -> bool {
        self.standing(name).is_some_and(|standing| standing.is_active)
    }

    pub(crate) fn is_basic(&self, name: Name) -> bool {
        self.standing(name).is_some_and(|standing| standing.place == Place::Basic)
    }

    pub(crate) fn bytes(&self) -> usize {
        20 * self.0.capacity()
    }
}

impl From<Vec<(Name, Standing)>> for Basis {
    fn from(standings: Vec<(Name, Standing)>) -> Self {
        Self(standings.into_iter().map(|(name, standing)| (key(name), standing)).collect())
    }
}

/// What a coefficient of a row multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Column(u32),
    /// A variable that is held at 1, and needs no column.
    One,
    /// A variable that is a sum of columns.
    Sum(u32),
}

/// The names of an LP.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(crate) columns: Vec<Name>,
    pub(crate) rows: Vec<Name>,
    pub(crate) sums: Vec<(Name, Vec<u32>)>,
    /// The variables that are held at 1.
    pub(crate) ones: Vec<Name>,
    /// The objective's constant.
    pub(crate) offset: f64,
}
