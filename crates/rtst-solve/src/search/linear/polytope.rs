//! The problem's part of the LP: its rows where it has them, and otherwise a mixture of solutions.

use rtst_core::{Row, Structure, Weighted};

use super::sheet::{Basis, Generated, Role, Sheet, Solved};
use super::working::Pair;

/// A structure's rows, laid out by item.
pub(in crate::search) struct Rows {
    ranges: Vec<(f64, f64)>,
    /// The rows that an empty solution breaks.
    binding: Vec<usize>,
    /// `entries[starts[item]..starts[item + 1]]` are the item's rows, with its coefficient in each.
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl Rows {
    pub(in crate::search) fn new(structure: &dyn Structure, items: usize) -> Self {
        let rows = structure.rows();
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
    pub(in crate::search) fn write(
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
                let present = row.terms.iter().filter_map(|&(item, a)| Some(pair_of[item]?.terms(a)));
                sheet.row((Role::Found, name(number)), present.flatten(), row.range());
            }
        }
    }
}

/// Solutions whose mixture the shares must be.
#[derive(Clone, Default)]
pub(super) struct Mixture {
    pub(super) solutions: Generated<[usize]>,
    weights: Vec<(usize, f64)>,
}

impl Mixture {
    /// Writes the weights, and a row for each item. Every solution's items are among `pairs`.
    pub(super) fn write(&self, sheet: &mut Sheet, pairs: &[Pair]) {
        let mut holders = vec![Vec::new(); pairs.len()];
        let mut weights = Vec::new();
        for (number, solution) in self.solutions.iter() {
            let weight = sheet.column((Role::Weight, number), 0.0, (0.0, 2.0));
            weights.push((weight, 1.0));
            for item in solution {
                let at = pairs.binary_search_by_key(item, |pair| pair.item);
                at.into_iter().for_each(|at| holders[at].push((weight, -1.0)));
            }
        }
        sheet.row((Role::Mixture, 0), weights, (1.0, 1.0));
        for (pair, holders) in pairs.iter().zip(holders) {
            sheet.row((Role::Once, pair.item), pair.terms(1.0).chain(holders), (0.0, 0.0));
        }
    }

    /// Records the weights of the last LP, and drops most of the solutions that it had no use for.
    pub(super) fn read(&mut self, solved: &Solved, basis: &Basis) {
        self.weights = solved.values(Role::Weight).collect();
        self.solutions.thin(basis, Role::Weight, 16);
    }

    pub(super) fn weighted(&self) -> impl Iterator<Item = Weighted> {
        self.solutions.iter().filter_map(|(number, items)| {
            let at = self.weights.binary_search_by_key(&number, |&(number, _)| number).ok()?;
            Some(Weighted { weight: self.weights[at].1, items: items.to_vec() })
        })
    }
}
