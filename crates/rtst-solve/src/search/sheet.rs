//! An LP whose columns and rows have names, so that its basis carries over to a similar LP.

use rtst_core::{Context, Halt, Stop, tolerance};
use rtst_search::simplex::{Ending, Lp, Place, Simplex};
use rustc_hash::FxHashMap;

/// How many pivots a look at a choice may take.
const PROBING: usize = 30;

/// What a column or row stands for. With a number, such as an item's, it makes a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Columns: an item's share in each stage, and the share that no price covers.
    Now,
    Later,
    Exposed,
    /// Columns: a budget's price, the worst scenario's cost, and a solution's weight.
    Price,
    Worst,
    Weight,
    /// Rows: an item is bought once, and the two limits on its covered share.
    Once,
    Cover,
    Cap,
    /// Rows of the problem: those given at once, those found violated, and the sum of the weights.
    Given,
    Found,
    Mixture,
    /// The row of a scenario.
    Scenario,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Name(u64);

impl Name {
    fn new((role, number): (Role, usize)) -> Self {
        Self((number as u64) << 4 | role as u64)
    }

    fn number_in(self, role: Role) -> Option<usize> {
        (self.0 & 15 == role as u64).then_some((self.0 >> 4) as usize)
    }
}

/// What a coefficient of a row multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Term {
    Column(u32),
    One,
}

/// The places of the columns that are not at their lower bounds, and of the rows that bind.
#[derive(Clone, Debug, Default)]
pub(super) struct Basis(FxHashMap<Name, Place>);

impl Basis {
    /// Whether the column or row has a part in the basis.
    pub(super) fn holds(&self, role: Role, number: usize) -> bool {
        self.0.contains_key(&Name::new((role, number)))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn weight(&self) -> usize {
        20 * self.0.capacity()
    }
}

#[derive(Default)]
struct Names {
    columns: Vec<Name>,
    rows: Vec<Name>,
    /// The variables that are held at 1 and need no column, and what they cost together.
    ones: Vec<Name>,
    offset: f64,
}

/// An LP that is being written.
pub(super) struct Sheet<'a> {
    lp: Lp,
    basis: &'a Basis,
    names: Names,
    terms: Vec<(usize, f64)>,
}

impl<'a> Sheet<'a> {
    /// An empty LP that is to start from `basis`.
    pub(super) fn new(basis: &'a Basis) -> Self {
        Self { lp: Lp::default(), basis, names: Names::default(), terms: Vec::new() }
    }

    pub(super) fn column(
        &mut self,
        name: (Role, usize),
        cost: f64,
        (lower, upper): (f64, f64),
    ) -> Term {
        let name = Name::new(name);
        self.names.columns.push(name);
        let place = self.basis.0.get(&name).map_or(Place::Lower, |&place| place);
        Term::Column(self.lp.column(cost, lower, upper, place) as u32)
    }

    /// Adds a variable that is held at 1.
    pub(super) fn one(&mut self, name: (Role, usize), cost: f64) -> Term {
        self.names.ones.push(Name::new(name));
        self.names.offset += cost;
        Term::One
    }

    pub(super) fn row(
        &mut self,
        name: (Role, usize),
        terms: impl IntoIterator<Item = (Term, f64)>,
        (mut lower, mut upper): (f64, f64),
    ) {
        terms.into_iter().for_each(|(term, coefficient)| match term {
            Term::Column(column) => self.terms.push((column as usize, coefficient)),
            Term::One => (lower, upper) = (lower - coefficient, upper - coefficient),
        });
        if self.terms.is_empty()
            && lower <= tolerance::FEASIBILITY
            && -upper <= tolerance::FEASIBILITY
        {
            return;
        }
        let name = Name::new(name);
        self.names.rows.push(name);
        let place = self.basis.0.get(&name).map_or(Place::Basic, |&place| place);
        self.lp.row(self.terms.drain(..), (lower, upper), place);
    }

    /// The optimum, or `None` if the LP has no point. A cost of 1 stands for `unit`.
    pub(super) fn solve(self, unit: f64, context: &Context) -> Result<Option<Solved>, Halt> {
        let mut simplex = Simplex::new(self.lp);
        let ending = simplex.solve(f64::INFINITY, usize::MAX, context)?;
        match ending {
            Ending::Optimal => Ok(Some(Solved { simplex, names: self.names, unit })),
            Ending::Infeasible => Ok(None),
            _ => Err(Halt::numerical("the simplex method does not end")),
        }
    }
}

/// An LP at its optimum.
pub(super) struct Solved {
    simplex: Simplex,
    names: Names,
    unit: f64,
}

impl Solved {
    /// The optimum, in the instance's own units.
    pub(super) fn value(&self) -> f64 {
        (self.simplex.objective() + self.names.offset) * self.unit
    }

    /// The number and value of each variable in `role`: the columns as they were written, then the ones.
    pub(super) fn values(&self, role: Role) -> impl Iterator<Item = (usize, f64)> {
        let columns =
            numbered(&self.names.columns, role).map(|(at, n)| (n, self.simplex.value(at)));
        columns.chain(numbered(&self.names.ones, role).map(|(_, number)| (number, 1.0)))
    }

    /// The number of each `≤` row in `role`, with the rate at which loosening it lowers the optimum.
    pub(super) fn duals(&self, role: Role) -> impl Iterator<Item = (usize, f64)> {
        numbered(&self.names.rows, role).map(|(at, n)| (n, (-self.simplex.dual(at)).max(0.0)))
    }

    /// A bound on the optimum that holds whatever errors the duals have, and with it the reduced cost of
    /// each column in `role`.
    pub(super) fn safe_bound(&self, role: Role) -> (f64, Vec<(usize, f64)>) {
        let (bound, reduced) = self.simplex.safe_bound();
        let reduced =
            numbered(&self.names.columns, role).map(|(at, n)| (n, reduced[at] * self.unit));
        ((bound + self.names.offset) * self.unit, reduced.collect())
    }

    /// About what it would add to the optimum not to buy `item` now, and to buy it, up to `most`.
    pub(super) fn probe(
        &self,
        item: usize,
        most: f64,
        context: &Context,
    ) -> Result<[f64; 2], Stop> {
        let column = numbered(&self.names.columns, Role::Now).find(|&(_, number)| number == item);
        let mut gains = [0.0; 2];
        for ((column, _), share) in column.into_iter().flat_map(|column| [(column, 0), (column, 1)])
        {
            let (mut simplex, before) = (self.simplex.clone(), self.simplex.objective());
            simplex.fix(column, share as f64);
            simplex.refresh();
            gains[share] = match simplex.solve(before + most / self.unit, PROBING, context)? {
                Ending::Infeasible => most,
                _ => ((simplex.objective() - before) * self.unit).min(most),
            };
        }
        Ok(gains)
    }

    pub(super) fn basis(&self) -> Basis {
        let columns = (self.names.columns.iter().enumerate())
            .map(|(at, &name)| (name, self.simplex.column_place(at)))
            .filter(|&(_, place)| place != Place::Lower);
        let rows = (self.names.rows.iter().enumerate())
            .map(|(at, &name)| (name, self.simplex.row_place(at)))
            .filter(|&(_, place)| place != Place::Basic);
        let places: Vec<_> = columns.chain(rows).collect();
        Basis(places.into_iter().collect())
    }
}

fn numbered(names: &[Name], role: Role) -> impl Iterator<Item = (usize, usize)> {
    names.iter().enumerate().filter_map(move |(at, name)| Some((at, name.number_in(role)?)))
}
