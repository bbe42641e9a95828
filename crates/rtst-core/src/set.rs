//! What prices may be in the second stage.

use std::any::Any;
use std::fmt::Debug;

use crate::model::{Model, Var};
use crate::{Context, Exposure, Halt, Scenario};

/// The adversary's best reply to given shares, with the proof that there is no better.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Worst {
    /// The scenario under which the shares cost most.
    pub scenario: Scenario,
    /// Dual values that make [`UncertaintySet::ceiling`] meet that cost. Some sets need none.
    pub prices: Vec<f64>,
}

impl Worst {
    /// The reply `scenario`, proven by `prices`.
    pub fn new(scenario: Scenario, prices: Vec<f64>) -> Self {
        Self { scenario, prices }
    }
}

/// A bounded, nonempty set of cost vectors, none negative. It is convex unless it is
/// [`listed`](Self::listed).
///
/// *Shares* say how much of each item is left to the second stage, between 0 and 1. Where the set describes
/// factors they are amounts, of any size, and in a two-stage program of any sign.
pub trait UncertaintySet: Any + Debug + Send + Sync {
    /// The number of items.
    fn items(&self) -> usize;

    /// For each item, a cost that no scenario falls below.
    fn floor(&self) -> Vec<f64>;

    /// The scenario under which `shares` cost most. For shares of zero it is any scenario, and
    /// needs no solver.
    fn worst(&self, shares: &[f64], context: &Context) -> Result<Worst, Halt>;

    /// A cost that `shares` exceed in no scenario, by arithmetic alone.
    ///
    /// It holds whatever `prices` are, and is tight for those of [`worst`](Self::worst).
    fn ceiling(&self, shares: &[f64], prices: &[f64]) -> f64;

    /// Checks by arithmetic that `scenario`, which has a cost for each item, belongs to the set.
    /// The error says why not.
    fn admits(&self, scenario: &Scenario) -> Result<(), String>;

    /// Adds the worst cost of `shares`, divided by `unit`, to the objective of `model`.
    ///
    /// These are the set's dual rows. A caller picks a `unit` near the costs' size, so that the
    /// model's numbers suit a solver.
    fn describe(&self, model: &mut Model, shares: &[Var], unit: f64);

    /// The greatest total that counts as zero.
    ///
    /// Where a set's numbers cancel, a total of zero comes out as a rounding error, and no relative
    /// tolerance can judge that. Such a set gives [`tolerance::negligible`] of its numbers.
    ///
    /// [`tolerance::negligible`]: crate::tolerance::negligible
    fn negligible(&self) -> f64 {
        0.0
    }

    /// The scenarios of a finite set, whose mixtures do not belong to it.
    fn listed(&self) -> Option<Vec<&[f64]>> {
        None
    }

    /// For a set whose costs follow from factors: how they follow, and the set of the factors.
    ///
    /// A scenario's coordinates are then the factors' values, followed by their own coordinates.
    fn factors(&self) -> Option<(&Exposure, &dyn UncertaintySet)> {
        None
    }

    /// The same set as one of the forms that the search has a bound for: a `Budgets`, a `Hull` or an
    /// `Ellipsoid` of the crate `rtst-uncertainty`. It changes no answer. A set that wraps one of that
    /// crate's can pass the question on.
    fn normal_form(&self) -> Option<&dyn Any> {
        None
    }
}
