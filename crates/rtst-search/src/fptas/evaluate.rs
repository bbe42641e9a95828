//! Eval under group budgets with no outside solver: model (18) for a fixed first stage is an LP, whose
//! duals are the worst deviations.

use rtst_core::simplex::{Lp, Place, Simplex};
use rtst_core::{
    Completions, Context, Halt, Instance, Plan, Recourse, Structure, cost_of, incremental,
    tolerance,
};
use rtst_uncertainty::{Budgets, GroupBudgets};

use crate::run::whole_shares;

/// The LP's costs are cut down to this many times the cost of a known completion.
const STEEPEST: f64 = 1e6;

/// An optimum below this part of that cost is found again at its own scale.
const BLURRED: f64 = 1e-2;

/// The paper's Eval with its proof, for a problem whose [`Structure`] lists all its rows.
pub(super) fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    let (set, first_stage) =
        (super::groups_of(instance)?, instance.check_first_stage(first_stage)?);
    let (Some(structure), Some(budgets)) = (instance.problem().structure(), Budgets::of(set))
    else {
        return Err(Halt::numerical("the problem has no linear description"));
    };
    let Some(purchase) = incremental(instance, &first_stage, set.nominal(), context)? else {
        return Ok(None);
    };
    let bought = whole_shares(&first_stage, instance.items());
    let later = |costs: &[f64]| cost_of(&purchase.second_stage, costs);
    let mut ceiling = purchase.cost_now + later(budgets.base()) + later(budgets.reach());
    loop {
        let unit = if ceiling > 0.0 { ceiling } else { f64::MIN_POSITIVE };
        let reply = Reply::new(structure, set, &bought, unit, context)?;
        let recourse = Recourse::new(completions(structure, reply.chosen, &bought), reply.prices);
        let value = recourse.ceiling(instance, &first_stage);
        let value = value.map_err(|rejection| Halt::numerical(rejection.to_string()))?;
        if value > 0.0 && value < BLURRED * ceiling {
            ceiling = value;
            continue;
        }
        let scenario = budgets.scenario(reply.deviations);
        return Plan::proven(instance, first_stage, scenario, recourse, context).map(Some);
    }
}

/// Both sides of the LP's optimum.
struct Reply {
    /// Each item's share in either stage.
    chosen: Vec<f64>,
    prices: Vec<f64>,
    deviations: Vec<f64>,
}

impl Reply {
    fn new(
        structure: &dyn Structure,
        set: &GroupBudgets,
        bought: &[f64],
        unit: f64,
        context: &Context,
    ) -> Result<Self, Halt> {
        let (mut lp, items) = (Lp::default(), bought.len());
        let scaled = |cost: f64| (cost / unit).min(STEEPEST);
        for (&bought, &nominal) in bought.iter().zip(set.nominal()) {
            lp.column(scaled(nominal) * (1.0 - bought), bought, 1.0, Place::Lower);
        }
        let mut covers: Vec<_> = (0..items).map(|item| vec![(item, 1.0)]).collect();
        for group in set.groups() {
            // No price needs to pass 1, so this bound never binds.
            let price = lp.column(scaled(group.budget), 0.0, 2.0, Place::Lower);
            group.items.iter().for_each(|&item| covers[item].push((price, -1.0)));
        }
        for (cover, &bought) in covers.into_iter().zip(bought) {
            lp.row(cover, (f64::NEG_INFINITY, 2.0 * bought), Place::Basic);
        }
        for row in structure.rows() {
            lp.row(row.merged().terms, row.range(), Place::Basic);
        }
        let mut simplex = Simplex::new(lp);
        simplex.solve(f64::INFINITY, usize::MAX, context)?;
        let value = |column: usize| match simplex.value(column) {
            value if value < tolerance::ROUNDING => 0.0,
            value => value.min(1.0),
        };
        Ok(Self {
            chosen: (0..items).map(value).collect(),
            prices: (items..items + set.groups().len()).map(value).collect(),
            deviations: (0..items).map(|item| -simplex.dual(item) * unit).collect(),
        })
    }
}

/// The second stage of `chosen`, as whole solutions if the problem can list them.
fn completions(structure: &dyn Structure, chosen: Vec<f64>, bought: &[f64]) -> Completions {
    let Some(mut mixture) = structure.decompose(&chosen) else {
        let is_later = |&(item, share): &(usize, f64)| share > 0.0 && bought[item] == 0.0;
        return Completions::Shares(chosen.into_iter().enumerate().filter(is_later).collect());
    };
    mixture.iter_mut().for_each(|part| part.items.retain(|&item| bought[item] == 0.0));
    Completions::Mixture(mixture)
}
