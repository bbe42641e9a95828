//! Deviations limited by any linear rows: the paper's set HP.

use rtst_core::model::Model;
use rtst_core::{Context, Halt, Invalid, Row, check, tolerance};

use crate::budgets::{Budgets, set_of_budgets};

/// nominal + δ, where δ ≥ 0 meets the rows.
#[derive(Clone, Debug)]
pub struct Polytope {
    nominal: Vec<f64>,
    constraints: Vec<Row>,
    budgets: Budgets,
}

impl Polytope {
    /// The set with these fields, if it is neither empty nor unbounded.
    ///
    /// Upper limits with no negative coefficient, and rows on a single item, are checked by
    /// arithmetic. Other rows may take a few LPs.
    pub fn new(nominal: Vec<f64>, constraints: Vec<Row>, context: &Context) -> Result<Self, Halt> {
        let items = nominal.len();
        check::costs("nominal", &nominal, items)?;
        Row::check_all("constraints", &constraints, items)?;
        let merged = constraints.iter().map(Row::merged).collect();
        let mut budgets = Budgets::new(nominal.clone(), vec![f64::INFINITY; items], merged);
        let fault = |cause: &str, item| Invalid::new("constraints", cause).for_item(item).into();
        if let Some(item) = budgets.reach().iter().position(|&reach| reach < 0.0) {
            return Err(fault("the set is empty: no deviation of the item meets its rows", item));
        }
        if let Some(item) = budgets.base().iter().position(|&base| base > check::MAX_NUMBER) {
            return Err(fault("the rows put the item's cost beyond the limit", item));
        }
        let inside = if budgets.is_monotone() { None } else { Some(point(&budgets, context)?) };
        if let Some(item) = rising_item(&budgets, context)? {
            return Err(fault("the set is unbounded: no row limits the item's deviation", item));
        }
        if let Some(inside) = inside {
            let total = greatest_total(&budgets, context)?;
            budgets.settle(inside, total);
        }
        Ok(Self { nominal, constraints, budgets })
    }

    /// The costs from which deviations are counted.
    pub fn nominal(&self) -> &[f64] {
        &self.nominal
    }

    /// The rows on the deviations.
    pub fn constraints(&self) -> &[Row] {
        &self.constraints
    }
}

set_of_budgets!(Polytope);

/// Deviations that meet the rows. If there are none, the error names the first row that cannot be
/// met together with those before it.
///
/// The LP seeks the least violation, because a solver can take a set that is a single point for empty.
fn point(budgets: &Budgets, context: &Context) -> Result<Vec<f64>, Halt> {
    let allows_zero =
        |row| budgets.limit(row) == 0.0 || budgets.limit(row) > 0.0 && !budgets.is_equation(row);
    if (0..budgets.count()).all(allows_zero) {
        return Ok(vec![0.0; budgets.base().len()]);
    }
    let lp = budgets.spending(|_| true);
    let solve_first = |rows: usize| -> Result<Option<Vec<f64>>, Halt> {
        let mut model = Model::new();
        for column in lp.model.columns() {
            model.continuous(0.0, column.lower, column.upper);
        }
        for row in &lp.model.constraints()[..rows] {
            let misses = [-1.0, 1.0].map(|sign| (model.continuous(1.0, 0.0, f64::INFINITY), sign));
            model.constrain(row.terms.iter().copied().chain(misses), row.lower, row.upper);
        }
        let is_inside = |values: &Vec<f64>| {
            values[lp.vars.len()..].iter().all(|&miss| miss <= tolerance::FEASIBILITY)
        };
        Ok(context.solve_fully(&model)?.values.filter(is_inside))
    };
    if let Some(values) = solve_first(budgets.count())? {
        return Ok(lp.deviations(&values, budgets.base().len()));
    }
    let (mut feasible, mut infeasible) = (0, budgets.count());
    while infeasible - feasible > 1 {
        let middle = feasible.midpoint(infeasible);
        *(if solve_first(middle)?.is_some() { &mut feasible } else { &mut infeasible }) = middle;
    }
    let place = format!("constraints[{}]", budgets.source(feasible));
    Err(Invalid::new(place, "the set is empty: this row cannot be met along with the others")
        .into())
}

/// An item on a ray of the set.
fn rising_item(budgets: &Budgets, context: &Context) -> Result<Option<usize>, Halt> {
    let is_open = |item: usize| budgets.reach()[item].is_infinite();
    let mut items = 0..budgets.base().len();
    let in_no_row = items.find(|&item| is_open(item) && budgets.weights(item).is_empty());
    if in_no_row.is_some() || budgets.unlimited_item().is_none() {
        return Ok(in_no_row);
    }
    let lp = budgets.spending(is_open);
    let mut rays = Model::new();
    for _ in &lp.vars {
        rays.continuous(-1.0, 0.0, 1.0);
    }
    for row in lp.model.constraints() {
        let lower = if row.lower.is_finite() { 0.0 } else { row.lower };
        rays.constrain(row.terms.iter().copied(), lower, 0.0);
    }
    let ray = context.solve_fully(&rays)?.values.unwrap_or_default();
    Ok(ray.iter().position(|&step| step > 0.5).map(|at| lp.vars[at].0))
}

/// A bound on the sum of the deviations that no single row limits.
fn greatest_total(budgets: &Budgets, context: &Context) -> Result<f64, Halt> {
    if budgets.unlimited_item().is_none() {
        return Ok(0.0);
    }
    let mut lp = budgets.spending(|_| true);
    lp.vars.retain(|&(item, ..)| budgets.reach()[item].is_infinite());
    let Some(largest) = lp.vars.iter().map(|&(.., unit)| unit).reduce(f64::max) else {
        return Ok(0.0);
    };
    for &(_, var, unit) in &lp.vars {
        lp.model.column_mut(var).cost = -unit / largest;
    }
    let failed = || Halt::numerical("the polytope's extent could not be found");
    let values = context.solve_fully(&lp.model)?.values.ok_or_else(failed)?;
    let total: f64 = lp.deviations(&values, budgets.base().len()).iter().sum();
    Ok(total * (1.0 + tolerance::VALUE))
}
