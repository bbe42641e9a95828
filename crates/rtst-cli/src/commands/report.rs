//! `rtst report`: one page that explains a plan.

use std::path::{Path, PathBuf};

use rtst::Verdict;

use crate::exit::{Exit, Failure};
use crate::report::{self, Case};
use crate::stored::{self, PlanFlags};
use crate::{output, progress, target};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The page to write. It needs no other file, and no network
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,

    #[command(flatten)]
    plan: PlanFlags,
}

pub(crate) fn run(Args { output: path, plan: flags }: Args) -> Result<Exit, Failure> {
    if path != Path::new("-") && !["html", "htm"].contains(&&*output::format_of(&path)) {
        let cause = "a report is written as .html";
        return Err(Failure::bad_input(format!("-o {}: {cause}", path.display())));
    }
    target::check(&path, flags.paths())?;
    let (context, (document, stored)) = flags.limits.start(|context| flags.load(context))?;
    let plan = &stored.plan;
    if let Verdict::Rejected(rejection) = rtst::verify(&document.instance, plan, &context)? {
        return Err(Failure::new(Exit::Failed, format!("the plan does not hold: {rejection}")));
    }
    let title = flags.paths().next().and_then(Path::file_name).unwrap_or_default();
    let case = Case {
        title: &title.to_string_lossy(),
        document: &document,
        plan,
        lower_bound: stored.lower_bound,
        worst: stored::finish(&document, &plan.first_stage, &plan.worst_scenario.costs, &context)?,
    };
    let page = progress::watch(&context, |context| report::page(&case, &context.silent()));
    output::write(Some(&path), |out| out.write_all(page.as_bytes())).map(|()| Exit::Answer)
}
