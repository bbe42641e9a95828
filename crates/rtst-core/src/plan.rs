//! A first stage with its worst-case cost and the proof of it.

use crate::Scenario;

/// A set of items with its weight in a mixture.
#[derive(Clone, Debug, PartialEq)]
pub struct Weighted {
    /// How often the set is chosen. A mixture's weights add up to 1.
    pub weight: f64,
    /// The items, ascending.
    pub items: Vec<usize>,
}

/// Ways to finish a first stage. They list only the items bought later.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Completions {
    /// A mixture of completions. In any scenario, the best of them costs no more than their mean.
    Mixture(Vec<Weighted>),
    /// Such a mixture by each item's share alone, for problems that can
    /// [check that](crate::Problem::is_mixture). Items of share zero are left out.
    Shares(Vec<(usize, f64)>),
    /// One completion for each scenario of a finite set.
    PerScenario(Vec<Vec<usize>>),
}

/// The proof that no scenario makes a first stage cost more than its value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recourse {
    /// How the first stage can be finished.
    pub completions: Completions,
    /// The [dual values](crate::UncertaintySet::ceiling) that bound the mixture's worst cost.
    pub prices: Vec<f64>,
}

impl Recourse {
    /// The proof by `completions` and `prices`.
    pub fn new(completions: Completions, prices: Vec<f64>) -> Self {
        Self { completions, prices }
    }
}

/// What to buy now, and what that costs at worst. It is plain data until
/// [verified](crate::verify).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The items to buy now, ascending.
    pub first_stage: Vec<usize>,
    /// The worst-case total cost of both stages: the paper's Eval.
    pub value: f64,
    /// A scenario under which the best completion brings the total to `value`.
    pub worst_scenario: Scenario,
    /// The proof that no scenario costs more.
    pub recourse: Recourse,
    /// The total under `worst_scenario`, only where the arithmetic could not bring it up to `value`. The true
    /// worst case then lies between the two, and the outcome is [approximate](crate::Status::Approximate).
    pub least_value: Option<f64>,
}

impl Plan {
    /// A plan from its parts, unchecked.
    pub fn new(
        first_stage: Vec<usize>,
        value: f64,
        worst_scenario: Scenario,
        recourse: Recourse,
    ) -> Self {
        Self { first_stage, value, worst_scenario, recourse, least_value: None }
    }
}
