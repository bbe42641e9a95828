//! `rtst evaluate`: the worst case of a first stage that the user chose.

use rtst::io::BadFile;

use crate::exit::{Exit, Failure};
use crate::search::SearchFlags;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The items to buy now: names or numbers with commas between, or "" for none
    #[arg(long, value_name = "ITEMS")]
    first_stage: String,

    #[command(flatten)]
    search: SearchFlags,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let (context, document) = args.search.start("evaluate")?;
    let instance = &document.instance;
    let chosen = rtst::io::find_items(instance, &args.first_stage)
        .map_err(|cause| Failure::bad_input(format!("--first-stage: {cause}")))?;
    let checked = match &document.program {
        Some(program) => program.check_first_stage(&chosen),
        None => instance.check_first_stage(&chosen),
    };
    let first_stage =
        checked.map_err(|invalid| BadFile::of("--first-stage", invalid, instance.names()))?;
    let evaluate = |context: &_| rtst::evaluate(instance, &first_stage, context);
    args.search.run(&document, "evaluate", &context, evaluate)
}
