//! The one LP of a tree, which goes from node to node and from query to query with its basis.

use rtst_core::simplex::{Ending, Lp, Place, Simplex};
use rtst_core::{Context, Stop};

use crate::oracle::domain::{Domain, System};
use crate::oracle::sides::Side;

/// For how many roots a cut stays after it last bound.
const PATIENCE: u32 = 30;

/// The most that the sizes of all checkpoints of a search may add up to.
const MOST_SAVED: u64 = 4_000_000;

/// Costs as the LP has them: those of the free items in `unit`s, and the sum of the others.
pub(super) struct Objective {
    costs: Vec<f64>,
    pub(super) unit: f64,
    offset: f64,
    /// The sum of the sizes of all its terms.
    size: f64,
}

impl Objective {
    pub(super) fn new(costs: &[f64], domain: &Domain) -> Self {
        let with = |value| {
            costs.iter().zip(&domain.values).map(move |(&c, v)| if *v == value { c } else { 0.0 })
        };
        let unit = with(None).fold(f64::MIN_POSITIVE, |most, cost| most.max(cost.abs()));
        let size = with(None).chain(with(Some(true))).map(f64::abs).sum();
        Self {
            costs: with(None).map(|c| c / unit).collect(),
            unit,
            offset: with(Some(true)).sum(),
            size,
        }
    }
}

/// What an LP proves: no solution costs less than `value` plus the reduced costs that it goes against.
pub(super) struct Bound {
    pub(super) value: f64,
    pub(super) reduced: Vec<f64>,
    /// Whether the LP's point is its optimum.
    pub(super) is_solved: bool,
}

/// An LP with its basis and its factors, to go on from later.
pub(super) struct Checkpoint(Box<Simplex>);

pub(super) struct Relaxation {
    simplex: Simplex,
    /// Each cut, with the number of roots for which it may still be idle. They are the LP's last rows.
    cuts: Vec<(Side, u32)>,
    /// The basis at the last root, if the LP has left it.
    root_basis: Option<Vec<Place>>,
    /// The number of rows, columns and coefficients.
    pub(super) size: u64,
    work: u64,
}

impl Relaxation {
    pub(super) fn new(system: &System) -> Self {
        let (simplex, size) = build(system, &[], |_| Place::Lower, |_| Place::Basic);
        Self { simplex, cuts: Vec::new(), root_basis: None, size, work: 0 }
    }

    pub(super) fn work(&self) -> u64 {
        self.work + self.simplex.work()
    }

    pub(super) fn shares(&self) -> Vec<f64> {
        (0..self.simplex.column_count()).map(|item| self.simplex.value(item)).collect()
    }

    pub(super) fn set_objective(&mut self, objective: &Objective) {
        self.simplex.set_costs(&objective.costs);
    }

    pub(super) fn leave_root(&mut self) {
        let first = self.simplex.row_count() - self.cuts.len();
        for (row, (_, patience)) in (first..).zip(&mut self.cuts) {
            let binds = self.simplex.dual(row) != 0.0;
            *patience = if binds { PATIENCE } else { patience.saturating_sub(1) };
        }
        self.root_basis = Some(self.simplex.places());
    }

    /// The LP as it stands, unless that and the `waiting` ones would take too much memory. A copy costs
    /// about one pivot, and spares the many that lead back from the depths of a sibling's subtree.
    pub(super) fn checkpoint(&mut self, waiting: usize) -> Option<Checkpoint> {
        self.work += self.size;
        (waiting as u64 * self.size < MOST_SAVED)
            .then(|| Checkpoint(Box::new(self.simplex.clone())))
    }

    pub(super) fn resume(&mut self, Checkpoint(simplex): Checkpoint) {
        self.work += self.simplex.work().saturating_sub(simplex.work());
        self.simplex = *simplex;
    }

    pub(super) fn return_to_root(&mut self) {
        if let Some(basis) = self.root_basis.take() {
            self.simplex.restore(&basis);
        }
    }

    /// Adds `cuts`, and drops those that have long been idle. The objective must then be set again.
    pub(super) fn add_cuts(&mut self, system: &System, cuts: Vec<Side>) {
        let old = &self.simplex;
        let first = old.row_count() - self.cuts.len();
        let mut places: Vec<Place> = (0..first).map(|row| old.row_place(row)).collect();
        let mut rows = (first..).map(|row| old.row_place(row));
        self.cuts.retain(|&(_, patience)| {
            let place = rows.next().filter(|&place| patience > 0 || place != Place::Basic);
            places.extend(place);
            place.is_some()
        });
        self.cuts.extend(cuts.into_iter().map(|cut| (cut, 0)));
        let row_place = |row: usize| places.get(row).copied().unwrap_or(Place::Basic);
        self.work += old.work() + 30 * self.size;
        (self.simplex, self.size) =
            build(system, &self.cuts, |item| old.column_place(item), row_place);
    }

    /// Solves the LP within `domain`, or until it passes `threshold`. Nothing is taken on the simplex
    /// method's word: the bound is recomputed from its duals, and infeasibility from its ray.
    pub(super) fn solve(
        &mut self,
        domain: &Domain,
        objective: &Objective,
        threshold: f64,
        context: &Context,
    ) -> Result<Bound, Stop> {
        for (item, value) in domain.values.iter().enumerate() {
            let bounds = value.map_or((0.0, 1.0), |takes| (f64::from(takes), f64::from(takes)));
            self.simplex.set_bounds(item, bounds);
        }
        self.simplex.refresh();
        // The margin lets the recomputed bound pass the threshold too.
        let mut cutoff = (threshold - objective.offset) / objective.unit + 1e-8;
        loop {
            self.work += 500 + 8 * self.size;
            let ending = self.simplex.solve(cutoff, usize::MAX, context)?;
            if ending == Ending::Infeasible && self.simplex.is_proven_infeasible() {
                return Ok(Bound { value: f64::INFINITY, reduced: Vec::new(), is_solved: true });
            }
            let (bound, mut reduced) = self.simplex.safe_bound();
            let value = objective.offset + objective.unit * bound - self.noise(objective);
            if ending != Ending::Cutoff || value >= threshold || cutoff == f64::INFINITY {
                reduced.iter_mut().for_each(|cost| *cost *= objective.unit);
                return Ok(Bound { value, reduced, is_solved: ending == Ending::Optimal });
            }
            cutoff = f64::INFINITY;
        }
    }

    /// What rounding can add to a bound.
    fn noise(&self, objective: &Objective) -> f64 {
        let terms =
            |row: usize| self.simplex.dual(row).abs() * self.simplex.row(row).0.len() as f64;
        let duals: f64 = (0..self.simplex.row_count()).map(terms).sum();
        4.0 * f64::EPSILON * (objective.size + objective.unit * duals)
    }
}

/// The LP of the sides and `cuts` with no costs, and its size.
fn build(
    system: &System,
    cuts: &[(Side, u32)],
    column_place: impl Fn(usize) -> Place,
    row_place: impl Fn(usize) -> Place,
) -> (Simplex, u64) {
    let (mut lp, mut size) = (Lp::default(), system.items());
    for item in 0..system.items() {
        lp.column(0.0, 0.0, 1.0, column_place(item));
    }
    let mut sides = system.sides.iter().peekable();
    let ranges = std::iter::from_fn(|| {
        let side = sides.next()?;
        // The two sides of an equation share one row.
        let mirrored = side.terms.iter().map(|&(literal, weight)| (!literal, weight));
        let other = sides.next_if(|other| other.terms.iter().copied().eq(mirrored));
        Some((side, other.map(|other| other.total() - other.capacity)))
    });
    for (row, (side, least)) in ranges.chain(cuts.iter().map(|cut| (&cut.0, None))).enumerate() {
        // A power of two, so that scaling rounds nothing.
        let unit = (side.heaviest() as u64).next_power_of_two() as f64;
        let empty: i64 = side.terms.iter().filter(|term| !term.0.takes()).map(|term| term.1).sum();
        let end = |load: i64| (load - empty) as f64 / unit;
        let terms = side.terms.iter().map(|&(literal, weight)| {
            (literal.item(), if literal.takes() { weight } else { -weight } as f64 / unit)
        });
        lp.row(terms, (least.map_or(f64::NEG_INFINITY, end), end(side.capacity)), row_place(row));
        size += side.terms.len() + 1;
    }
    (Simplex::new(lp), size as u64)
}
