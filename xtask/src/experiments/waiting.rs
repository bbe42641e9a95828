//! What waiting is worth: two stages beside all now and all later, as the budget grows.

use anyhow::{Context, Result};
use rtst::Method;
use rtst::generate::{ProblemKind, SetKind};
use serde::{Deserialize, Serialize};

use super::draws::{Draw, rounded};
use crate::job::{self, Experiment, Job, Reading, Scale};
use crate::plot::{Axis, Figure, Mark, Panel};
use crate::{stats, trial};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "waiting",
    title: "What waiting is worth",
    caption: "Worst-case costs as a share of the cost of buying everything now, averaged over \
        seeds. The budget is about the share of a solution's possible rise that can come about. \
        The space between the two-stage curve and the lower of the others is what mixing gains.",
    jobs,
    read,
};

const CASES: [(ProblemKind, SetKind); 6] = [
    (ProblemKind::Selection, SetKind::AbsoluteBudget),
    (ProblemKind::Representatives, SetKind::RelativeBudget),
    (ProblemKind::Layered, SetKind::GroupBudgets),
    (ProblemKind::Grid, SetKind::RelativeBudget),
    (ProblemKind::Tree, SetKind::Hull),
    (ProblemKind::Selection, SetKind::Ellipsoid),
];

#[derive(Serialize, Deserialize)]
struct Row {
    problem: String,
    set: String,
    size: usize,
    seed: u64,
    budget: f64,
    two_stage: f64,
    all_now: f64,
    all_later: f64,
    bought_now: usize,
}

fn jobs(scale: Scale) -> Vec<Job> {
    let (size, scale) = (scale.pick(50, 120), scale.times(3));
    let draws =
        CASES.iter().flat_map(|&(problem, set)| Draw::all(&[problem], &[set], &[size], scale));
    let budgets = (0..=10).map(|tenths| f64::from(tenths) / 10.0);
    let job = |draw: Draw, budget| {
        Job::new(format!("{}_b{budget}", draw.id()), move || measure(draw, budget))
    };
    draws.flat_map(|draw| budgets.clone().map(move |budget| job(draw, budget))).collect()
}

fn measure(draw: Draw, budget: f64) -> Result<Vec<Row>> {
    let (instance, context) = (draw.recipe().with_budget(budget).build()?, trial::patient());
    let best = rtst::solve(&instance, Method::Auto, &context)?;
    Ok(vec![Row {
        problem: draw.problem.to_string(),
        set: draw.set.to_string(),
        size: draw.size,
        seed: draw.seed,
        budget,
        two_stage: rounded(trial::value(&best)?),
        all_now: rounded(rtst::all_now(&instance, &context)?.context("no solution")?.value),
        all_later: rounded(trial::value(&rtst::evaluate(&instance, &[], &context)?)?),
        bought_now: best.plan.map_or(0, |plan| plan.first_stage.len()),
    }])
}

fn read(table: &str) -> Result<Reading> {
    let rows: Vec<Row> = job::rows(table)?;
    let cases = stats::groups(&rows, |row| format!("{}, {}", row.problem, row.set));
    let findings = cases.iter().map(|(case, rows)| finding(case, rows)).collect();
    let panels = cases.into_iter().map(|(case, rows)| panel(case, &rows)).collect();
    Ok(Reading { figure: Figure { columns: 3, panels }, findings })
}

/// The mean of `percent` at each budget.
fn by_budget(rows: &[&Row], percent: impl Fn(&Row) -> f64) -> Vec<(f64, f64)> {
    stats::curve(rows.iter().map(|row| (row.budget, percent(row))), stats::mean)
}

fn finding(case: &str, rows: &[&Row]) -> String {
    let savings =
        by_budget(rows, |row| 100.0 - 100.0 * row.two_stage / row.all_now.min(row.all_later));
    let (budget, saving) =
        savings.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    format!(
        "{case}: two stages save up to {saving:.1}% on the better single stage, at a budget of {budget}."
    )
}

fn panel(case: String, rows: &[&Row]) -> Panel {
    let share = |cost: fn(&Row) -> f64| by_budget(rows, |row| 100.0 * cost(row) / row.all_now);
    Panel {
        title: case,
        x: Axis::linear("budget"),
        y: Axis::linear("worst-case cost").in_percent().holding([70.0, 130.0]),
        series: vec![
            Mark::Joined.of("two stages", share(|row| row.two_stage)),
            Mark::Joined.of("all later", share(|row| row.all_later)),
            Mark::Line.of("all now", share(|row| row.all_now)),
        ],
    }
}
