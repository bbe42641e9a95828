//! `rtst backtest`: how a plan would have done over rows of prices.

use std::path::PathBuf;

use rtst::decide::Wording;

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::progress;
use crate::stored::PlanFlags;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The prices to try, in any form that --observed takes
    #[arg(long, value_name = "FILE")]
    costs: PathBuf,

    #[command(flatten)]
    plan: PlanFlags,
    #[command(flatten)]
    delivery: Delivery,
}

pub(crate) fn run(Args { costs, plan, delivery }: Args) -> Result<Exit, Failure> {
    let (context, (decision, prices)) = plan.load_with_prices(&costs, true, &delivery)?;
    let wording = Wording::of(&decision.input.document);
    let backtest =
        progress::watch(&context, wording, |_, context| decision.backtest(&prices, context))?;
    delivery.give(
        |_, out| rtst::io::write_json(&backtest, out),
        |out| backtest.write_table(out),
        || backtest.summary(),
    )?;
    Ok(Exit::Answer)
}
