//! A problem's rows as part of an LP over some of its items.

use rtst_core::model::{Model, Var};
use rtst_core::{Problem, Row, Sense};

use super::builder::Builder;
use super::generated::Generated;
use super::names::{Role, Term};

/// An item's shares in an LP.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) item: usize,
    pub(crate) now: Option<Term>,
    pub(crate) later: Option<Term>,
}

impl Pair {
    /// The terms of `coefficient` times the item's whole share.
    pub(crate) fn terms(self, coefficient: f64) -> impl Iterator<Item = (Term, f64)> + use<> {
        self.now.into_iter().chain(self.later).map(move |term| (term, coefficient))
    }
}

/// The rows, laid out by row and by item.
#[derive(Debug)]
pub(crate) struct Rows {
    pub(crate) rows: Vec<Row>,
    /// `entries[starts[item]..starts[item + 1]]` are the item's rows, with its coefficient in each.
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
    /// Whether the rows alone keep each item's whole share at 1 or below.
    is_bounded: Vec<bool>,
}

/// `row` with its items merged, and a largest coefficient of 1.
pub(crate) fn scaled(row: &Row) -> Row {
    let Row { terms, sense, rhs } = row.merged();
    let largest = terms.iter().map(|term| term.1.abs()).reduce(f64::max).unwrap_or(1.0);
    Row::new(terms.into_iter().map(|(item, a)| (item, a / largest)), sense, rhs / largest)
}

/// Whether no solution holds two items of `row`, whose largest coefficient is 1.
pub(crate) fn is_clique(row: &Row) -> bool {
    let sign = row.terms.first().map_or(1.0, |term| term.1.signum());
    let most = if sign > 0.0 { row.range().1 } else { -row.range().0 };
    most == 1.0 && row.terms.iter().all(|term| term.1 == sign)
}

impl Rows {
    /// The rows of the problem's structure, or those of its description if that is over the items alone.
    pub(crate) fn of(problem: &dyn Problem) -> Option<Self> {
        if let Some(structure) = problem.structure() {
            return Some(Self::new(structure.rows(), problem.items()));
        }
        let mut model = (problem.description_size() <= problem.items()).then(Model::new)?;
        let chosen: Vec<Var> =
            (0..problem.items()).map(|_| model.continuous(0.0, 0.0, 1.0)).collect();
        problem.describe(&mut model, &chosen);
        let mut rows = Vec::new();
        for constraint in model.constraints() {
            let terms = || constraint.terms.iter().map(|&(var, a)| (var.index(), a));
            let sides = match constraint.lower == constraint.upper {
                true => vec![(Sense::Equal, constraint.upper)],
                false => {
                    vec![(Sense::AtLeast, constraint.lower), (Sense::AtMost, constraint.upper)]
                }
            };
            let finite = sides.into_iter().filter(|(_, rhs)| rhs.is_finite());
            rows.extend(finite.map(|(sense, rhs)| scaled(&Row::new(terms(), sense, rhs))));
        }
        (model.columns().len() == chosen.len()).then(|| Self::new(rows, chosen.len()))
    }

    fn new(rows: Vec<Row>, items: usize) -> Self {
        let mut starts = vec![0; items + 2];
        rows.iter().flat_map(|row| &row.terms).for_each(|&(item, _)| starts[item + 2] += 1);
        (2..starts.len()).for_each(|item| starts[item] += starts[item - 1]);
        let (mut entries, mut is_bounded) = (vec![(0, 0.0); starts[items + 1]], vec![false; items]);
        for (at, row) in rows.iter().enumerate() {
            let is_clique = is_clique(row);
            for &(item, coefficient) in &row.terms {
                entries[starts[item + 1]] = (at, coefficient);
                starts[item + 1] += 1;
                is_bounded[item] |= is_clique;
            }
        }
        Self { rows, starts, entries, is_bounded }
    }

    /// An item's rows, with its coefficient in each.
    pub(crate) fn of_item(&self, item: usize) -> &[(usize, f64)] {
        &self.entries[self.starts[item]..self.starts[item + 1]]
    }

    /// Writes the rows, and those `found` since, over `pairs`. `name` numbers them in the LP.
    ///
    /// An item with both shares gets a row against buying it twice, if `needs_once` and no row does that.
    pub(crate) fn write(
        &self,
        lp: &mut Builder,
        (pairs, found): (&[Pair], &Generated<Row>),
        needs_once: impl Fn(usize) -> bool,
        name: impl Fn(usize) -> usize,
    ) {
        let mut pair_of = vec![None; self.is_bounded.len()];
        for pair in pairs {
            pair_of[pair.item] = Some(pair);
            let is_twice = pair.now.is_some() && pair.later.is_some();
            if is_twice && !self.is_bounded[pair.item] && needs_once(pair.item) {
                lp.row((Role::Once, name(pair.item)), pair.terms(1.0), (f64::NEG_INFINITY, 1.0));
            }
        }
        let given = self.rows.iter().enumerate().map(|row| (Role::Given, row));
        for (role, (number, row)) in given.chain(found.iter().map(|row| (Role::Found, row))) {
            let present = row.terms.iter().filter_map(|&(item, a)| Some(pair_of[item]?.terms(a)));
            lp.row((role, name(number)), present.flatten(), row.range());
        }
    }
}
