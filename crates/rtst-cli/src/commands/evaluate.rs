//! `rtst evaluate`: the worst case of a first stage that the user chose.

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
    let (context, input) = args.search.start("evaluate")?;
    let chosen = rtst::io::find_items(&input.document.instance, &args.first_stage)
        .map_err(|cause| Failure::bad_input(format!("--first-stage: {cause}")))?;
    args.search.run(input, &context, |input, options, context| {
        rtst::decide::evaluate(input, &chosen, &options, context)
    })
}
