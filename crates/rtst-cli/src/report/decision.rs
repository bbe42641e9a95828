//! The top of the page: what to buy now, and how that compares.

use maud::{Markup, html};
use rtst::Context;

use super::case::Case;
use super::table::item_table;
use crate::{summary, text};

pub(super) fn section(case: &Case, context: &Context) -> Markup {
    let (instance, plan) = (&case.document.instance, case.plan);
    let prices = instance.first_stage_costs();
    html! {
        p.note { "Plan for " (case.title) ", with " (text::count(instance.items(), "item")) }
        h1 {
            @if plan.first_stage.is_empty() {
                "Buy nothing now, and everything once prices are known"
            } @else {
                "Buy " (text::count(plan.first_stage.len(), "item")) " now, for "
                (text::amount(case.worst.cost_now))
            }
        }
        p {
            "At worst, the total comes to " strong { (text::amount(plan.value)) } ". "
            (standing(plan.value, case.lower_bound))
        }
        @if !plan.first_stage.is_empty() {
            (item_table(case, &plan.first_stage, &[("Price now", &|item| prices[item])]))
        }
        @if instance.has_commitments() {
            p.note {
                "Already contracted: " (text::count(instance.buy_now().len(), "item"))
                ". Not on offer now: " (text::count(instance.not_now().len(), "item")) "."
            }
        }
        (comparison(case, context))
    }
}

/// What is known of better plans.
fn standing(value: f64, lower_bound: Option<f64>) -> String {
    let Some(bound) = lower_bound else {
        return "This plan was given, not searched for, so another may do better.".into();
    };
    let (least, gap) = (text::amount(bound), text::gap(value, bound));
    if text::is_closed(value, bound) {
        "No plan does better.".into()
    } else if bound <= 0.0 {
        "It is not known how much better another plan may do.".into()
    } else {
        format!("That is within {gap} of the best: no plan gets below {least}.")
    }
}

/// The plan's worst case beside those of the two plans that need no solver.
fn comparison(case: &Case, context: &Context) -> Markup {
    let value = case.plan.value;
    let [now, later] = summary::extremes(&case.document.instance, context);
    let ways = [
        ("This plan", "plan", Ok(Some(value))),
        ("Everything now", "now", now),
        (text::all_later(case.document), "later", later),
    ];
    let totals = ways.each_ref().map(|way| way.2.clone().ok().flatten().unwrap_or(0.0));
    let most = totals.into_iter().fold(f64::MIN_POSITIVE, f64::max);
    html! {
        table.bars {
            tr { th colspan="4" { "Worst-case total" } }
            @for ((label, class, found), shown) in ways.iter().zip(text::amounts(&totals)) {
                tr {
                    td { (label) }
                    @match found {
                        Ok(Some(total)) => {
                            td { div class=(class) style=(width(total / most)) {} }
                            td { (shown) }
                            td.note { @if *class != "plan" { (text::relative(*total, value)) } }
                        }
                        Ok(None) => td.note colspan="3" { "not possible" },
                        Err(halt) => td.note colspan="3" { "not computed: " (halt) },
                    }
                }
            }
        }
    }
}

fn width(share: f64) -> String {
    format!("width: {:.1}%", 100.0 * share)
}
