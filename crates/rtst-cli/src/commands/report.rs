//! `rtst report`: one page that explains a plan.

use std::path::{Path, PathBuf};

use rtst::decide::Wording;

use crate::exit::{Exit, Failure};
use crate::stored::PlanFlags;
use crate::{output, progress, target};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The page to write, which needs no other file and no network. A FILE.csv gets the plan as a table
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,

    #[command(flatten)]
    plan: PlanFlags,
}

pub(crate) fn run(Args { output: path, plan: flags }: Args) -> Result<Exit, Failure> {
    let format = output::format_of(&path);
    if path != Path::new("-") && !["html", "htm", "csv"].contains(&&*format) {
        let cause = "a report is written as .html, or as a table in .csv";
        return Err(Failure::bad_input(format!("-o {}: {cause}", path.display())));
    }
    let (context, decision) =
        flags.limits.start(|context| flags.load(|read| target::check(&path, read), context))?;
    if format == "csv" {
        return output::write(Some(&path), |out| decision.write_table(out)).map(|()| Exit::Answer);
    }
    let wording = Wording::of(&decision.input.document);
    let page =
        progress::watch(&context, wording, |options, context| decision.report(&options, context))?;
    output::write(Some(&path), |out| out.write_all(page.as_bytes())).map(|()| Exit::Answer)
}
