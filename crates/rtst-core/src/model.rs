//! A minimization with linear rows, integers and second-order cones, that names no back end.

use crate::Row;

/// A variable of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(usize);

impl Var {
    /// Its place among the model's columns and an answer's values.
    pub fn index(self) -> usize {
        self.0
    }
}

/// A variable's cost and domain. A bound may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Its coefficient in the objective.
    pub cost: f64,
    /// Its least value.
    pub lower: f64,
    /// Its greatest value.
    pub upper: f64,
    /// Whether it must be whole.
    pub integer: bool,
}

/// `lower ≤ Σ coefficient × variable ≤ upper`. A variable may occur more than once.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// The variables with their coefficients.
    pub terms: Vec<(Var, f64)>,
    /// The least value of the sum, or minus infinity.
    pub lower: f64,
    /// The greatest value of the sum, or infinity.
    pub upper: f64,
}

/// `‖axes‖₂ ≤ length`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cone {
    /// The variable that bounds the norm.
    pub length: Var,
    /// The variables under the norm.
    pub axes: Vec<Var>,
}

/// A minimization for a [`Solver`](crate::Solver).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    columns: Vec<Column>,
    constraints: Vec<Constraint>,
    cones: Vec<Cone>,
}

impl Model {
    /// A model with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a continuous variable.
    pub fn continuous(&mut self, cost: f64, lower: f64, upper: f64) -> Var {
        self.columns.push(Column { cost, lower, upper, integer: false });
        Var(self.columns.len() - 1)
    }

    /// Adds a 0-1 variable.
    pub fn binary(&mut self, cost: f64) -> Var {
        self.columns.push(Column { cost, lower: 0.0, upper: 1.0, integer: true });
        Var(self.columns.len() - 1)
    }

    /// Adds `lower ≤ terms ≤ upper`, and returns its place among the constraints.
    pub fn constrain(
        &mut self,
        terms: impl IntoIterator<Item = (Var, f64)>,
        lower: f64,
        upper: f64,
    ) -> usize {
        self.constraints.push(Constraint { terms: terms.into_iter().collect(), lower, upper });
        self.constraints.len() - 1
    }

    /// Adds `row`, with each item standing for its entry of `vars`.
    pub fn add_row(&mut self, row: &Row, vars: &[Var]) -> usize {
        let (lower, upper) = row.range();
        self.constrain(row.terms.iter().map(|&(item, a)| (vars[item], a)), lower, upper)
    }

    /// Adds `‖axes‖₂ ≤ length`.
    pub fn add_cone(&mut self, length: Var, axes: Vec<Var>) {
        self.cones.push(Cone { length, axes });
    }

    /// A variable's cost and domain, to change them.
    pub fn column_mut(&mut self, var: Var) -> &mut Column {
        &mut self.columns[var.0]
    }

    /// The variables, in the order of their columns.
    pub fn vars(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.columns.len()).map(Var)
    }

    /// The variables' costs and domains.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The linear constraints.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The cones.
    pub fn cones(&self) -> &[Cone] {
        &self.cones
    }
}
