//! `rtst backtest`: how a plan would have done over rows of prices.

use std::io::Write;
use std::path::PathBuf;

use rtst::io::{Document, Prices};
use rtst::{Context, Halt, Plan, tolerance};
use serde::Serialize;

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::stored::{self, PlanFlags};
use crate::{output, text};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The prices to try: a row for each date, a column for each item, as in --observed
    #[arg(long, value_name = "FILE")]
    costs: PathBuf,

    #[command(flatten)]
    plan: PlanFlags,
    #[command(flatten)]
    delivery: Delivery,
}

/// The ways to buy that are compared, as the JSON and the CSV call them.
const WAYS: [&str; 4] = ["plan", "all_now", "all_later", "hindsight"];

/// The total of each of the [`WAYS`] under one row. Commitments may rule out buying all now.
type Totals = [Option<f64>; 4];

#[derive(Clone, Copy, Serialize)]
struct Record {
    mean: f64,
    worst: f64,
}

#[derive(Serialize)]
struct Backtest {
    rows: usize,
    plan: Option<Record>,
    all_now: Option<Record>,
    all_later: Option<Record>,
    hindsight: Option<Record>,
    /// The worst-case total that the plan promised.
    value: f64,
    rows_above_value: usize,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    args.delivery.check(args.plan.paths().chain([&*args.costs]))?;
    let (context, (document, plan, table)) = args.plan.load_with_prices(&args.costs, true)?;
    let totals = replay(&document, &plan, &table, &context)?;
    let backtest = Backtest::of(&totals, plan.value);
    args.delivery.give(
        |out: &mut dyn Write| rtst::io::write_json(&backtest, out),
        |out| rtst::io::write_dated_table(&table.labels, WAYS, &totals, out),
        || output::print(&backtest.summary(&document)),
    )?;
    Ok(Exit::Answer)
}

fn replay(
    document: &Document,
    plan: &Plan,
    table: &Prices,
    context: &Context,
) -> Result<Vec<Totals>, Failure> {
    let instance = &document.instance;
    let all_now = rtst::all_now(instance, context)?.map(|plan| plan.value);
    let under = |prices: &Vec<f64>| {
        context.check().map_err(Halt::from)?;
        let planned = stored::finish(document, &plan.first_stage, prices, context)?;
        let all_later = stored::finish(document, instance.buy_now(), prices, context)?;
        let hindsight = rtst::two_stage(instance, prices, context)?;
        let hindsight = hindsight.map(|purchase| purchase.total());
        Ok([Some(planned.total()), all_now, Some(all_later.total()), hindsight])
    };
    table.rows.iter().map(under).collect()
}

impl Backtest {
    fn of(totals: &[Totals], value: f64) -> Self {
        let [plan, all_now, all_later, hindsight] = std::array::from_fn(|way| {
            let own: Vec<f64> = totals.iter().map(|row| row[way]).collect::<Option<_>>()?;
            let worst = own.iter().copied().reduce(f64::max)?;
            // Summing from the worst keeps the mean of equal totals exact.
            let saved: f64 = own.iter().map(|total| worst - total).sum();
            Some(Record { mean: worst - saved / own.len() as f64, worst })
        });
        let is_above = |row: &&Totals| row[0] > Some(value * (1.0 + tolerance::VALUE));
        let (rows, rows_above_value) = (totals.len(), totals.iter().filter(is_above).count());
        Self { rows, plan, all_now, all_later, hindsight, value, rows_above_value }
    }

    fn summary(&self, document: &Document) -> String {
        let labels = ["The plan", "Everything now", text::all_later(document), "With hindsight"];
        let records = [self.plan, self.all_now, self.all_later, self.hindsight];
        let known = labels.into_iter().zip(records).filter_map(|(label, own)| Some((label, own?)));
        let figures: Vec<f64> = known.clone().flat_map(|(_, own)| [own.mean, own.worst]).collect();
        let mut rows = vec![["", "mean", "worst"].map(String::from).to_vec()];
        for ((label, _), figures) in known.zip(text::amounts(&figures).chunks(2)) {
            rows.push([&[label.into()], figures].concat());
        }
        let breaches = match self.rows_above_value {
            0 => "no row".into(),
            count => text::count(count, "row"),
        };
        format!(
            "Total cost over {} of prices:\n\n{}\n\
             The plan cost more than its planned worst case, {}, in {breaches}.\n",
            text::count(self.rows, "row"),
            text::columns("lrr", &rows),
            text::amount(self.value),
        )
    }
}
