//! `rtst verify`: checking a plan's value from its proof.

use rtst::io::{Document, StoredPlan};
use rtst::{Context, Verdict};
use serde::Serialize;

use crate::exit::{Exit, Failure};
use crate::stored::PlanFlags;
use crate::{output, text};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    plan: PlanFlags,
}

#[derive(Serialize)]
struct Judgement {
    verified: bool,
    value: f64,
    /// The totals between which the proof puts the worst case.
    proven_range: Option<[f64; 2]>,
    reason: Option<String>,
    lower_bound_checked: bool,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let (context, (document, stored)) =
        args.plan.limits.start(|context| args.plan.load_any(context))?;
    let (proven_range, mut reason) = match judge(&document, &stored, &context)? {
        Ok(range) => (Some(range), None),
        Err(reason) => (None, Some(reason)),
    };
    if !stored.is_for(&document.instance) {
        match &mut reason {
            Some(reason) => *reason += ". It was made for another instance, or with other flags",
            None => output::warn("the plan was made for another instance, but holds for this one"),
        }
    }
    let (verified, value) = (reason.is_none(), stored.plan.value);
    let judgement = Judgement { verified, value, proven_range, reason, lower_bound_checked: false };
    if args.json {
        output::write(None, |out| rtst::io::write_json(&judgement, out))?;
    } else if let Some(reason) = &judgement.reason {
        output::print(&format!("Rejected: {}.\n", text::printable(reason)))?;
    } else {
        output::print(&format!(
            "Verified: the plan costs {} in its worst scenario, and no more in any other.\n\
             This does not check lower_bound, the claim of how little any plan can cost.\n",
            text::amount(value)
        ))?;
    }
    Ok(if verified { Exit::Answer } else { Exit::Failed })
}

/// The range that the proof shows, or why the plan does not hold.
fn judge(
    document: &Document,
    stored: &StoredPlan,
    context: &Context,
) -> Result<Result<[f64; 2], String>, Failure> {
    Ok(match rtst::verify(&document.instance, &stored.plan, context)? {
        Verdict::Rejected(rejection) => Err(rejection.to_string()),
        Verdict::Proven { .. } if !stored.names_agree(&document.instance) => {
            Err("first_stage_names are not the names of the items in first_stage".into())
        }
        Verdict::Proven { lower, upper } => Ok([lower, upper]),
    })
}
