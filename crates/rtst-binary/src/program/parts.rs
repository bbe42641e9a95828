//! A two-stage program as its user states it.

use std::sync::Arc;

use rtst_core::{Invalid, Row, UncertaintySet, check};

/// Whether an objective is to be small or large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// The objective is a cost.
    #[default]
    Minimize,
    /// The objective is a profit.
    Maximize,
}

impl Direction {
    /// Turns an objective into a cost to be minimized, and back.
    pub fn signed(self, amount: f64) -> f64 {
        // Adding zero turns −0 into 0.
        0.0 + if self == Self::Minimize { amount } else { -amount }
    }
}

/// The parts of a [`Program`](super::Program), unchecked. Variables and factors are numbered from 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProgramParts {
    /// Whether the objective is minimized or maximized.
    pub direction: Direction,
    /// The variables that are decided before the factors are known.
    pub first_stage: Vec<usize>,
    /// For each variable, the part of its coefficient in the objective that no factor moves.
    pub costs: Vec<f64>,
    /// What is added to the objective.
    pub constant: f64,
    /// `(variable, factor, weight)`: the variable's coefficient also has weight × factor.
    pub exposure: Vec<(usize, usize, f64)>,
    /// The rows that the variables of both stages must meet together.
    pub constraints: Vec<Row>,
    /// The values that the factors may take.
    pub set: Arc<dyn UncertaintySet>,
    /// A name for each variable.
    pub names: Option<Vec<String>>,
    /// A name for each factor.
    pub factor_names: Option<Vec<String>>,
}

impl ProgramParts {
    /// A minimization with a variable for each of `costs`, and as yet no rows and no exposure.
    pub fn new(costs: Vec<f64>, first_stage: Vec<usize>, set: Arc<dyn UncertaintySet>) -> Self {
        Self {
            direction: Direction::Minimize,
            first_stage,
            costs,
            constant: 0.0,
            exposure: Vec::new(),
            constraints: Vec::new(),
            set,
            names: None,
            factor_names: None,
        }
    }

    /// Checks the numbers and lists, and sorts the first stage.
    pub(super) fn checked(mut self) -> Result<Self, Invalid> {
        let variables = self.costs.len();
        check::size("costs", variables, check::MAX_ITEMS)?;
        check::numbers("costs", &self.costs, variables)?;
        check::number(|| "constant".into(), self.constant)?;
        check::length("names", self.names.as_ref().map_or(variables, Vec::len), variables)?;
        self.first_stage = check::item_set("first_stage", &self.first_stage, variables)?;
        Row::check_all("constraints", &self.constraints, variables)?;
        for (at, &(variable, factor, weight)) in self.exposure.iter().enumerate() {
            let place = || format!("exposure[{at}]");
            check::index(place, "variable", variable, variables)?;
            check::index(place, "factor", factor, self.set.items())?;
            check::number(place, weight).map_err(|invalid| invalid.for_item(variable))?;
        }
        Ok(self)
    }
}
