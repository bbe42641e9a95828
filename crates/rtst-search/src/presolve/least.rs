//! The cheapest solution where each item has its least price, which bounds every plan from below.

use rtst_core::simplex::{Ending, Lp, Place, Simplex};
use rtst_core::{Halt, Instance, Problem, cost_of, tolerance};
use rtst_uncertainty::Budgets;

use crate::choice::{Choice, bought};
use crate::job::Job;
use crate::lp::rows::Rows;

/// Each item's least price in a worst case, or infinity if it cannot be bought later.
pub(super) fn floor(instance: &Instance) -> Vec<f64> {
    let set = instance.set();
    // Budgets know that a price which draws on none of them is always at its highest.
    let mut floor = match set.factors() {
        None => Budgets::of(set).map(|budgets| budgets.base().to_vec()),
        Some((exposure, factors)) => (Budgets::of(factors).filter(|_| !exposure.is_signed()))
            .map(|budgets| exposure.costs(budgets.base())),
    }
    .unwrap_or_else(|| set.floor());
    instance.not_later().iter().for_each(|&item| floor[item] = f64::INFINITY);
    floor
}

/// A bound on the cheapest solution at the least prices, and on the cheapest through each item.
pub(crate) struct Least {
    pub(crate) bound: f64,
    /// About how many items a solution has, and the sum of the sizes of their costs.
    pub(super) size: usize,
    pub(super) magnitude: f64,
    pub(super) row_duals: Vec<f64>,
    pub(super) used: Vec<usize>,
    costs: Vec<f64>,
    /// The least that it adds to the bound to have each item. It is empty if nothing is known.
    reduced_costs: Vec<f64>,
}

impl Least {
    /// The bound for the instance as it is given. There is `None` if it is proven to have no solution.
    pub(crate) fn of(job: Job) -> Result<Option<Self>, Halt> {
        let (instance, choices) = (job.instance, Choice::committed(job.instance));
        Self::new(
            job,
            instance.problem(),
            &choices,
            (instance.first_stage_costs(), &floor(instance)),
            0.0,
        )
    }

    /// The bound under `choices`, with the reduced costs that matter below `ceiling`.
    pub(super) fn new(
        job: Job,
        problem: &dyn Problem,
        choices: &[Choice],
        (quotes, floor): (&[f64], &[f64]),
        ceiling: f64,
    ) -> Result<Option<Self>, Halt> {
        let least = |((choice, &now), &later): ((&Choice, &f64), &f64)| match choice {
            Choice::Free => now.min(later),
            Choice::Now => now,
            Choice::NotNow => later,
        };
        let costs: Vec<f64> = choices.iter().zip(quotes).zip(floor).map(least).collect();
        let (bound, used, reduced_costs, row_duals) = if let Some(structure) = problem.structure() {
            job.meter.solved(30 * costs.len());
            let estimate = structure.estimate(&costs, &bought(choices), 2.0 * ceiling.abs());
            let Some(mut estimate) = estimate else { return Ok(None) };
            estimate.items.iter().for_each(|&item| estimate.surcharges[item] = 0.0);
            (cost_of(&estimate.items, &costs), estimate.items, estimate.surcharges, Vec::new())
        } else {
            let Some(relaxed) = by_lp(Rows::of(problem), choices, &costs, job)? else {
                return Ok(None);
            };
            relaxed
        };
        Ok(Some(Self {
            bound: job.instance.cost_now(&[]) + bound,
            size: if used.is_empty() { costs.len().isqrt().max(1) } else { used.len() },
            magnitude: used.iter().map(|&item| costs[item].abs()).sum(),
            row_duals,
            used,
            costs,
            reduced_costs,
        }))
    }

    /// Rules out each stage of an item that takes the bound beyond `ceiling`.
    pub(super) fn rule_out(
        &self,
        job: Job,
        ceiling: f64,
        choices: &mut [Choice],
        (quotes, floor): (&[f64], &mut [f64]),
    ) {
        let room = ceiling + tolerance::VALUE * job.incumbent.magnitude(ceiling) - self.bound;
        for (item, (&reduced, &least)) in self.reduced_costs.iter().zip(&self.costs).enumerate() {
            let is_too_dear = |cost: f64| reduced + (cost - least) > room;
            if choices[item] == Choice::Free && is_too_dear(quotes[item]) {
                choices[item] = Choice::NotNow;
            }
            if choices[item] == Choice::Now || is_too_dear(floor[item]) {
                floor[item] = f64::INFINITY;
            }
        }
    }
}

/// A bound, the items in use, the reduced costs, and the rows' duals.
type Relaxed = (f64, Vec<usize>, Vec<f64>, Vec<f64>);

/// The LP over `rows`, or over none. There is `None` if its ray proves that it has no point.
fn by_lp(
    rows: Option<Rows>,
    choices: &[Choice],
    costs: &[f64],
    job: Job,
) -> Result<Option<Relaxed>, Halt> {
    let sizes = costs.iter().filter(|cost| cost.is_finite()).map(|cost| cost.abs());
    let (unit, mut lp) = (sizes.fold(f64::MIN_POSITIVE, f64::max), Lp::default());
    for (&cost, &choice) in costs.iter().zip(choices) {
        let (cost, upper) = if cost.is_finite() { (cost / unit, 1.0) } else { (0.0, 0.0) };
        lp.column(cost, f64::from(choice == Choice::Now), upper, Place::Lower);
    }
    for row in rows.iter().flat_map(|rows| &rows.rows) {
        lp.row(row.terms.iter().copied(), row.range(), Place::Basic);
    }
    let mut simplex = Simplex::new(lp);
    let ending = simplex.solve(f64::INFINITY, usize::MAX, job.context)?;
    job.meter.solved(simplex.work() as usize);
    if ending == Ending::Infeasible && simplex.is_proven_infeasible() {
        return Ok(None);
    }
    let (bound, reduced) = simplex.safe_bound();
    let used =
        (0..costs.len()).filter(|&item| simplex.value(item) > 0.0 && costs[item].is_finite());
    // Costs far below the largest drown in the rounding of its multiples.
    let noise = 16.0 * f64::EPSILON * costs.len() as f64;
    let least = if job.instance.is_signed() { f64::NEG_INFINITY } else { 0.0 };
    // Where no cost is negative the bound is lifted to zero. What it so gains, the reduced costs must lose,
    // since each is added to the bound that the duals prove.
    let lifted = (least - (bound - noise)).max(0.0);
    let reduced = reduced.iter().map(|cost| (cost - noise - lifted).max(0.0) * unit);
    let duals = (0..simplex.row_count()).map(|row| simplex.dual(row) * unit);
    Ok(Some(((bound - noise + lifted) * unit, used.collect(), reduced.collect(), duals.collect())))
}
