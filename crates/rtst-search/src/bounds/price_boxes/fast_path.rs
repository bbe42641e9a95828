//! How a problem tells the search that it is separable, or a matroid.

use rtst_core::{Instance, Problem};
use rtst_uncertainty::Budgets;

use super::bound::PriceBoxes;
use super::matroid::{Bases, Matroid};
use super::separable::Separable;
use crate::bounds::bound::Bound;
use crate::job::Job;

/// A problem's answer to [`Structure::fast_path`](rtst_core::Structure::fast_path). Each function is given
/// that very problem.
#[derive(Clone, Copy, Debug)]
pub enum FastPath {
    /// Its solutions are the bases of a matroid.
    Matroid(fn(&dyn Problem) -> Option<&dyn Matroid>),
    /// It falls into blocks in a way of its own.
    Separable(for<'a> fn(Request<'a>) -> Option<Boxed<'a>>),
}

/// The search's request for a [`Separable`] form of an instance.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    job: Job<'a>,
    /// The instance.
    pub instance: &'a Instance,
    /// Its budgets, which are monotone.
    pub budgets: &'a Budgets,
}

/// The answer to a [`Request`].
pub struct Boxed<'a>(Box<dyn Bound + 'a>);

impl<'a> Request<'a> {
    /// Answers with `problem`. There is `None` if it has no solution.
    pub fn answer(self, problem: impl Separable + 'a) -> Option<Boxed<'a>> {
        Some(Boxed(Box::new(PriceBoxes::new(self.job, problem, self.budgets)?)))
    }
}

impl FastPath {
    pub(crate) fn of(problem: &dyn Problem) -> Option<&'static Self> {
        problem.structure()?.fast_path()?.downcast_ref()
    }

    pub(crate) fn matroid<'a>(&self, problem: &'a dyn Problem) -> Option<&'a dyn Matroid> {
        match self {
            Self::Matroid(of) => of(problem),
            Self::Separable(_) => None,
        }
    }

    pub(crate) fn price_boxes<'a>(&self, job: Job<'a>) -> Option<Box<dyn Bound + 'a>> {
        let (instance, budgets) = (job.instance, Budgets::of(job.instance.set())?);
        let request = Request { job, instance, budgets };
        let answer = match self {
            Self::Matroid(of) => {
                request.answer(Bases::new(of(instance.problem())?, instance, budgets))
            }
            Self::Separable(answer) => answer(request),
        };
        answer.map(|boxed| boxed.0)
    }
}
