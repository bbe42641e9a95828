//! The top of the page: the decision, what it costs, and what the reader should know of the input.

use maud::{Markup, html};
use rtst_io::Figure;

use super::case::Case;
use super::table::bar;
use crate::decide::text;

pub(super) fn section(case: &Case, title: &str) -> Markup {
    let (decision, wording, found) = (case.decision, &case.wording, &case.decision.findings);
    let unseen = found
        .cover
        .map(|cover| cover.unseen)
        .filter(|tally| tally.rows > 0 && !decision.is_certain());
    let held = unseen.map(|tally| (tally, "unseen")).or(found.history.map(|tally| (tally, "past")));
    let count = case
        .document
        .program
        .as_ref()
        .map_or(case.document.instance.items(), |own| own.variables());
    let standing = decision.standing(case.plan);
    html! {
        p.note { (title) ", with " (text::count(count, wording.noun())) }
        h1 { (decision.headline(case.plan)) }
        dl.tiles {
            @if let Some(usual) = found.usual.total() {
                div { dt { (text::capitalized(wording.total())) " at usual " (wording.prices()) } dd { (wording.money(usual)) } }
            }
            div { dt { "Worst-case " (wording.total()) } dd { (wording.money(wording.objective(case.plan.value))) } }
            @if let Some((tally, kind)) = held {
                div {
                    dt { "Worst case held, of " (text::whole(tally.rows)) " " (kind) " rows" }
                    dd { (text::percent(tally.share())) }
                }
            }
        }
        p {
            (wording.pick(
                "The totals include what is left to buy once prices are known. ",
                "The other variables are decided once the uncertain values are known. ",
            ))
            (standing.as_deref().unwrap_or("This plan was given, not searched for, so another may do better."))
        }
        @if !case.document.warnings.is_empty() {
            aside {
                strong { "Notes on the input" }
                ul { @for warning in &case.document.warnings { li { (text::printable(without_folder(warning))) } } }
            }
        }
        @if !wording.is_program() { (comparison(case)) }
    }
}

/// The plan beside the two ways that need no solver.
fn comparison(case: &Case) -> Markup {
    let (ways, wording) = (case.decision.ways(case.plan), &case.wording);
    let totals =
        Vec::from_iter(ways.iter().flat_map(|way| [way.2, way.1]).filter_map(Figure::total));
    let most = totals.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let mut shown = wording.monies(&totals).into_iter();
    html! {
        h2 { "What the insurance costs" }
        @if let Some(insurance) = case.decision.insurance() { p { (insurance) } }
        div.ways {
            @for (&(label, worst, usual), class) in ways.iter().zip(["plan", "now", "later"]) {
                p {
                    strong { (label) }
                    @if class != "plan" { " " span.note { (case.decision.remark(worst, case.plan)) } }
                }
                @for (name, figure) in [("usual", usual), ("worst", worst)] {
                    @if let Some(total) = figure.total() {
                        span.note { (name) }
                        (bar(&format!("{class} {name}"), total / most))
                        span.figure { (shown.next().unwrap_or_default()) }
                    }
                }
            }
        }
    }
}

/// A warning that starts with a file's name alone. The reader of a page has no use for its folder.
fn without_folder(warning: &str) -> &str {
    let path = warning
        .split_once(": ")
        .map(|parts| parts.0)
        .filter(|path| !rtst_io::extension(path).is_empty());
    path.and_then(|path| path.rfind(['/', '\\'])).map_or(warning, |at| &warning[at + 1..])
}
