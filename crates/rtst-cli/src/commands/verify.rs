//! `rtst verify`: checking a plan's value from its proof.

use crate::exit::{Exit, Failure};
use crate::output;
use crate::stored::PlanFlags;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    plan: PlanFlags,
}

pub(crate) fn run(Args { json, plan }: Args) -> Result<Exit, Failure> {
    let (context, (input, stored)) =
        plan.limits.start(|context| plan.load_any(|_| Ok(()), context))?;
    let judgement = rtst::decide::verify(input, &stored, &context)?;
    output::warn_all(&judgement.warnings);
    if json {
        output::write(None, |out| rtst::io::write_json(&judgement, out))?;
    } else {
        output::print(&judgement.summary())?;
    }
    Ok(if judgement.verified { Exit::Answer } else { Exit::Failed })
}
