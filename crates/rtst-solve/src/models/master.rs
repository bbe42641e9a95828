//! Row and column generation (Zeng and Zhao; the paper's Section 5).
//!
//! The master problem picks a first stage and a completion for each of a few scenarios, which gives
//! a lower bound. Evaluating that first stage gives a plan, and its worst scenario joins the master.
//! From then on the master knows what that first stage truly costs, so the rounds are finite.

use std::collections::HashSet;

use rtst_core::{Context, Error, Halt, Instance, Outcome, tolerance};
use rtst_search::{Opening, Run};

use super::formulation::{BLURRED, Domain, Formulation};

/// The optimal plan for any problem and set, by row and column generation.
///
/// Each round solves a MIP that is one copy of the problem larger than the last.
pub fn generation(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    crate::conditions::modest_description(instance)?;
    Run::exact(instance, rtst_search::evaluate, context, |run, opening| {
        Master::of_scenarios(opening).close(run, opening)
    })
}

/// What is known about the adversary.
#[derive(Default)]
pub(super) struct Master {
    holds_compact_model: bool,
    scenarios: Vec<Vec<f64>>,
    evaluated: HashSet<Vec<usize>>,
    /// Evaluated first stages that came back, because the solver's tolerances flatter them.
    excluded: Vec<Vec<usize>>,
}

impl Master {
    /// The master that starts with one scenario.
    pub(super) fn of_scenarios(opening: &Opening) -> Self {
        Self { scenarios: vec![opening.costs.clone()], ..Self::default() }
    }

    /// The master that starts as the compact model.
    pub(super) fn compact() -> Self {
        Self { holds_compact_model: true, ..Self::default() }
    }

    /// Solves and grows the master until the run's best plan meets its bound, or no plan is left.
    pub(super) fn close(mut self, run: &mut Run, opening: &Opening) -> Result<(), Halt> {
        while !run.is_closed() {
            let ceiling = opening.ceiling.min(run.value());
            let Some(solved) = self.formulate(run, ceiling)?.solve(run, 1.0)? else {
                self.accept(run, f64::INFINITY);
                break;
            };
            let plan =
                run.evaluate(&solved.first_stage).inspect_err(|_| run.raise(solved.bound))?;
            if run.value() < BLURRED * ceiling {
                continue;
            }
            if !self.accept(run, solved.bound) {
                break;
            }
            if self.evaluated.insert(solved.first_stage.clone()) {
                // Any scenario's completion rules out a first stage that has none.
                let costs = plan.map(|plan| plan.worst_scenario.costs);
                self.scenarios.push(costs.unwrap_or_else(|| opening.costs.clone()));
            } else {
                self.excluded.push(solved.first_stage);
            }
        }
        Ok(())
    }

    /// Records the master's bound, unless a plan that the master holds shows it to be false.
    fn accept(&self, run: &mut Run, bound: f64) -> bool {
        let is_credible =
            !self.excluded.is_empty() || bound <= run.value() * (1.0 + tolerance::VERIFICATION);
        if is_credible {
            run.raise(bound.min(run.value()));
        }
        is_credible
    }

    fn formulate<'a>(&self, run: &Run<'a>, ceiling: f64) -> Result<Formulation<'a>, Halt> {
        let mut formulation = Formulation::new(run.instance, Domain::Whole, ceiling);
        if self.holds_compact_model {
            formulation.compact(run.context)?;
        }
        let domain =
            if run.instance.problem().is_integral() { Domain::Parts } else { Domain::Whole };
        for costs in &self.scenarios {
            run.context.check()?;
            formulation.against_scenario(costs, domain);
        }
        self.excluded.iter().for_each(|first_stage| formulation.exclude(first_stage));
        Ok(formulation)
    }
}
