//! The plan on the past prices that it was given.

use maud::{Markup, html};
use rtst_core::Context;

use super::case::Case;
use super::chart::{self, Across, Series};
use super::table;
use crate::decide::backtest::Backtest;
use crate::decide::text;

/// The most points of a line. Of a longer history, each is the worst of some rows in a row.
const MOST_POINTS: usize = 600;

pub(super) fn section(case: &Case, context: &Context) -> Markup {
    let Some(history) = case.document.history() else { return html! {} };
    html! {
        h2 { "How it would have done" }
        @match case.decision.backtest(&history, context) {
            Ok(backtest) => (record(case, &backtest, &history.chronological())),
            Err(failure) => p.note { "The past was not tried: " (failure) "." },
        }
        @if let Some(choice) = case.decision.choice() { p { (choice) } }
    }
}

fn record(case: &Case, backtest: &Backtest, order: &[usize]) -> Markup {
    let (wording, step) = (&case.wording, order.len().div_ceil(MOST_POINTS));
    let line = |label, class, way: usize| {
        let worst = |rows: &[usize]| {
            let totals = rows.iter().filter_map(|&row| backtest.totals[row][way]);
            Some(wording.objective(totals.map(|own| wording.objective(own)).reduce(f64::max)?))
        };
        let points = order.chunks(step).enumerate();
        let points = points.filter_map(|(at, rows)| Some(((at * step) as f64, worst(rows)?)));
        Series { label, class, points: points.collect() }
    };
    let ends = [0, order.len() - 1];
    let lines = [
        line(wording.all_later(), "later thin", 2),
        line("Everything now", "now thin", 1),
        line("This plan", "plan", 0),
        Series {
            label: "Its worst case",
            class: "dashed",
            points: ends.map(|at| (at as f64, backtest.value)).into(),
        },
    ];
    let ways = backtest.ways();
    let figures =
        wording.figures(&Vec::from_iter(ways.iter().flat_map(|way| [way.1.mean, way.1.worst])));
    let columns = [
        (String::new(), ways.iter().map(|way| way.0.into()).collect()),
        (case.in_money("Mean"), figures.iter().step_by(2).cloned().collect()),
        (case.in_money("Worst row"), figures.iter().skip(1).step_by(2).cloned().collect()),
    ];
    html! {
        p {
            "The plan stayed within its worst case on "
            strong { (text::whole(backtest.rows - backtest.rows_above_value)) " of the " (text::count(backtest.rows, "row")) }
            " of past " (wording.prices()) ". It was made with these rows in view, so expect less of the future."
        }
        @if order.len() > 1 {
            @let dates = Across::Between(ends.map(|at| text::printable(&backtest.labels[order[at]])));
            (chart::lines(&lines, dates, &case.in_money(&text::capitalized(wording.total()))))
        }
        (table::folded(&columns, ways.len()))
        p.note {
            "Hindsight knows each row before it decides anything, so no plan can beat it. "
            (backtest.caveat().unwrap_or_default())
        }
    }
}
