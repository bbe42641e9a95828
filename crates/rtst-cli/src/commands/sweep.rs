//! `rtst sweep`: the best plan for each of several budgets.

use rtst::decide::{self, Sizing, Wording};

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::limits::Limits;
use crate::method::MethodFlags;
use crate::{output, progress, values};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The budgets to try. They are relative ones unless the input or a flag gives another set
    /// [default: a range around its own]
    #[arg(long, value_name = "G,G,...", value_delimiter = ',', value_parser = values::amount)]
    budgets: Vec<f64>,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    method: MethodFlags,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let method = args.method.method()?;
    args.delivery.check(args.input.paths())?;
    let (context, input) = args.limits.start(|context| args.input.load(Sizing::Open, context))?;
    let (context, wording) = (context.with_gap(args.method.gap), Wording::of(&input.document));
    let sweep = progress::watch(&context, wording, |options, context| {
        decide::sweep(input, &args.budgets, &options.with_method(method), context)
    })?;
    output::warn_all(&sweep.warnings);
    args.delivery.give(
        |_, out| rtst::io::write_json(&sweep, out),
        |out| sweep.write_table(out),
        || sweep.summary(),
    )?;
    Ok(Exit::Answer)
}
