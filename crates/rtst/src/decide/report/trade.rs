//! The trade between the size of the set and the cost: how the best plan changes with it.

use std::collections::BTreeMap;

use maud::{Markup, html};
use rtst_core::Context;

use super::case::Case;
use super::chart::{self, Across, Series};
use super::table;
use crate::decide::options::Options;
use crate::decide::sweep::{Sweep, SweepRow};
use crate::decide::text;

pub(super) fn section(case: &Case, options: &Options, context: &Context) -> Markup {
    let Ok(sweep) = Sweep::run(&case.decision.input, &[], Some(case.plan), options, context) else {
        return html! {};
    };
    let (wording, size) = (&case.wording, sweep.varied);
    let series = |label, class, value: &dyn Fn(&SweepRow) -> Option<f64>| {
        let points = sweep.rows.iter().filter_map(|row| Some((row.budget, value(row)?)));
        Series { label, class, points: points.collect() }
    };
    let lines = [
        series("Everything now", "now thin", &|_| case.decision.findings.all_now.total()),
        series("Worst case", "plan", &|row| row.value),
        series(wording.at_usual(), "plan dashed", &|row| row.usual),
    ];
    let across = Across::Sizes { label: text::capitalized(size), marked: sweep.own };
    let cells = sweep.cells(|totals| wording.figures(totals));
    html! {
        h2 { "What more or less cover would cost" }
        p {
            @match size {
                "budget" => { "The budget is not money to spend. It says how much may go wrong at once. " }
                "radius" => { "The radius says how many standard deviations from the mean are guarded against. " }
                _ => { "The scale stretches all that is guarded against, and is 1 as planned. " }
            }
            "Each " (size) " has its own best plan. A larger one gives a worst case that holds more often, "
            "and as a rule a plan that does worse on a usual day."
        }
        (chart::lines(&lines, across, &case.in_money(&text::capitalized(wording.total()))))
        div.wide { table.sizes {
            tr { @for heading in &cells[0] { th { (heading) } } }
            @for (row, cells) in sweep.rows.iter().zip(&cells[1..]) {
                tr.own[Some(row.budget) == sweep.own] {
                    td { (cells[0]) @if !row.optimal { "*" } }
                    @for cell in &cells[1..] { td { (cell) } }
                }
            }
        } }
        p.note {
            "Each worst case is proven to within " (text::amount(100.0 * context.gap())) "% of the best."
            @if sweep.rows.iter().any(|row| !row.optimal) {
                " * marks an exception: the search ended early, so a better plan may exist. A "
                "longer --time-limit gives it more time."
            }
            @if sweep.rows.iter().any(|row| row.held.is_some()) {
                " The promise is the worst case, and it is tried on the past rows that the plan was made with."
            }
        }
        (in_doubt(case, &sweep))
    }
}

/// The items that some of the plans buy now and others do not.
fn in_doubt(case: &Case, sweep: &Sweep) -> Markup {
    let plans = Vec::from_iter(
        sweep.rows.iter().filter_map(|row| Some((row.budget, row.first_stage.as_ref()?))),
    );
    let mut bought_at: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (at, (_, first_stage)) in plans.iter().enumerate() {
        first_stage.iter().for_each(|&item| bought_at.entry(item).or_default().push(at));
    }
    bought_at.retain(|_, places| places.len() < plans.len());
    let items = table::heaviest(&Vec::from_iter(bought_at.keys().copied()), |item| {
        case.decision.costs_now()[item]
    });
    let run = |places: &[usize]| match [places[0], places[places.len() - 1]]
        .map(|at| text::amount(plans[at].0))
    {
        [first, last] if first == last => first,
        [first, last] => format!("{first} to {last}"),
    };
    let cell = |row: usize, column: usize| match column {
        0 => html! { (case.name(items[row])) },
        _ => {
            html! { @for own in bought_at[&items[row]].chunk_by(|a, b| a + 1 == *b) { div { (run(own)) } } }
        }
    };
    let heading =
        format!("{} now at a {} of", case.wording.pick("Bought", "Set to 1"), sweep.varied);
    html! {
        @if !items.is_empty() {
            details {
                summary { "The choice depends on the " (sweep.varied) " for " (text::count(bought_at.len(), case.wording.noun())) }
                (table::folded_with(&[&text::capitalized(case.wording.noun()), &heading], (items.len(), bought_at.len()), cell))
            }
        }
    }
}
