//! A dual simplex method for the small LPs of a search, which start from a neighbour's basis.
//!
//! Every variable has two finite bounds. Any basis can then be made dual feasible by moving
//! variables to their other bound, so there is no first phase, and a basis survives changed
//! coefficients and added or dropped rows and columns. The method prices by steepest edge, and its
//! ratio test flips bounds. Setting up an LP costs about as much as ten pivots.
//!
//! It expects costs and coefficients near 1. Nothing relies on it being right: callers recompute
//! their bounds from its duals.

mod basis;
mod eliminate;
mod factor;
mod pivot;
mod ratio;
mod sparse;

use factor::Factor;
use rtst_core::{Context, Stop};
use sparse::Sparse;

/// How far a value may lie outside its bounds, and a reduced cost on the wrong side of zero.
const PRIMAL_SLACK: f64 = 1e-10;
const DUAL_SLACK: f64 = 1e-10;

/// Where a variable stands in a basis. For a row, that is where its sum stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Place {
    /// At its lower bound.
    #[default]
    Lower,
    /// At its upper bound.
    Upper,
    /// In the basis.
    Basic,
}

impl Place {
    /// A row's slack is the negative of its sum.
    fn mirrored(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
            Self::Basic => Self::Basic,
        }
    }
}

/// Why [`Simplex::solve`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The values are optimal.
    Optimal,
    /// The objective has passed the cutoff.
    Cutoff,
    /// No point meets the rows.
    Infeasible,
    /// The allowed pivots are used up.
    Unfinished,
}

#[derive(Clone, Copy, Debug)]
struct Variable {
    cost: f64,
    lower: f64,
    upper: f64,
    place: Place,
}

/// An LP to be minimized, with a guess at its basis. The guess need not be a basis.
#[derive(Clone, Debug, Default)]
pub struct Lp {
    columns: Vec<Variable>,
    slacks: Vec<Variable>,
    rows: Sparse,
}

impl Lp {
    /// Adds a variable with finite bounds, and returns its number.
    pub fn column(&mut self, cost: f64, lower: f64, upper: f64, place: Place) -> usize {
        self.columns.push(Variable { cost, lower, upper, place });
        self.columns.len() - 1
    }

    /// Adds `lower ≤ terms ≤ upper`, in which no variable occurs twice, and returns its number.
    pub fn row(
        &mut self,
        terms: impl IntoIterator<Item = (usize, f64)>,
        (lower, upper): (f64, f64),
        place: Place,
    ) -> usize {
        let (mut least, mut most) = (0.0, 0.0);
        for (column, coefficient) in terms.into_iter().filter(|term| term.1 != 0.0) {
            let variable = &self.columns[column];
            let (a, b) = (coefficient * variable.lower, coefficient * variable.upper);
            (least, most) = (least + a.min(b), most + a.max(b));
            self.rows.push(column, coefficient);
        }
        self.rows.finish();
        // An open side gets a bound that the sum cannot reach.
        let lower = if lower.is_finite() { lower } else { upper.min(least) - 1.0 };
        let upper = if upper.is_finite() { upper } else { lower.max(most) + 1.0 };
        let place = place.mirrored();
        self.slacks.push(Variable { cost: 0.0, lower: -upper, upper: -lower, place });
        self.slacks.len() - 1
    }
}

/// An LP in the course of being solved. A clone goes on from the same basis.
#[derive(Clone, Debug)]
pub struct Simplex {
    matrix: std::sync::Arc<(Sparse, Sparse)>,
    /// The columns, then a slack for each row, which brings its sum to zero.
    variables: Vec<Variable>,
    /// What has been added to each cost to get past a degenerate basis.
    shifts: Vec<f64>,
    is_shifted: bool,
    values: Vec<f64>,
    reduced: Vec<f64>,
    /// For each row: its basic variable, that variable's steepest-edge weight, and the square of
    /// its distance from its bounds.
    head: Vec<u32>,
    weights: Vec<f64>,
    violations: Vec<f64>,
    factor: Factor,
    objective: f64,
    pivots: usize,
}

impl Simplex {
    /// Prepares `lp` for solving from its guessed basis.
    pub fn new(lp: Lp) -> Self {
        let Lp { columns: mut variables, slacks, rows } = lp;
        let mut columns = Sparse::default();
        columns.transpose_from(&rows, variables.len());
        variables.extend(slacks);
        let zeros = |count: usize| vec![0.0; count];
        let mut simplex = Self {
            shifts: zeros(variables.len()),
            is_shifted: false,
            values: zeros(variables.len()),
            reduced: zeros(variables.len()),
            head: vec![eliminate::NONE; rows.len()],
            weights: vec![1.0; rows.len()],
            violations: zeros(rows.len()),
            factor: Factor::default(),
            objective: 0.0,
            pivots: 0,
            matrix: (rows, columns).into(),
            variables,
        };
        simplex.refactor();
        simplex
    }

    /// Pivots until the optimum, until the objective reaches `cutoff`, or `most` times.
    pub fn solve(&mut self, cutoff: f64, most: usize, context: &Context) -> Result<Ending, Stop> {
        let mut work = pivot::Work::new(self);
        let (mut stalled, mut shakes) = (0, 0);
        for round in 1..=most.min(50 * self.variables.len() + 1000) {
            if round % 32 == 0 {
                context.check()?;
            }
            let before = self.objective;
            let ending = match self.leaving_row() {
                _ if self.objective >= cutoff => Some(Ending::Cutoff),
                None => Some(Ending::Optimal),
                Some(row) => (!self.pivot(row, &mut work)).then_some(Ending::Infeasible),
            };
            match ending {
                Some(ending) if self.confirms(ending, shakes < 8) => return Ok(ending),
                Some(_) => shakes += 1,
                None if self.objective > before + DUAL_SLACK => stalled = 0,
                None if stalled < 50 => stalled += 1,
                None => (stalled, ()) = (0, self.perturb()),
            }
        }
        Ok(Ending::Unfinished)
    }

    /// Holds a variable at `value`, within its bounds, from now on.
    pub fn fix(&mut self, column: usize, value: f64) {
        (self.variables[column].lower, self.variables[column].upper) = (value, value);
    }

    /// Takes the changes of [`fix`](Self::fix) into account.
    pub fn refresh(&mut self) {
        self.compute_values();
    }

    /// The objective at the current basis. Until the optimum, it is a lower bound.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// A variable's value.
    pub fn value(&self, column: usize) -> f64 {
        self.values[column]
    }

    /// The rate at which the objective grows with a row's binding side.
    pub fn dual(&self, row: usize) -> f64 {
        -self.reduced[self.column_count() + row]
    }

    /// A lower bound on the optimum that trusts the duals in nothing, with each column's reduced cost.
    pub fn safe_bound(&self) -> (f64, Vec<f64>) {
        let duals: Vec<f64> = (0..self.head.len()).map(|row| self.dual(row)).collect();
        let columns = (0..self.column_count())
            .map(|column| self.variables[column].cost - self.columns().dot(column, &duals));
        let mut reduced: Vec<f64> = columns.chain(duals.iter().map(|dual| -dual)).collect();
        let least = |(v, cost): (&Variable, &f64)| (cost * v.lower).min(cost * v.upper);
        let bound = self.variables.iter().zip(&reduced).map(least).sum();
        reduced.truncate(self.column_count());
        (bound, reduced)
    }

    /// Where a variable stands.
    pub fn column_place(&self, column: usize) -> Place {
        self.variables[column].place
    }

    /// Where a row's sum stands.
    pub fn row_place(&self, row: usize) -> Place {
        self.variables[self.column_count() + row].place.mirrored()
    }

    /// The pivots so far.
    pub fn pivots(&self) -> usize {
        self.pivots
    }

    fn rows(&self) -> &Sparse {
        &self.matrix.0
    }

    fn columns(&self) -> &Sparse {
        &self.matrix.1
    }

    fn column_count(&self) -> usize {
        self.columns().len()
    }
}
