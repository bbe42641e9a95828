//! An LP whose columns and rows have names, so that its basis carries over to a similar LP.

use rtst_core::{Context, Stop};
use rtst_search::simplex::{Ending, Lp, Place, Simplex};
use rustc_hash::FxHashMap;

/// What a column or row stands for. With a number, such as an item's, it makes a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Role {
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
    fn new(role: Role, number: usize) -> Self {
        Self((number as u64) << 4 | role as u64)
    }

    fn number_in(self, role: Role) -> Option<usize> {
        (self.0 & 15 == role as u64).then_some((self.0 >> 4) as usize)
    }
}

/// The places of the columns that are not at their lower bounds, and of the rows that bind.
#[derive(Clone, Debug, Default)]
pub(in crate::search) struct Basis(FxHashMap<Name, Place>);

impl Basis {
    /// Whether the column or row has a part in the basis.
    pub(in crate::search) fn holds(&self, role: Role, number: usize) -> bool {
        self.0.contains_key(&Name::new(role, number))
    }

    pub(in crate::search) fn weight(&self) -> usize {
        20 * self.0.capacity()
    }
}

/// An LP that is being written.
pub(in crate::search) struct Sheet<'a> {
    lp: Lp,
    basis: &'a Basis,
    columns: Vec<Name>,
    rows: Vec<Name>,
}

impl<'a> Sheet<'a> {
    /// An empty LP that is to start from `basis`.
    pub(in crate::search) fn new(basis: &'a Basis) -> Self {
        Self { lp: Lp::default(), basis, columns: Vec::new(), rows: Vec::new() }
    }

    pub(in crate::search) fn column(
        &mut self,
        (role, number): (Role, usize),
        cost: f64,
        (lower, upper): (f64, f64),
    ) -> usize {
        let name = Name::new(role, number);
        self.columns.push(name);
        self.lp.column(cost, lower, upper, self.basis.0.get(&name).map_or(Place::Lower, |&p| p))
    }

    pub(in crate::search) fn row(
        &mut self,
        (role, number): (Role, usize),
        terms: impl IntoIterator<Item = (usize, f64)>,
        range: (f64, f64),
    ) {
        let name = Name::new(role, number);
        self.rows.push(name);
        self.lp.row(terms, range, self.basis.0.get(&name).map_or(Place::Basic, |&place| place));
    }

    /// The optimum, or `None` if the simplex method finds no point.
    pub(in crate::search) fn solve(self, context: &Context) -> Result<Option<Solved>, Stop> {
        let mut simplex = Simplex::new(self.lp);
        let ending = simplex.solve(f64::INFINITY, usize::MAX, context)?;
        crate::search::count(1); crate::search::add(2, simplex.pivots()); crate::search::add(3, self.rows.len());
        let solved = Solved { simplex, columns: self.columns, rows: self.rows };
        Ok((ending == Ending::Optimal).then_some(solved))
    }
}

/// An LP at its optimum.
pub(in crate::search) struct Solved {
    pub(in crate::search) simplex: Simplex,
    columns: Vec<Name>,
    rows: Vec<Name>,
}

impl Solved {
    /// The number and value of each column in `role`, in the order in which they were written.
    pub(in crate::search) fn values(&self, role: Role) -> impl Iterator<Item = (usize, f64)> {
        numbered(&self.columns, role).map(|(at, number)| (number, self.simplex.value(at)))
    }

    /// The number of each `≤` row in `role`, with the rate at which loosening it lowers the optimum.
    pub(in crate::search) fn duals(&self, role: Role) -> impl Iterator<Item = (usize, f64)> {
        numbered(&self.rows, role).map(|(at, number)| (number, (-self.simplex.dual(at)).max(0.0)))
    }

    pub(in crate::search) fn basis(&self) -> Basis {
        let columns = (self.columns.iter().enumerate())
            .map(|(at, &name)| (name, self.simplex.column_place(at)))
            .filter(|&(_, place)| place != Place::Lower);
        let rows = (self.rows.iter().enumerate())
            .map(|(at, &name)| (name, self.simplex.row_place(at)))
            .filter(|&(_, place)| place != Place::Basic);
        let places: Vec<_> = columns.chain(rows).collect();
        Basis(places.into_iter().collect())
    }
}

fn numbered(names: &[Name], role: Role) -> impl Iterator<Item = (usize, usize)> {
    names.iter().enumerate().filter_map(move |(at, name)| Some((at, name.number_in(role)?)))
}

/// Rows or columns that were generated, each with a number that stays its own.
#[derive(Debug)]
pub(in crate::search) struct Generated<T: ?Sized> {
    entries: Vec<(usize, std::sync::Arc<T>)>,
    count: usize,
}

impl<T: ?Sized> Default for Generated<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), count: 0 }
    }
}

impl<T: ?Sized> Clone for Generated<T> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), count: self.count }
    }
}

impl<T: ?Sized + PartialEq> Generated<T> {
    /// Adds `entry`, and says whether it is new.
    pub(in crate::search) fn add(&mut self, entry: impl Into<std::sync::Arc<T>>) -> bool {
        let entry = entry.into();
        let is_new = self.iter().all(|(_, known)| *known != *entry);
        if is_new {
            self.entries.push((self.count, entry));
            self.count += 1;
        }
        is_new
    }

    pub(in crate::search) fn iter(&self) -> impl ExactSizeIterator<Item = (usize, &T)> {
        self.entries.iter().map(|(number, entry)| (*number, &**entry))
    }

    pub(in crate::search) fn retain(&mut self, mut keep: impl FnMut(usize, &T) -> bool) {
        self.entries.retain(|(number, entry)| keep(*number, entry));
    }

    /// Drops those that have no part in `basis` as `role`, but for the `spare` newest of them.
    pub(in crate::search) fn thin(&mut self, basis: &Basis, role: Role, spare: usize) {
        let idle = self.iter().filter(|&(number, _)| !basis.holds(role, number)).count();
        let mut surplus = 0..idle.saturating_sub(spare);
        self.retain(|number, _| basis.holds(role, number) || surplus.next().is_none());
    }
}
