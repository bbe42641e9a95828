//! A finished result, and the files that hold it.

use std::io::{self, Write};
use std::path::Path;

use rtst_core::{Outcome, Plan, Status};
use rtst_io::Findings;
use rtst_path::ShortestPath;

use super::changes::snapshot;
use super::failure::Failure;
use super::input::Input;
use super::wording::Wording;

/// A plan with all that is known of it, or the reason why there is none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// What was decided on. Its set has the size that was chosen, and its warnings are all there are.
    pub input: Input,
    /// How the method ended on the document's instance, which minimizes.
    pub outcome: Outcome,
    /// The usual total, both simple ways to buy, and the promise's record.
    pub findings: Findings,
}

impl Decision {
    /// The plan's worst-case total, in the user's own objective.
    pub fn value(&self) -> Option<f64> {
        Some(self.wording().objective(self.outcome.plan.as_ref()?.value))
    }

    /// The proven bound on the optimum, which for a maximization is one from above.
    pub fn bound(&self) -> Option<f64> {
        Some(self.wording().objective(self.outcome.lower_bound?))
    }

    /// Why there is no plan, if there is none.
    pub fn why_no_plan(&self) -> Option<String> {
        let (document, outcome) = (&self.input.document, &self.outcome);
        let reason = match (&outcome.reason, outcome.status) {
            _ if outcome.plan.is_some() => return None,
            (Some(reason), _) => reason,
            (None, Status::Interrupted) => "interrupted before any was found",
            (None, _) => "the time limit was reached before any was found",
        };
        Some(match document.instance.problem_as::<ShortestPath>() {
            Some(path) if outcome.reason.is_some() => {
                let [from, to] =
                    [path.source(), path.target()].map(|node| document.node_name(node));
                format!("from {from} to {to}, {reason}")
            }
            _ => reason.into(),
        })
    }

    /// Writes the result as `rtst-result/1`. One that is to be `saved_at` a path remembers its input's
    /// files and flags, so that [`Input::reopen`] finds them.
    pub fn write_json(&self, saved_at: Option<&Path>, out: &mut dyn Write) -> io::Result<()> {
        let (document, mut findings) = (&self.input.document, self.findings.clone());
        findings.origin = saved_at.and_then(|path| self.input.origin.clone()?.placed(path));
        if let Some(origin) = &mut findings.origin {
            origin.snapshot = snapshot(document);
        }
        findings.write(document, &self.outcome, out)
    }

    /// Writes the plan as CSV, with an item or variable in each row.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        rtst_io::write_plan_table(&self.input.document, self.plan().map_err(io::Error::other)?, out)
    }

    pub(super) fn plan(&self) -> Result<&Plan, Failure> {
        let none = || format!("there is no plan: {}", self.why_no_plan().unwrap_or_default());
        self.outcome.plan.as_ref().ok_or_else(|| Failure::NoSolution(none()))
    }

    pub(super) fn wording(&self) -> Wording {
        Wording::of(&self.input.document)
    }
}
