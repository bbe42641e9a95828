//! A plan from an earlier run, with the input that it was made for.

use std::path::{Path, PathBuf};

use rtst_core::{Context, Outcome, Plan, Status};
use rtst_io::{BadFile, StoredPlan};

use super::changes::differences;
use super::decision::Decision;
use super::failure::Failure;
use super::input::{Input, Sizing};
use super::wording::Wording;

impl Input {
    /// Reads the files that the result at `path` remembers, with its flags, and says where they were.
    /// `moved` is where its main input is now, if the caller knows better.
    pub fn reopen(
        stored: &StoredPlan,
        path: &Path,
        moved: Option<&Path>,
        context: &Context,
    ) -> Result<(Self, Vec<PathBuf>), Failure> {
        let origin = stored.findings.origin.as_ref().ok_or_else(|| {
            Failure::Input(format!(
                "{0}: this result does not remember its input, as one does that `solve -o` wrote \
                 from files: give INPUT with its flags, and --plan {0}",
                path.display()
            ))
        })?;
        let found = origin.reopen(path, moved)?;
        let mut input = Self::read(found.source, found.recipe, Sizing::Given, context)?;
        (input.origin, input.changed) = (Some(origin.clone()), found.changed);
        Ok((input, found.paths))
    }

    /// The input with the size that was chosen for `stored`, where it has none of its own.
    pub(super) fn sized_like(self, stored: &StoredPlan) -> Result<Self, Failure> {
        match (self.sizing, stored.findings.cover) {
            (Sizing::Given, _) => Ok(self),
            (_, Some(cover)) => self.sized(cover.chosen),
            (_, None) => {
                Err(Failure::Input("the plan was not made with --cover: give its budget".into()))
            }
        }
    }

    /// The plan of `stored` in the terms of the document's instance.
    pub(super) fn plan_of(&self, stored: &StoredPlan) -> Plan {
        let plan = stored.plan.clone();
        match &self.document.program {
            Some(program) => program.plan_in_items(plan),
            None => plan,
        }
    }

    /// What is known to differ from the input of `stored`, each on a line of its own after a colon.
    pub(super) fn changes_since(&self, stored: &StoredPlan) -> String {
        let old = stored.findings.origin.as_ref().and_then(|origin| origin.snapshot.as_ref());
        let files = self.changed.iter().map(|name| format!("{name} has changed"));
        let figures = old.map(|old| differences(old, &self.document)).unwrap_or_default();
        let lines: String = files.chain(figures).map(|line| format!("\n  {line}")).collect();
        if lines.is_empty() { lines } else { format!(". What differs:{lines}") }
    }
}

impl Decision {
    /// The decision that the result called `name` holds. One that was made for another input is
    /// refused, with what differs. Its proof is not checked: see [`verify`](super::verify).
    pub fn restore(input: Input, stored: StoredPlan, name: &str) -> Result<Self, Failure> {
        let input = input.sized_like(&stored)?;
        let (instance, plan) = (&input.document.instance, input.plan_of(&stored));
        let is_own = stored.is_for(instance)
            && stored.names_agree(instance)
            && plan.worst_scenario.costs.len() == instance.items();
        if !is_own {
            return Err(Failure::Input(format!(
                "{name}: the plan was made for another instance: give the same input and flags as \
                 when it was made, or solve again{}",
                input.changes_since(&stored)
            )));
        }
        let checked = instance.check_first_stage(&plan.first_stage);
        checked.map_err(|invalid| BadFile::of(name, invalid, instance.names()))?;
        if let Some(cause) = instance.broken_limit(&plan.first_stage) {
            return Err(Failure::NoSolution(format!("{name}: {cause}")));
        }
        let bound = stored.bound.map(|bound| Wording::of(&input.document).objective(bound));
        let mut outcome =
            Outcome::searched(instance, (Some(plan), bound.unwrap_or(0.0)), None, 0.0);
        outcome.lower_bound = outcome.lower_bound.filter(|_| bound.is_some());
        outcome.status = stored.status.unwrap_or(Status::Approximate);
        Ok(Self { input, outcome, findings: stored.findings })
    }
}
