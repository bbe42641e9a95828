//! The dual simplex method as it was released, over the one in `rtst_core`.
//!
//! These are types of their own, since `cargo-semver-checks` takes a re-export from another crate
//! for a removal.
#![allow(missing_docs)]

use rtst_core::{Context, Stop, simplex};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Place {
    #[default]
    Lower,
    Upper,
    Basic,
}

impl Place {
    fn of(place: simplex::Place) -> Self {
        match place {
            simplex::Place::Lower => Self::Lower,
            simplex::Place::Upper => Self::Upper,
            simplex::Place::Basic => Self::Basic,
        }
    }

    fn inner(self) -> simplex::Place {
        match self {
            Self::Lower => simplex::Place::Lower,
            Self::Upper => simplex::Place::Upper,
            Self::Basic => simplex::Place::Basic,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Optimal,
    Cutoff,
    Infeasible,
    Unfinished,
}

#[derive(Clone, Debug, Default)]
pub struct Lp(simplex::Lp);

impl Lp {
    pub fn column(&mut self, cost: f64, lower: f64, upper: f64, place: Place) -> usize {
        self.0.column(cost, lower, upper, place.inner())
    }

    pub fn row(
        &mut self,
        terms: impl IntoIterator<Item = (usize, f64)>,
        sides: (f64, f64),
        place: Place,
    ) -> usize {
        self.0.row(terms, sides, place.inner())
    }
}

#[derive(Clone, Debug)]
pub struct Simplex(simplex::Simplex);

impl Simplex {
    pub fn new(lp: Lp) -> Self {
        Self(simplex::Simplex::new(lp.0))
    }

    pub fn solve(&mut self, cutoff: f64, most: usize, context: &Context) -> Result<Ending, Stop> {
        Ok(match self.0.solve(cutoff, most, context)? {
            simplex::Ending::Optimal => Ending::Optimal,
            simplex::Ending::Cutoff => Ending::Cutoff,
            simplex::Ending::Infeasible => Ending::Infeasible,
            simplex::Ending::Unfinished => Ending::Unfinished,
        })
    }

    pub fn fix(&mut self, column: usize, value: f64) {
        self.0.fix(column, value);
    }

    pub fn refresh(&mut self) {
        self.0.refresh();
    }

    pub fn objective(&self) -> f64 {
        self.0.objective()
    }

    pub fn value(&self, column: usize) -> f64 {
        self.0.value(column)
    }

    pub fn dual(&self, row: usize) -> f64 {
        self.0.dual(row)
    }

    pub fn safe_bound(&self) -> (f64, Vec<f64>) {
        self.0.safe_bound()
    }

    pub fn column_place(&self, column: usize) -> Place {
        Place::of(self.0.column_place(column))
    }

    pub fn row_place(&self, row: usize) -> Place {
        Place::of(self.0.row_place(row))
    }

    pub fn pivots(&self) -> usize {
        self.0.pivots()
    }
}
