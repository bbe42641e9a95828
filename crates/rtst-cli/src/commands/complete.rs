//! `rtst complete`: what remains to buy once prices are known.

use std::path::PathBuf;

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::output;
use crate::stored::PlanFlags;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The prices that came: a list of names and prices, or a table like that of --observed
    #[arg(long, value_name = "FILE")]
    costs: PathBuf,

    /// Which of several rows to use: its date, its number from 1, or `last` for the latest
    #[arg(long)]
    row: Option<String>,

    #[command(flatten)]
    plan: PlanFlags,
    #[command(flatten)]
    delivery: Delivery,
}

pub(crate) fn run(Args { costs, row, plan, delivery }: Args) -> Result<Exit, Failure> {
    let (context, (decision, prices)) = plan.load_with_prices(&costs, false, &delivery)?;
    let row = prices
        .find_row(row.as_deref())
        .map_err(|cause| Failure::bad_input(format!("{}: {cause}", costs.display())))?;
    let (completion, document) =
        (decision.complete(&prices, row, &context)?, &decision.input.document);
    output::warn_all(&completion.warnings);
    delivery.give(
        |_, out| rtst::io::write_json(&completion, out),
        |out| completion.write_table(document, out),
        || completion.summary(document),
    )?;
    Ok(Exit::Answer)
}
