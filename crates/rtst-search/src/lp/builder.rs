//! An LP that is being written, with named columns and rows.

use rtst_core::simplex::{Lp, Place, Simplex};
use rtst_core::{Row, tolerance};

use super::names::{Basis, Name, Names, Role, Term};
use super::solved::Solved;

pub(crate) struct Builder<'a> {
    lp: Lp,
    basis: &'a Basis,
    names: Names,
    /// The row that is being written: its columns, and each column's coefficient so far.
    touched: Vec<u32>,
    coefficients: Vec<f64>,
}

impl<'a> Builder<'a> {
    /// An empty LP that is to start from `basis`.
    pub(crate) fn new(basis: &'a Basis) -> Self {
        let room @ [columns, rows, _] = basis.shape.map(|count| count + count / 3);
        let (touched, coefficients) = (Vec::with_capacity(columns), Vec::with_capacity(columns));
        let (columns, rows) = (Vec::with_capacity(columns), Vec::with_capacity(rows));
        let names = Names { columns, rows, ..Names::default() };
        Self { lp: Lp::with_room(room), basis, names, touched, coefficients }
    }

    pub(crate) fn column(&mut self, name: Name, cost: f64, (lower, upper): (f64, f64)) -> Term {
        self.names.columns.push(name);
        self.coefficients.push(0.0);
        let known = self.basis.standing(name);
        let column = self.lp.column(cost, lower, upper, known.map_or(Place::Lower, |s| s.place));
        known.inspect(|standing| self.lp.weigh_column(column, standing.weight));
        Term::Column(column as u32)
    }

    /// Adds a variable that is held at 1.
    pub(crate) fn one(&mut self, name: Name, cost: f64) -> Term {
        self.names.ones.push(name);
        self.charge(Term::One, cost);
        Term::One
    }

    /// Adds a variable that is the sum of `columns`.
    pub(crate) fn sum(&mut self, name: Name, cost: f64, columns: Vec<u32>) -> Term {
        self.names.sums.push((name, columns));
        let term = Term::Sum(self.names.sums.len() as u32 - 1);
        self.charge(term, cost);
        term
    }

    /// Adds to a variable's cost.
    pub(crate) fn charge(&mut self, term: Term, cost: f64) {
        match term {
            Term::Column(column) => self.lp.add_cost(column as usize, cost),
            Term::One => self.names.offset += cost,
            Term::Sum(sum) => (self.names.sums[sum as usize].1.iter())
                .for_each(|&column| self.lp.add_cost(column as usize, cost)),
        }
    }

    /// Adds a row, in which a variable may occur more than once. One that only constants meet is left out.
    pub(crate) fn row(
        &mut self,
        name: Name,
        terms: impl IntoIterator<Item = (Term, f64)>,
        (mut lower, mut upper): (f64, f64),
    ) {
        let Self { touched, coefficients, .. } = self;
        let mut add = |column: u32, coefficient: f64| {
            if coefficients[column as usize] == 0.0 {
                touched.push(column);
            }
            coefficients[column as usize] += coefficient;
        };
        let mut size = 1.0;
        terms.into_iter().for_each(|(term, a)| match term {
            Term::Column(column) => add(column, a),
            Term::One => (lower, upper, size) = (lower - a, upper - a, size + a.abs()),
            Term::Sum(sum) => self.names.sums[sum as usize].1.iter().for_each(|&c| add(c, a)),
        });
        let slack = tolerance::FEASIBILITY + tolerance::ROUNDING * size;
        if touched.is_empty() && lower <= slack && -upper <= slack {
            return;
        }
        self.names.rows.push(name);
        let taken =
            |column: u32| (column as usize, std::mem::take(&mut coefficients[column as usize]));
        let known = self.basis.standing(name);
        let place = known.map_or(Place::Basic, |standing| standing.place);
        let row = self.lp.row(touched.drain(..).map(taken), (lower, upper), place);
        known.inspect(|standing| self.lp.weigh_row(row, standing.weight));
    }

    /// Adds numbered `rows` over the items, where `term` gives an item's variable if it has one.
    pub(crate) fn item_rows<'r>(
        &mut self,
        role: Role,
        rows: impl IntoIterator<Item = (usize, &'r Row)>,
        term: impl Fn(usize) -> Option<Term>,
    ) {
        for (number, row) in rows {
            let terms = row.terms.iter().filter_map(|&(item, a)| Some((term(item)?, a)));
            self.row((role, number), terms, row.range());
        }
    }

    /// The LP, ready to be solved. A cost of 1 stands for `unit`.
    pub(crate) fn finish(self, unit: f64) -> Solved {
        Solved::new(Simplex::new(self.lp), self.names, unit)
    }
}
