//! An outcome as a person reads it, beside buying everything now or later.

use std::time::Duration;

use rtst::io::Document;
use rtst::path::ShortestPath;
use rtst::{Context, Halt, Instance, Outcome, Plan, Status, cost_of};

use crate::text;

/// How long the table's comparisons may take after a run was stopped.
const LAST_MOMENT: Duration = Duration::from_millis(200);

pub(crate) fn why_no_plan(document: &Document, outcome: &Outcome) -> String {
    let reason = match (&outcome.reason, outcome.status) {
        (Some(reason), _) => reason,
        (None, Status::Interrupted) => return "interrupted before any was found".into(),
        (None, _) => return "the time limit was reached before any was found".into(),
    };
    match document.instance.problem_as::<ShortestPath>() {
        Some(path) => {
            let [from, to] = [path.source(), path.target()].map(|node| document.node_name(node));
            format!("from {from} to {to}, {reason}")
        }
        None => reason.clone(),
    }
}

pub(crate) fn decision(document: &Document, plan: &Plan) -> String {
    let (items, prices) = (&plan.first_stage, document.instance.first_stage_costs());
    if items.is_empty() {
        return "Buy nothing now, and everything once prices are known.\n\n".into();
    }
    format!(
        "Buy {} now, for {}:\n\n{}\n",
        text::count(items.len(), "item"),
        text::amount(cost_of(items, prices)),
        text::price_list(document, items, prices),
    )
}

/// The worst-case cost of buying everything now, and of buying only what is committed.
///
/// There is `None` where the commitments leave no such plan.
pub(crate) fn extremes(instance: &Instance, context: &Context) -> [Result<Option<f64>, Halt>; 2] {
    let last_moment = rtst::context().with_time_limit(LAST_MOMENT);
    let context = if context.check().is_ok() { context } else { &last_moment };
    let now = rtst::all_now(instance, context).map(|plan| plan.map(|plan| plan.value));
    [now, value_of(instance, instance.buy_now(), context)]
}

/// The worst-case cost of `first_stage`, unless it has no completion.
pub(crate) fn value_of(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<f64>, Halt> {
    context.check()?;
    let plan = rtst::evaluate(instance, first_stage, context)?.plan;
    if plan.is_none() {
        context.check()?;
    }
    Ok(plan.map(|plan| plan.value))
}

pub(crate) fn figures(
    document: &Document,
    outcome: &Outcome,
    plan: &Plan,
    context: &Context,
) -> String {
    let [now, later] = extremes(&document.instance, context);
    let known = |found: &Result<Option<f64>, Halt>| found.clone().ok().flatten().unwrap_or(0.0);
    let shown = text::amounts(&[plan.value, known(&now), known(&later)]);
    let mut rows = vec![vec!["Worst-case total".into(), shown[0].clone()]];
    if let Some(bound) = outcome.lower_bound {
        let gap = text::gap(plan.value, bound);
        let verdict = match outcome.status {
            Status::Optimal if text::is_closed(plan.value, bound) => "optimal".into(),
            Status::Optimal => format!("within {gap} of the best"),
            Status::TimeLimit => "stopped at the time limit".into(),
            Status::Interrupted => "interrupted".into(),
            _ => "approximate".to_owned(),
        };
        let note = format!("{verdict}: no plan costs less than {}", text::amount(bound));
        rows.push(vec!["Proven gap".into(), gap, note]);
    }
    if let Some(factor) = outcome.guarantee {
        let note = "times the optimum, at most".into();
        rows.push(vec!["Promised factor".into(), text::amount(factor), note]);
    }
    let labels = ["Everything now", text::all_later(document)];
    for ((label, found), shown) in labels.into_iter().zip([now, later]).zip(&shown[1..]) {
        let (figure, note) = match found {
            Ok(Some(value)) => (shown.clone(), text::relative(value, plan.value)),
            Ok(None) => ("-".into(), "not possible".into()),
            Err(halt) => ("-".into(), format!("not computed: {halt}")),
        };
        rows.push(vec![label.into(), figure, note]);
    }
    text::columns("lrl", &rows)
}
