//! The compact models (9) and (11): a whole first stage, a second stage in parts, and the set's dual.
//!
//! Where the problem's polytope is integral, the adversary's choice and the completion may swap
//! places, so a mixture of completions is as good as waiting. A finite set allows no such swap, and
//! gets a completion for each scenario.

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Error, Halt, Instance, Outcome};
use rtst_search::Run;

use super::formulation::{Domain, Formulation};
use super::master::Master;
use crate::conditions;

/// The compact model of an instance, in the instance's own units, for any solver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CompactModel {
    /// The model. It has a cone if the set is an ellipsoid.
    pub model: Model,
    /// Whether each item is bought now.
    pub now: Vec<Var>,
    /// Each item's share in the second stage: one list, or one for each scenario of a finite set.
    pub later: Vec<Vec<Var>>,
    /// Whether the model's optimum is the instance's. Otherwise it is a lower bound.
    pub is_exact: bool,
}

impl CompactModel {
    /// Builds the model, which keeps the instance's commitments and limits. One too large for memory is refused.
    pub fn new(instance: &Instance) -> Result<Self, Error> {
        conditions::room_for_model(instance)?;
        let mut formulation = Formulation::new(instance, Domain::Whole, f64::INFINITY);
        let unit = row_unit(instance);
        formulation.unit = unit;
        // Only a context that has a deadline or is cancelled can stop this.
        let later = formulation.compact(&Context::new()).unwrap_or_default();
        let Formulation { mut model, now, .. } = formulation;
        model.vars().skip(now.len()).for_each(|var| model.column_mut(var).cost *= unit);
        // Solvers read a constant in different ways, but all read a fixed variable.
        let constant = instance.cost_now(&[]);
        if constant != 0.0 {
            model.continuous(constant, 1.0, 1.0);
        }
        Ok(Self { model, now, later, is_exact: instance.problem().is_integral() })
    }
}

/// The cost that counts as 1 in an exported model's rows. Solvers go wrong where a row mixes ones
/// with very large or small costs, so those are scaled by a power of two, which loses no digit.
fn row_unit(instance: &Instance) -> f64 {
    let mut costs = Vec::from_iter(instance.first_stage_costs().iter().map(|cost| cost.abs()));
    costs.retain(|cost| cost.is_normal());
    costs.sort_unstable_by(f64::total_cmp);
    let median = costs.get(costs.len() / 2).filter(|median| !(1e-2..1e4).contains(*median));
    median.map_or(1.0, |median| median.log2().round().exp2())
}

/// The optimal plan, from the compact model and the context's solver.
///
/// Where the model is only a relaxation and its plan costs more than it says, scenarios are added
/// as in [`generation`](crate::generation) until the two agree. Generation also takes over where the
/// set's numbers differ too much in size for the solver.
pub fn compact(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    conditions::modest_model(instance)?;
    Run::exact(instance, rtst_search::evaluate, context, |run, opening| {
        match Master::compact().close(run, opening) {
            Ok(()) if run.is_closed() => Ok(()),
            Ok(()) | Err(Halt::Failed(Error::Numerical(_))) => {
                Master::of_scenarios(opening).close(run, opening)
            }
            halted => halted,
        }
    })
}
