//! `rtst evaluate`: the worst case of a first stage that the user chose.

use std::time::Instant;

use rtst::io::BadFile;

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::session::Limits;
use crate::{progress, summary};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The items to buy now: names or numbers with commas between, or "" for none
    #[arg(long, value_name = "ITEMS")]
    first_stage: String,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    delivery: Delivery,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    args.delivery.check(args.input.paths())?;
    let (context, document) = args.limits.start(|context| args.input.load(context))?;
    let instance = &document.instance;
    let chosen = rtst::io::find_items(instance, &args.first_stage)
        .map_err(|cause| Failure::bad_input(format!("--first-stage: {cause}")))?;
    let first_stage = instance
        .check_first_stage(&chosen)
        .map_err(|invalid| BadFile::of("--first-stage", invalid, instance.names()))?;
    let start = Instant::now();
    let outcome =
        progress::watch(&context, |context| rtst::evaluate(instance, &first_stage, context))?;
    summary::deliver(&args.delivery, &document, &outcome, "evaluate", start.elapsed(), &context)
}
