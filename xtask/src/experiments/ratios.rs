//! Each approximation's observed ratio beside its promise.

use anyhow::{Result, ensure};
use rtst::generate::worst_case;
use rtst::tolerance::VERIFICATION;
use rtst::{Error, Instance, Method};
use serde::{Deserialize, Serialize};

use super::draws::{BASIC_PROBLEMS, CONVEX_SETS, Draw, rounded};
use crate::job::{self, Experiment, Job, Reading, Scale};
use crate::plot::{Axis, Figure, Mark, Panel};
use crate::stats::{self, excess};
use crate::trial;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "ratios",
    title: "Each approximation beside its promise",
    caption: "Each dot is a random instance, and shows by how much the method's plan costs more \
        than the optimum. The line above it is what the method promised for that instance. The \
        last panel shows the instances on which rounding does as badly as it may.",
    jobs,
    read,
};

const METHODS: [Method; 5] = [
    Method::MinMax,
    Method::Scenario,
    Method::Fptas { epsilon: 0.1 },
    Method::Linearize,
    Method::Rounding,
];

const TIGHT_FAMILY: &str = "theorem-13";

#[derive(Serialize, Deserialize)]
struct Row {
    family: String,
    set: String,
    size: usize,
    /// The budget of a random instance, or the margin of a tight one.
    parameter: f64,
    seed: Option<u64>,
    method: String,
    optimum: f64,
    ratio: f64,
    promise: Option<f64>,
}

fn jobs(scale: Scale) -> Vec<Job> {
    let mut jobs = Vec::new();
    for draw in Draw::all(&BASIC_PROBLEMS, &CONVEX_SETS, &[scale.pick(20, 30)], scale.times(2)) {
        for budget in [0.1, 0.3, 0.6] {
            let work = move || {
                let instance = draw.recipe().with_budget(budget).build()?;
                let (family, set) = (draw.problem.name(), draw.set.name());
                measure(&instance, &METHODS, (family, set, draw.size, budget, Some(draw.seed)))
            };
            jobs.push(Job::new(format!("{}_b{budget}", draw.id()), work));
        }
    }
    for margin in [0.25, 0.1, 0.03, 0.01, 0.003, 0.001] {
        let work = move || {
            let instance = worst_case::tight_selection_rounding(margin)?.instance;
            measure(&instance, &[Method::Rounding], (TIGHT_FAMILY, "polytope", 2, margin, None))
        };
        jobs.push(Job::new(format!("{TIGHT_FAMILY}_{margin}"), work));
    }
    jobs
}

/// A row for each of `methods` that applies. A broken promise is an error.
fn measure(
    instance: &Instance,
    methods: &[Method],
    (family, set, size, parameter, seed): (&str, &str, usize, f64, Option<u64>),
) -> Result<Vec<Row>> {
    let optimum = trial::optimum(instance)?;
    let mut rows = Vec::new();
    for &method in methods {
        let outcome = match rtst::solve(instance, method, &trial::patient()) {
            Err(Error::Unsupported(_)) => continue,
            outcome => outcome?,
        };
        let ratio = trial::value(&outcome)? / optimum;
        let promise = outcome.guarantee.unwrap_or(f64::INFINITY);
        ensure!(ratio <= promise + VERIFICATION, "{method} promised {promise} and gave {ratio}");
        rows.push(Row {
            family: family.into(),
            set: set.into(),
            size,
            parameter,
            seed,
            method: method.to_string(),
            optimum: rounded(optimum),
            ratio: rounded(ratio),
            promise: outcome.guarantee.map(rounded),
        });
    }
    Ok(rows)
}

fn read(table: &str) -> Result<Reading> {
    let (tight, random): (Vec<Row>, Vec<Row>) =
        job::rows::<Row>(table)?.into_iter().partition(|row| row.family == TIGHT_FAMILY);
    let (mut panels, mut findings) = (Vec::new(), Vec::new());
    for method in METHODS.map(|method| method.to_string()) {
        let rows: Vec<&Row> = random.iter().filter(|row| row.method == method).collect();
        findings.push(finding(&method, &rows));
        panels.push(panel(method, rows));
    }
    panels.push(tight_panel(&tight));
    Ok(Reading { figure: Figure { columns: 3, panels }, findings })
}

fn finding(method: &str, rows: &[&Row]) -> String {
    let observed: Vec<f64> = rows.iter().map(|row| excess(row.ratio)).collect();
    let promised: Vec<f64> = rows.iter().filter_map(|row| row.promise).map(excess).collect();
    format!(
        "{method}: {:.2}% above the optimum on average over {} instances, and {:.1}% at most. \
         It promised {:.1}% on average.",
        stats::mean(&observed),
        rows.len(),
        stats::largest(&observed),
        stats::mean(&promised),
    )
}

fn panel(method: String, mut rows: Vec<&Row>) -> Panel {
    let order = |row: &Row| (row.promise.unwrap_or(f64::INFINITY), row.ratio);
    rows.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
    let placed = || (1..).map(f64::from).zip(&rows);
    let observed = placed().map(|(at, row)| (at, excess(row.ratio)));
    let promised = placed().filter_map(|(at, row)| Some((at, excess(row.promise?))));
    Panel {
        title: method,
        x: Axis::linear("instances, by promise"),
        y: Axis::excess("cost above the optimum").holding([1000.0]),
        series: vec![Mark::Dots.of("observed", observed), Mark::Line.of("promised", promised)],
    }
}

fn tight_panel(rows: &[Row]) -> Panel {
    let observed = rows.iter().map(|row| (row.parameter, excess(row.ratio)));
    let promised = rows.iter().filter_map(|row| Some((row.parameter, excess(row.promise?))));
    Panel {
        title: "rounding on Theorem 13's family".into(),
        x: Axis::logarithmic("margin").ticked_at_data(),
        y: Axis::linear("cost above the optimum").in_percent().holding([0.0]),
        series: vec![Mark::Joined.of("observed", observed), Mark::Line.of("promised", promised)],
    }
}
