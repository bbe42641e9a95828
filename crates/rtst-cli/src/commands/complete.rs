//! `rtst complete`: what remains to buy once prices are known.

use std::io::Write;
use std::path::PathBuf;

use rtst::io::{Document, Prices};
use rtst::uncertainty::{contains, covers};
use rtst::{Context, Purchase};
use serde::Serialize;

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::stored::{self, PlanFlags};
use crate::{output, text};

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

#[derive(Serialize)]
struct Completion<'a> {
    first_stage: &'a [usize],
    second_stage: &'a [usize],
    #[serde(skip_serializing_if = "Option::is_none")]
    second_stage_names: Option<Vec<&'a str>>,
    cost_now: f64,
    cost_later: f64,
    total: f64,
    /// The worst-case total that the plan promised.
    value: f64,
    in_set: Option<bool>,
    /// The date or label of the prices that were used.
    row: &'a str,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    args.delivery.check(args.plan.paths().chain([&*args.costs]))?;
    let (context, (document, plan, table)) = args.plan.load_with_prices(&args.costs, false)?;
    let row = table
        .find_row(args.row.as_deref())
        .map_err(|cause| Failure::bad_input(format!("{}: {cause}", args.costs.display())))?;
    let (prices, label) = (&table.rows[row], &*table.labels[row]);
    let purchase = stored::finish(&document, &plan.first_stage, prices, &context)?;
    let later = &purchase.second_stage;
    let names = document.instance.names();
    let completion = Completion {
        first_stage: &purchase.first_stage,
        second_stage: later,
        second_stage_names: names.map(|names| later.iter().map(|&item| &*names[item]).collect()),
        cost_now: purchase.cost_now,
        cost_later: purchase.cost_later,
        total: purchase.total(),
        value: plan.value,
        in_set: check_membership(&document, &table, row, &context),
        row: label,
    };
    args.delivery.give(
        |out: &mut dyn Write| rtst::io::write_json(&completion, out),
        |out| rtst::io::write_price_table(&document, later, prices, out),
        || {
            let is_chosen = table.is_dated() || table.rows.len() > 1;
            let used =
                if is_chosen { format!("At the prices of {label}:\n\n") } else { String::new() };
            output::print(&(used + &summary(&document, &purchase, prices, plan.value)))
        },
    )?;
    Ok(Exit::Answer)
}

/// Whether the prices in `row` are in the set, if that can be found out.
///
/// Warns where they rise beyond it. Prices that are merely lower cannot break the plan's promise.
fn check_membership(
    document: &Document,
    table: &Prices,
    row: usize,
    context: &Context,
) -> Option<bool> {
    let (set, prices) = (document.instance.set(), &table.points()[row]);
    let set = set.factors().map_or(set, |(_, factors)| factors);
    let inside = contains(set, prices, context);
    let outside = "these prices rise outside the set that the plan was made for";
    match if inside == Ok(true) { Ok(true) } else { covers(set, prices, context) } {
        Ok(true) => {}
        Ok(false) => output::warn(&format!("{outside}, so its worst-case total need not hold")),
        Err(halt) => output::warn(&format!("it is not known whether {outside}: {halt}")),
    }
    // Other prices than the stand-ins for those left out might have been inside.
    inside.ok().filter(|&inside| inside || !table.is_partial)
}

fn summary(document: &Document, purchase: &Purchase, prices: &[f64], promised: f64) -> String {
    let decision = match &purchase.second_stage[..] {
        [] => "Nothing remains to buy.\n".into(),
        items => format!(
            "To finish, buy {}:\n\n{}",
            text::count(items.len(), "item"),
            text::price_list(document, items, prices)
        ),
    };
    let labels = ["Bought before", "Still to buy", "Total", "Planned worst case"];
    let figures = [purchase.cost_now, purchase.cost_later, purchase.total(), promised];
    let rows = labels.into_iter().zip(text::amounts(&figures));
    let rows: Vec<_> = rows.map(|(label, figure)| vec![label.into(), figure]).collect();
    format!("{decision}\n{}", text::columns("lr", &rows))
}
