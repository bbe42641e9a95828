//! Checking a plan's value from its proof.

use rtst_core::{Context, Plan, Rejection, Verdict};
use rtst_io::{Document, StoredPlan};
use rtst_uncertainty::Factors;
use serde::Serialize;

use super::decision::Decision;
use super::failure::Failure;
use super::input::Input;
use super::text;
use super::wording::Wording;

/// Whether a plan's worst-case total is what it claims. It serializes as the JSON of `rtst verify`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether the proof holds.
    pub verified: bool,
    /// The claim.
    pub value: f64,
    /// The totals between which the proof puts the worst case.
    pub proven_range: Option<[f64; 2]>,
    /// Why the proof does not hold.
    pub reason: Option<String>,
    lower_bound_checked: bool,
    /// What a user should know besides.
    #[serde(skip)]
    pub warnings: Vec<String>,
    #[serde(skip)]
    wording: Wording,
}

/// Checks a `stored` plan against `input`, by arithmetic and one deterministic solve. It does not
/// check the bound on the optimum.
pub fn verify(input: Input, stored: &StoredPlan, context: &Context) -> Result<Judgement, Failure> {
    let input = input.sized_like(stored)?;
    let (instance, plan) = (&input.document.instance, input.plan_of(stored));
    let mut judgement = Judgement::of(&input.document, &plan, context)?;
    let factors = instance.set_as::<Factors>().and_then(|set| set.values(&plan.worst_scenario));
    if judgement.verified && !stored.names_agree(instance) {
        judgement.reject("first_stage_names are not the names of the items in first_stage");
    } else if judgement.verified
        && factors.zip(stored.worst_factors.as_ref()).is_some_and(|(a, b)| a != b)
    {
        judgement.reject("worst_factors are not those of the proof");
    }
    if !stored.is_for(instance) || !stored.names_agree(instance) {
        let changes = input.changes_since(stored);
        match &mut judgement.reason {
            Some(reason) => {
                *reason +=
                    &format!(". It was made for another instance, or with other flags{changes}")
            }
            None => judgement.warnings.push(format!(
                "the plan was made for another instance, but holds for this one{changes}"
            )),
        }
    }
    Ok(judgement)
}

impl Decision {
    /// Checks the plan's value from its proof.
    pub fn verify(&self, context: &Context) -> Result<Judgement, Failure> {
        Judgement::of(&self.input.document, self.plan()?, context)
    }
}

impl Judgement {
    /// The verdict for a person.
    pub fn summary(&self) -> String {
        let value = self.wording.money(self.value);
        match &self.reason {
            Some(reason) => {
                let lines = Vec::from_iter(reason.lines().map(text::printable));
                format!("Rejected: {}.\n", lines.join("\n"))
            }
            None if self.wording.is_program() => format!(
                "Verified: the objective is {value} in the worst scenario, and no worse in any other.\n\
                 This does not check bound, the claim of how well any plan can do.\n"
            ),
            None => format!(
                "Verified: the plan costs {value} in its worst scenario, and no more in any other.\n\
                 This does not check lower_bound, the claim of how little any plan can cost.\n"
            ),
        }
    }

    fn of(document: &Document, plan: &Plan, context: &Context) -> Result<Self, Failure> {
        let wording = Wording::of(document);
        let range = |lower: f64, upper: f64| {
            let ends = [lower, upper].map(|end| wording.objective(end));
            if wording.is_maximized() { [ends[1], ends[0]] } else { ends }
        };
        let value = wording.objective(plan.value);
        let (proven_range, reason) = match rtst_core::verify(&document.instance, plan, context)? {
            Verdict::Proven { lower, upper } => (Some(range(lower, upper)), None),
            Verdict::Rejected(Rejection::Value { lower, upper, .. }) => {
                let [lower, upper] = range(lower, upper);
                (None, Some(Rejection::Value { claimed: value, lower, upper }.to_string()))
            }
            Verdict::Rejected(other) if wording.is_program() => (
                None,
                Some(other.to_string().replace("item", "variable").replace("bought", "set to 1")),
            ),
            Verdict::Rejected(other) => (None, Some(other.to_string())),
        };
        let (verified, warnings) = (reason.is_none(), Vec::new());
        Ok(Self {
            verified,
            value,
            proven_range,
            reason,
            lower_bound_checked: false,
            warnings,
            wording,
        })
    }

    fn reject(&mut self, reason: &str) {
        (self.verified, self.proven_range, self.reason) = (false, None, Some(reason.into()));
    }
}
