//! An LP with its basis, read by the names of its columns and rows.

use std::sync::Arc;

use rtst_core::simplex::{Ending, Place, Simplex};
use rtst_core::{Halt, Stop};

use super::names::{Basis, Name, Names, Role, Standing};
use crate::choice::Choice;
use crate::job::Job;

/// How many pivots strong branching gives each half.
const PROBING: usize = 30;

#[derive(Clone)]
pub(crate) struct Solved {
    simplex: Simplex,
    names: Arc<Names>,
    unit: f64,
    /// The simplex method's work and pivots that the meter knows of.
    counted: (u64, usize),
}

impl Solved {
    pub(super) fn new(simplex: Simplex, names: Names, unit: f64) -> Self {
        Self { simplex, names: names.into(), unit, counted: (0, 0) }
    }

    /// Pivots to the optimum, or until the value reaches `cutoff`.
    pub(crate) fn solve(&mut self, cutoff: f64, job: Job) -> Result<Ending, Halt> {
        let ending =
            self.simplex.solve(cutoff / self.unit - self.names.offset, usize::MAX, job.context);
        self.counted = count(&self.simplex, self.counted, job);
        match ending? {
            Ending::Unfinished => Err(Halt::numerical("the simplex method does not end")),
            ending => Ok(ending),
        }
    }

    /// Whether `choices` agree with the columns that are fixed already.
    pub(crate) fn can_follow(&self, choices: &[Choice]) -> bool {
        numbered(&self.names.columns, Role::Now).all(|(column, item)| {
            let (lower, upper) = self.simplex.bounds(column);
            lower < upper || choices[item] == if lower > 0.0 { Choice::Now } else { Choice::NotNow }
        })
    }

    /// Fixes the columns of the items that `choices` have settled since it was written.
    ///
    /// A child that follows its parent at once keeps the parent's factors and edge weights in this way.
    pub(crate) fn follow(&mut self, choices: &[Choice]) {
        for (column, item) in numbered(&self.names.columns, Role::Now) {
            if choices[item] != Choice::Free {
                self.simplex.fix(column, f64::from(choices[item] == Choice::Now));
            }
        }
        self.simplex.refresh();
    }

    /// The objective, in the instance's own units.
    pub(crate) fn value(&self) -> f64 {
        (self.simplex.objective() + self.names.offset) * self.unit
    }

    /// The number of its columns and rows.
    pub(crate) fn size(&self) -> usize {
        self.names.columns.len() + self.names.rows.len()
    }

    /// The number and value of each variable in `role`: the columns, the sums and then the ones.
    pub(crate) fn values(&self, role: Role) -> impl Iterator<Item = (usize, f64)> {
        let Names { columns, sums, ones, .. } = &*self.names;
        let value = |&column: &u32| self.simplex.value(column as usize);
        let sums = sums.iter().filter(move |(name, _)| name.0 == role);
        (numbered(columns, role).map(|(at, number)| (number, self.simplex.value(at))))
            .chain(sums.map(move |(name, columns)| (name.1, columns.iter().map(value).sum())))
            .chain(numbered(ones, role).map(|(_, number)| (number, 1.0)))
    }

    /// The number of each row in `role` that has a dual, with the rate at which the optimum grows with the
    /// row's binding side, in the instance's own units.
    pub(crate) fn duals(&self, role: Role) -> impl Iterator<Item = (usize, f64)> {
        let dual = |(at, number)| (number, self.simplex.dual(at) * self.unit);
        numbered(&self.names.rows, role).map(dual).filter(|&(_, dual)| dual != 0.0)
    }

    /// For an LP with no point, the direction in which the duals can move without end. Its largest entry is
    /// one unit of cost.
    pub(crate) fn ray(&self) -> Vec<(Name, f64)> {
        let ray = self.simplex.ray();
        let largest = ray.iter().fold(f64::MIN_POSITIVE, |most, entry| most.max(entry.abs()));
        let entries = self.names.rows.iter().zip(ray).filter(|&(_, entry)| entry != 0.0);
        entries.map(|(&name, entry)| (name, entry / largest * self.unit)).collect()
    }

    /// Whether the ray proves that the LP has no point.
    pub(crate) fn is_proven_infeasible(&self) -> bool {
        self.simplex.is_proven_infeasible()
    }

    /// A bound on the optimum that holds whatever errors the duals have, and with it the reduced cost of
    /// each column in `role`.
    pub(crate) fn safe_bound(&self, role: Role) -> (f64, Vec<(usize, f64)>) {
        let (bound, reduced) = self.simplex.safe_bound();
        let reduced =
            numbered(&self.names.columns, role).map(|(at, n)| (n, reduced[at] * self.unit));
        ((bound + self.names.offset) * self.unit, reduced.collect())
    }

    /// About what it would add to the optimum not to buy `item` now, and to buy it, up to `most`. There is
    /// `None` if the item has no column. It only guides the choice of a split, so nothing is checked.
    pub(crate) fn probe(&self, item: usize, most: f64, job: Job) -> Result<Option<[f64; 2]>, Stop> {
        let column = numbered(&self.names.columns, Role::Now).find(|&(_, number)| number == item);
        let Some((column, _)) = column else { return Ok(None) };
        let mut gains = [most; 2];
        for (share, gain) in gains.iter_mut().enumerate() {
            let (mut simplex, before) = (self.simplex.clone(), self.simplex.objective());
            simplex.fix(column, share as f64);
            simplex.refresh();
            if simplex.solve(before + most / self.unit, PROBING, job.context)? != Ending::Infeasible
            {
                *gain = ((simplex.objective() - before) * self.unit).min(most);
            }
            count(&simplex, self.counted, job);
        }
        Ok(Some(gains))
    }

    pub(crate) fn basis(&self) -> Basis {
        let (Names { columns, rows, .. }, mut weights) = (&*self.names, vec![1.0; self.size()]);
        self.simplex.basic_weights().for_each(|(at, weight)| weights[at] = weight);
        let standing = |place, weight, rest| Standing { place, weight, is_active: place != rest };
        let of_column = |at| standing(self.simplex.column_place(at), weights[at], Place::Lower);
        let of_row =
            |at| standing(self.simplex.row_place(at), weights[columns.len() + at], Place::Basic);
        let columns = columns.iter().copied().zip((0..).map(of_column)).filter(|c| c.1.is_active);
        let rows = rows.iter().copied().zip((0..).map(of_row));
        let mut standings = Vec::with_capacity(self.size());
        standings.extend(columns.chain(rows));
        let mut basis = Basis::from(standings);
        basis.shape = self.simplex.shape();
        basis
    }
}

/// Tells the meter what `simplex` has done since it had done `before`, and returns its totals.
fn count(simplex: &Simplex, before: (u64, usize), job: Job) -> (u64, usize) {
    job.meter.work.add(simplex.work() - before.0);
    job.meter.pivots.add((simplex.pivots() - before.1) as u64);
    (simplex.work(), simplex.pivots())
}

fn numbered(names: &[Name], role: Role) -> impl Iterator<Item = (usize, usize)> {
    names.iter().enumerate().filter(move |(_, name)| name.0 == role).map(|(at, name)| (at, name.1))
}
