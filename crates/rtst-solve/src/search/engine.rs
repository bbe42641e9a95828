//! Which relaxation suits which set.

use rtst_core::{Context, Halt, Instance};
use rtst_uncertainty::{Budgets, Ellipsoid};

use super::conic::Conic;
use super::decisions::Choice;
use super::linear::{Linear, Priced, Scenarios, Signed};
use super::listed::Listed;
use super::relaxation::Relaxation;
use super::shortlist::Shortlist;

/// Work that can be done with any relaxation.
pub(super) trait Job {
    type Output;

    fn run<R: Relaxation>(
        self,
        shortlist: &Shortlist,
        relaxation: &R,
    ) -> Result<Self::Output, Halt>;
}

/// A relaxation, before it is built.
#[derive(Clone, Copy)]
pub(super) enum Engine<'a> {
    Budgets { budgets: &'a Budgets, by_rows: bool },
    Scenarios { by_rows: bool },
    Ellipsoid { set: &'a Ellipsoid, is_careful: bool },
    Listed,
}

impl<'a> Engine<'a> {
    /// The engines for `instance`, fastest first. Each takes over if the one before fails numerically.
    pub(super) fn all_for(instance: &'a Instance) -> Vec<Self> {
        let (set, last) = (instance.set(), Self::Scenarios { by_rows: false });
        if set.listed().is_some() {
            let has_rows =
                instance.problem().structure().is_some() || instance.problem().is_integral();
            has_rows.then_some(Self::Listed).into_iter().collect()
        } else if let Some(budgets) = Budgets::of(set) {
            let [rows, mixture] = [true, false].map(|by_rows| Self::Budgets { budgets, by_rows });
            vec![rows, mixture, last]
        } else if let Some(set) = instance.set_as() {
            let [quick, careful] =
                [false, true].map(|is_careful| Self::Ellipsoid { set, is_careful });
            vec![quick, careful, last]
        } else {
            vec![Self::Scenarios { by_rows: true }, last]
        }
    }

    /// Whether the set's rules for other items can be ignored along with those items.
    fn may_drop_items(self) -> bool {
        match self {
            Self::Budgets { budgets, .. } => budgets.is_monotone(),
            Self::Ellipsoid { set, .. } => !set.is_cut_at_zero(),
            Self::Scenarios { .. } | Self::Listed => true,
        }
    }

    /// Does `job` for the plans of `instance` that keep `choices` and cost at most `value`.
    pub(super) fn run<J: Job>(
        self,
        instance: &Instance,
        (choices, value): (&[Choice], f64),
        job: J,
        context: &Context,
    ) -> Result<J::Output, Halt> {
        let shortlist = &Shortlist::new(instance, choices, value, self.may_drop_items());
        match self {
            Self::Budgets { budgets, by_rows } if !budgets.is_monotone() => {
                let adversary = Signed::new(shortlist, budgets);
                job.run(shortlist, &Linear::new(shortlist, adversary, by_rows, context))
            }
            Self::Budgets { budgets, by_rows } => {
                let adversary = Priced::new(shortlist, budgets);
                job.run(shortlist, &Linear::new(shortlist, adversary, by_rows, context))
            }
            Self::Scenarios { by_rows } => {
                let adversary = Scenarios::new(shortlist, context)?;
                job.run(shortlist, &Linear::new(shortlist, adversary, by_rows, context))
            }
            Self::Ellipsoid { set, is_careful } => {
                job.run(shortlist, &Conic::new(shortlist, set, is_careful, context))
            }
            Self::Listed => job.run(shortlist, &Listed::new(shortlist, context)?),
        }
    }
}
