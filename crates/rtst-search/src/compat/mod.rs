//! What stays only because it was released.
//!
//! The crate's root hides it from the docs. Rustdoc lists no auto traits for a type that is itself hidden.
#![allow(deprecated)]

mod explore;
mod incumbent;
mod record;

pub use explore::{Branching, explore};
pub use incumbent::Incumbent;
pub use record::Record;

#[doc(hidden)]
#[deprecated(note = "it is part of the engine")]
pub use crate::completions::completions;
#[doc(hidden)]
#[deprecated(note = "it is part of the engine")]
pub use crate::sync::lock;

#[doc(hidden)]
#[deprecated(note = "it is part of the engine")]
pub mod simplex;

/// The search over budget prices.
#[doc(hidden)]
#[deprecated(note = "`rtst_search::solve` chooses this bound where it is best")]
pub mod prices {
    use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};
    use rtst_uncertainty::Budgets;

    pub use crate::bounds::price_boxes::{
        Bases, CostSegments as Offers, Filling, Matroid, Pricing, Reply, Segment as Offer,
        Separable, Tangent,
    };
    pub use crate::region::PriceBox;

    /// The budgets of `instance`, if there are at most eight and their weights are positive.
    pub fn budgets_of(instance: &Instance) -> Result<&Budgets, Error> {
        let suits = |budgets: &&Budgets| budgets.is_monotone() && budgets.count() <= 8;
        let cause = "the search over prices needs a set of at most 8 budgets with positive weights";
        Budgets::of(instance.set()).filter(suits).ok_or_else(|| Error::Unsupported(cause.into()))
    }

    /// The optimal plan of `instance`, which `problem` was made from.
    pub fn solve<S: Separable>(
        _problem: &S,
        instance: &Instance,
        context: &Context,
    ) -> Result<Outcome, Error> {
        budgets_of(instance).and_then(|_| crate::driver::solve(instance, context))
    }

    /// The paper's Eval with its proof, or `None` if `first_stage` has no completion.
    pub fn evaluate<S: Separable>(
        _problem: &S,
        instance: &Instance,
        first_stage: &[usize],
        context: &Context,
    ) -> Result<Option<Plan>, Halt> {
        budgets_of(instance)?;
        crate::evaluate::evaluate(instance, first_stage, context)
    }
}
