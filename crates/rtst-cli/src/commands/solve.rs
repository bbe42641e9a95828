//! `rtst solve`: the best plan.

use crate::exit::{Exit, Failure};
use crate::method::MethodFlags;
use crate::search::SearchFlags;

const HELP: &str = "\
{about}. For example:

  rtst solve bids.xlsx --name Lane,Carrier --one-per Lane --quantity Loads --market Lane \\
    --observed spot.csv --cover 95% --limit \"Loads per Carrier <= 9000\" -o plan.json

Say what must be bought, and how far later prices may rise: --cover chooses that from past prices.
A \"budget\" bounds those rises. It is not money to spend: for that, give --limit \"cost <= AMOUNT\".

{usage-heading} {usage}

{all-args}";

#[derive(clap::Args)]
#[command(help_template = HELP)]
pub(crate) struct Args {
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    method: MethodFlags,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let method = args.method.method()?;
    let (context, input) = args.search.start(method.name())?;
    args.search.run(input, &context.with_gap(args.method.gap), |input, options, context| {
        rtst::decide::solve(input, &options.with_method(method), context)
    })
}
