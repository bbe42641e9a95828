//! The limits as rows of an LP, with the cover inequalities that tighten them.

use rtst_core::Row;

use super::bound::Share;
use super::valuation::Valuation;
use crate::lp::builder::Builder;
use crate::lp::covers;
use crate::lp::generated::Generated;
use crate::lp::names::{Basis, Name, Role, Term};
use crate::presolve::Presolved;

/// The rounds of cuts at the root, and at any other node. Later rounds gain ever less.
const ROUNDS: [usize; 2] = [12, 1];

/// The cuts that a node has found. They hold for every plan.
#[derive(Clone, Default)]
pub(crate) struct Covers(Generated<Row>);

impl Covers {
    /// Writes the limits and the cuts, where `now` gives an item's share now if it has one.
    pub(crate) fn write(
        &self,
        lp: &mut Builder,
        presolved: &Presolved,
        now: impl Fn(usize) -> Option<Term>,
    ) {
        lp.item_rows(Role::Limit, presolved.limits.iter().enumerate(), &now);
        lp.item_rows(Role::Knapsack, self.0.iter(), &now);
    }

    /// Adds cuts that `shares` violate, unless the node has had its `rounds`. It says whether any is new.
    pub(crate) fn separate(
        &mut self,
        presolved: &Presolved,
        shares: &[Share],
        (rounds, is_root): (&mut usize, bool),
    ) -> bool {
        let is_due = !presolved.limits.is_empty() && *rounds < ROUNDS[usize::from(!is_root)];
        if !is_due || !shares.iter().any(Share::is_fractional) {
            return false;
        }
        let mut now = vec![0.0; presolved.len()];
        shares.iter().for_each(|share| now[share.item] = share.now);
        // Where all weights are alike, the row is its own best cover.
        let weighted =
            presolved.limits.iter().filter(|row| row.terms.iter().any(|t| t.1.abs() != 1.0));
        let is_cut = self.0.add_all(weighted.flat_map(|limit| covers::violated(limit, &now)));
        *rounds += usize::from(is_cut);
        is_cut
    }

    /// Moves the row `name` into `valuation` at its `dual`, if it is a limit or a cut.
    pub(crate) fn dualize(
        &self,
        presolved: &Presolved,
        valuation: &mut Valuation,
        name: Name,
        dual: f64,
    ) {
        let row = match name {
            (Role::Limit, number) => presolved.limits.get(number),
            (Role::Knapsack, number) => self.0.get(number),
            _ => None,
        };
        row.into_iter().for_each(|row| valuation.dualize(row, dual, false));
    }

    pub(crate) fn thin(&mut self, basis: &Basis) {
        self.0.thin(|number| basis.holds((Role::Knapsack, number)), 0);
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.iter().map(|(_, row)| 16 + 2 * row.terms.len()).sum()
    }
}
