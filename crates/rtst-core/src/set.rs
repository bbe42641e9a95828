//! What prices may be in the second stage.

use std::any::Any;
use std::fmt::Debug;

use crate::model::{Model, Var};
use crate::{Context, Halt};

/// Second-stage costs from a set.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// A cost for each item.
    pub costs: Vec<f64>,
    /// What the set needs to see by arithmetic that the costs are its own: a hull's weights, or the
    /// point of an ellipsoid's unit ball. Most sets need none. Mixing scenarios mixes these alike.
    pub coordinates: Vec<f64>,
}

impl Scenario {
    /// The scenario with these costs and coordinates.
    pub fn new(costs: Vec<f64>, coordinates: Vec<f64>) -> Self {
        Self { costs, coordinates }
    }
}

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
/// *Shares* say how much of each item is left to the second stage, between 0 and 1.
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
}
