//! The compact models (9) and (11): a whole first stage, a second stage in parts, and the set's dual.
//!
//! Where the problem's polytope is integral, the adversary's choice and the completion may swap
//! places, so a mixture of completions is as good as waiting. A finite set allows no such swap, and
//! gets a completion for each scenario.

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Error, Instance, Outcome};
use rtst_search::Run;

use super::formulation::{Domain, Formulation};
use super::master::Master;
use crate::needs;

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
    /// Builds the model, which keeps the instance's commitments. One too large for memory is refused.
    pub fn new(instance: &Instance) -> Result<Self, Error> {
        needs::room_for_model(instance)?;
        let mut formulation = Formulation::new(instance, Domain::Whole, f64::INFINITY);
        // Only a context that has a deadline or is cancelled can stop this.
        let later = formulation.compact(&Context::new()).unwrap_or_default();
        let Formulation { model, now, .. } = formulation;
        Ok(Self { model, now, later, is_exact: instance.problem().is_integral() })
    }
}

/// The optimal plan, from the compact model and the context's solver.
///
/// Where the model is only a relaxation and its plan costs more than it says, scenarios are added
/// as in [`generation`](crate::generation) until the two agree.
pub fn compact(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    needs::modest_model(instance)?;
    Run::exact(instance, crate::evaluate, context, |run, opening| {
        Master::compact().close(run, opening)
    })
}
