//! How a plan would have done over rows of prices.

use std::io::{self, Write};
use std::sync::Arc;

use rtst_core::{Context, Halt, Instance, two_stage};
use rtst_io::{Figure, Prices};
use rtst_uncertainty::Discrete;
use serde::Serialize;

use super::decision::Decision;
use super::failure::Failure;
use super::wording::Wording;
use super::{baselines, replay, text, work};

/// The ways to buy that are compared, as the JSON and the CSV call them.
const WAYS: [&str; 4] = ["plan", "all_now", "all_later", "hindsight"];

/// Under limits, hindsight is a search for each row. This keeps a year of them within seconds.
const HINDSIGHT_NODES: u64 = 500;

/// One way's totals over all rows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// Their mean.
    pub mean: f64,
    /// The highest, or for a maximization the lowest.
    pub worst: f64,
}

/// A plan over rows of prices, beside other ways. It serializes as the JSON of `rtst backtest`.
///
/// All ways keep the commitments and limits. One that cannot is `None`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Backtest {
    /// The number of rows.
    pub rows: usize,
    /// The plan's first stage now, and the cheapest rest later.
    pub plan: Option<Spread>,
    /// The cheapest solution at today's prices.
    pub all_now: Option<Spread>,
    /// The cheapest solution at each row's prices.
    pub all_later: Option<Spread>,
    /// The best of both stages for one who knows each row.
    pub hindsight: Option<Spread>,
    /// The largest relative gap that a search for hindsight left open.
    pub hindsight_gap: f64,
    /// The worst-case total that the plan promised.
    pub value: f64,
    /// The rows on which it did worse than that.
    pub rows_above_value: usize,
    /// Each row's date, or else its line.
    #[serde(skip)]
    pub labels: Vec<String>,
    /// Each row's totals, for the four ways in their order above.
    #[serde(skip)]
    pub totals: Vec<[Option<f64>; 4]>,
    #[serde(skip)]
    wording: Wording,
}

impl Decision {
    /// Tries the plan on each row of `prices`.
    pub fn backtest(&self, prices: &Prices, context: &Context) -> Result<Backtest, Failure> {
        let (instance, plan, wording) =
            (&self.input.document.instance, self.plan()?, self.wording());
        let all_now = match self.findings.all_now {
            Figure::Unknown => {
                baselines::everything_now(instance, &work::share_of_time(context, 0.3))
            }
            known => known,
        };
        let (all_now, own) = (all_now.total(), &instance.afresh());
        let under = |costs: &Vec<f64>| {
            let planned = replay::finish(own, &plan.first_stage, costs, context)?.total();
            let waiting = || replay::total(own, own.buy_now(), costs, context);
            let all_later = if own.is_signed() { None } else { waiting()? };
            Ok([Some(planned), all_now, all_later, None])
        };
        let mut totals = prices.rows.iter().map(under).collect::<Result<Vec<_>, Failure>>()?;
        let is_above = |row: &&[Option<f64>; 4]| {
            row[0].is_some_and(|own| !replay::keeps(instance, own, plan.value))
        };
        let (rows_above_value, mut hindsight_gap) =
            (totals.iter().filter(is_above).count(), 0.0_f64);

        let best =
            |at: usize, context: &Context| hindsight(&instance.afresh(), &prices.rows[at], context);
        for (row, found) in totals.iter_mut().zip(work::each(prices.rows.len(), context, best)) {
            match found {
                Ok(Some((total, bound))) => {
                    let least = row.iter().flatten().fold(total, |least, &own| least.min(own));
                    hindsight_gap =
                        hindsight_gap.max((least - bound) / least.abs().max(f64::MIN_POSITIVE));
                    row[3] = Some(least);
                }
                // The other ways are worth having without this one.
                Ok(None) | Err(Halt::Stopped(_)) => {}
                Err(halt) => return Err(halt.into()),
            }
        }
        let [planned, all_now, all_later, hindsight] = std::array::from_fn(|way| {
            let own: Vec<f64> = totals.iter().map(|row| row[way]).collect::<Option<_>>()?;
            let worst = own.iter().copied().reduce(f64::max)?;
            // Summing from the worst keeps the mean of equal totals exact.
            let mean =
                worst - own.iter().map(|total| worst - total).sum::<f64>() / own.len() as f64;
            Some(Spread { mean: wording.objective(mean), worst: wording.objective(worst) })
        });
        totals.iter_mut().flatten().flatten().for_each(|total| *total = wording.objective(*total));
        Ok(Backtest {
            rows: totals.len(),
            plan: planned,
            all_now,
            all_later,
            hindsight,
            hindsight_gap,
            value: wording.objective(plan.value),
            rows_above_value,
            labels: prices.labels.clone(),
            totals,
            wording,
        })
    }
}

/// The least total that is found for one who knows `costs`, and a bound on it.
fn hindsight(
    instance: &Instance,
    costs: &[f64],
    context: &Context,
) -> Result<Option<(f64, f64)>, Halt> {
    let Some(free) = two_stage(instance, costs, context)? else { return Ok(None) };
    if instance.broken_limit(&free.first_stage).is_none() {
        return Ok(Some((free.total(), free.total())));
    }
    let certain = instance.clone().with_set(Arc::new(Discrete::new(vec![costs.to_vec()])?))?;
    let outcome =
        work::brief_search(&certain, |_, so_far| so_far.steps >= HINDSIGHT_NODES, context)?;
    let bound = outcome.lower_bound.unwrap_or(0.0).max(free.total());
    Ok(outcome.plan.map(|plan| (plan.value, bound)))
}

impl Backtest {
    /// The means and the worst rows, for a person.
    pub fn summary(&self) -> String {
        let (wording, ways) = (&self.wording, self.ways());
        let figures = Vec::from_iter(ways.iter().flat_map(|(_, own)| [own.mean, own.worst]));
        let mut rows = vec![["", "mean", "worst"].map(String::from).to_vec()];
        for ((label, _), figures) in ways.into_iter().zip(wording.monies(&figures).chunks(2)) {
            rows.push([&[label.into()], figures].concat());
        }
        let breaches = match self.rows_above_value {
            0 => "no row".into(),
            count => text::count(count, "row"),
        };
        format!(
            "{} over {} of {}:\n\n{}\nThe plan {} than its planned worst case, {}, in {breaches}.\n{}",
            wording.pick("Total cost", "The objective"),
            text::count(self.rows, "row"),
            wording.prices(),
            text::columns("lrr", &rows),
            wording.pick("cost more", "did worse"),
            wording.money(self.value),
            self.caveat().map_or(String::new(), |caveat| caveat + "\n"),
        )
    }

    /// Writes each row's totals as CSV.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        rtst_io::write_dated_table(&self.labels, WAYS, &self.totals, out)
    }

    /// The ways that have a record, by the names that a person reads.
    pub(super) fn ways(&self) -> Vec<(&'static str, Spread)> {
        let labels = ["The plan", "Everything now", self.wording.all_later(), "With hindsight"];
        let records = [self.plan, self.all_now, self.all_later, self.hindsight];
        labels.into_iter().zip(records).filter_map(|(label, own)| Some((label, own?))).collect()
    }

    /// What is in doubt about hindsight.
    pub(super) fn caveat(&self) -> Option<String> {
        let gap = text::gap(self.hindsight_gap);
        match self.hindsight {
            None => Some("There was no time to work out hindsight.".into()),
            Some(_) if self.hindsight_gap <= rtst_core::tolerance::DEFAULT_GAP => None,
            Some(_) => Some(format!("Hindsight keeps the limits, and is proven to within {gap}.")),
        }
    }
}
