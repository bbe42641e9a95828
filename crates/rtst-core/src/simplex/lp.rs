//! An LP as it is written.

use super::sparse::Sparse;

/// How far a value may lie outside its bounds, and a reduced cost on the wrong side of zero.
pub(super) const PRIMAL_SLACK: f64 = 1e-10;
pub(super) const DUAL_SLACK: f64 = 1e-10;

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
    pub(super) fn mirrored(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
            Self::Basic => Self::Basic,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub(super) cost: f64,
    pub(super) lower: f64,
    pub(super) upper: f64,
    pub(super) place: Place,
    /// Its steepest-edge weight when the basis was last factorized, or a guess at that.
    pub(super) weight: f32,
}

/// An LP to be minimized, with a guess at its basis. The guess need not be a basis.
#[derive(Clone, Debug, Default)]
pub struct Lp {
    pub(super) columns: Vec<Variable>,
    pub(super) slacks: Vec<Variable>,
    pub(super) rows: Sparse,
}

impl Lp {
    /// An empty LP with room for this many columns, rows and coefficients.
    pub fn with_room([columns, rows, entries]: [usize; 3]) -> Self {
        // The slacks join the columns when it is solved.
        let (columns, slacks) = (Vec::with_capacity(columns + rows), Vec::with_capacity(rows));
        Self { columns, slacks, rows: Sparse::with_room(rows, entries) }
    }

    /// Adds a variable with finite bounds, and returns its number.
    pub fn column(&mut self, cost: f64, lower: f64, upper: f64, place: Place) -> usize {
        self.columns.push(Variable { cost, lower, upper, place, weight: 1.0 });
        self.columns.len() - 1
    }

    /// Guesses a variable's steepest-edge weight, as a similar LP had it.
    pub fn weigh_column(&mut self, column: usize, weight: f32) {
        self.columns[column].weight = weight;
    }

    /// The same for a row's sum.
    pub fn weigh_row(&mut self, row: usize, weight: f32) {
        self.slacks[row].weight = weight;
    }

    /// Adds to a variable's cost.
    pub fn add_cost(&mut self, column: usize, cost: f64) {
        self.columns[column].cost += cost;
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
        self.slacks.push(Variable { cost: 0.0, lower: -upper, upper: -lower, place, weight: 1.0 });
        self.slacks.len() - 1
    }
}
