//! A problem's rows as part of an LP over some of its items.

use rtst_core::model::{Model, Var};
use rtst_core::{Problem, Row, Sense};

use super::generated::Generated;
use super::sheet::{Role, Sheet, Term};

/// An item's shares in an LP.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub(super) item: usize,
    pub(super) now: Option<Term>,
    pub(super) later: Option<Term>,
}

impl Pair {
    /// The terms of `coefficient` times the item's whole share.
    pub(super) fn terms(self, coefficient: f64) -> impl Iterator<Item = (Term, f64)> + use<> {
        self.now.into_iter().chain(self.later).map(move |term| (term, coefficient))
    }
}

/// The rows, laid out by item.
pub(super) struct Rows {
    ranges: Vec<(f64, f64)>,
    /// The rows that an empty solution breaks.
    binding: Vec<usize>,
    /// `entries[starts[item]..starts[item + 1]]` are the item's rows, with its coefficient in each.
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl Rows {
    /// The rows of the problem's structure, or its description if that is exact and over the items alone.
    pub(super) fn of(problem: &dyn Problem) -> Option<Self> {
        if let Some(structure) = problem.structure() {
            return Some(Self::new(&structure.rows(), problem.items()));
        }
        let mut model = problem.is_integral().then(Model::new)?;
        let chosen: Vec<Var> =
            (0..problem.items()).map(|_| model.continuous(0.0, 0.0, 1.0)).collect();
        problem.describe(&mut model, &chosen);
        let mut rows = Vec::new();
        for constraint in model.constraints() {
            let largest =
                constraint.terms.iter().fold(f64::MIN_POSITIVE, |most, t| most.max(t.1.abs()));
            let terms = || constraint.terms.iter().map(|&(var, a)| (var.index(), a / largest));
            let sides = match constraint.lower == constraint.upper {
                true => vec![(Sense::Equal, constraint.upper)],
                false => {
                    vec![(Sense::AtLeast, constraint.lower), (Sense::AtMost, constraint.upper)]
                }
            };
            let finite = sides.into_iter().filter(|(_, rhs)| rhs.is_finite());
            rows.extend(
                finite.map(|(sense, rhs)| Row::new(terms(), sense, rhs / largest).merged()),
            );
        }
        (model.columns().len() == chosen.len()).then(|| Self::new(&rows, chosen.len()))
    }

    fn new(rows: &[Row], items: usize) -> Self {
        let mut starts = vec![0; items + 2];
        rows.iter().flat_map(|row| &row.terms).for_each(|&(item, _)| starts[item + 2] += 1);
        (2..starts.len()).for_each(|item| starts[item] += starts[item - 1]);
        let mut entries = vec![(0, 0.0); starts[items + 1]];
        for (at, row) in rows.iter().enumerate() {
            for &(item, coefficient) in &row.terms {
                entries[starts[item + 1]] = (at, coefficient);
                starts[item + 1] += 1;
            }
        }
        let binding = (0..rows.len()).filter(|&at| !rows[at].holds(|_| 0.0)).collect();
        Self { ranges: rows.iter().map(Row::range).collect(), binding, starts, entries }
    }

    /// Writes the rows that `pairs` touch, and those `found` since. `name` numbers them in the sheet.
    pub(super) fn write(
        &self,
        sheet: &mut Sheet,
        pairs: &[Pair],
        found: &Generated<Row>,
        name: impl Fn(usize) -> usize,
    ) {
        let mut touched: Vec<(usize, usize, f64)> = Vec::with_capacity(2 * pairs.len());
        for (at, pair) in pairs.iter().enumerate() {
            let entries = &self.entries[self.starts[pair.item]..self.starts[pair.item + 1]];
            touched.extend(entries.iter().map(|&(row, coefficient)| (row, at, coefficient)));
            if pair.now.is_some() && pair.later.is_some() {
                sheet.row((Role::Once, name(pair.item)), pair.terms(1.0), (f64::NEG_INFINITY, 1.0));
            }
        }
        touched.sort_unstable_by_key(|&(row, at, _)| (row, at));
        for same in touched.chunk_by(|a, b| a.0 == b.0) {
            let terms = same.iter().flat_map(|&(_, at, coefficient)| pairs[at].terms(coefficient));
            sheet.row((Role::Given, name(same[0].0)), terms, self.ranges[same[0].0]);
        }
        let is_untouched = |row: &&usize| touched.binary_search_by_key(*row, |t| t.0).is_err();
        for &row in self.binding.iter().filter(is_untouched) {
            sheet.row((Role::Given, name(row)), [], self.ranges[row]);
        }
        if found.iter().len() > 0 {
            let mut pair_of = vec![None; self.starts.len()];
            pairs.iter().for_each(|pair| pair_of[pair.item] = Some(pair));
            for (number, row) in found.iter() {
                let present =
                    row.terms.iter().filter_map(|&(item, a)| Some(pair_of[item]?.terms(a)));
                sheet.row((Role::Found, name(number)), present.flatten(), row.range());
            }
        }
    }
}
