//! The compact model's integrality gap, on random instances and on the worst-case families.

use anyhow::{Context, Result};
use rtst::generate::worst_case::{self, WorstCase};
use rtst::{Instance, Invalid};
use serde::{Deserialize, Serialize};

use super::draws::{BASIC_PROBLEMS, CONVEX_SETS, Draw, rounded};
use crate::job::{self, Experiment, Job, Reading, Scale};
use crate::plot::{Axis, Figure, Mark, Panel};
use crate::stats::{self, excess};
use crate::trial;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "gaps",
    title: "Integrality gaps of the compact model",
    caption: "The gap is the optimum divided by that of the relaxation, in which parts of items \
        may be bought now. Four panels show its mean excess over 1 on random instances. The last \
        two show the gap itself on the families that the paper builds to make it large.",
    jobs,
    read,
};

type Family = fn(usize) -> Result<WorstCase, Invalid>;

const FANS: [(&str, &str, Family); 2] = [
    ("observation-2", "absolute-budget", worst_case::fan_under_budget),
    ("observation-3", "ellipsoid", worst_case::fan_under_ellipsoid),
];

const SELECTION_GAP: &str = "theorem-14";

#[derive(Serialize, Deserialize)]
struct Row {
    family: String,
    set: String,
    /// The size that was asked for: items, or a fan's routes.
    size: usize,
    seed: Option<u64>,
    optimum: f64,
    relaxation: f64,
    gap: f64,
}

fn jobs(scale: Scale) -> Vec<Job> {
    let sizes: &[usize] = scale.pick(&[8, 16, 32], &[8, 16, 32, 64]);
    let mut jobs = Vec::new();
    for draw in Draw::all(&BASIC_PROBLEMS, &CONVEX_SETS, sizes, scale.times(4)) {
        let (family, set) = (draw.problem.name(), draw.set.name());
        let work = move || measure(&draw.build()?, family, set, draw.size, Some(draw.seed));
        jobs.push(Job::new(draw.id(), work));
    }
    for (family, set, fan) in FANS {
        for routes in [1, 2, 4, 8, 16, 32, 64] {
            let work = move || measure(&fan(routes)?.instance, family, set, routes, None);
            jobs.push(Job::new(format!("{family}_m{routes}"), work));
        }
    }
    let work =
        || measure(&worst_case::selection_gap()?.instance, SELECTION_GAP, "polytope", 2, None);
    jobs.push(Job::new(SELECTION_GAP.into(), work));
    jobs
}

fn measure(
    instance: &Instance,
    family: &str,
    set: &str,
    size: usize,
    seed: Option<u64>,
) -> Result<Vec<Row>> {
    let optimum = trial::optimum(instance)?;
    let relaxation = rtst::relaxation(instance, &trial::patient())?.context("no solution")?.value;
    let [gap, optimum, relaxation] = [optimum / relaxation, optimum, relaxation].map(rounded);
    Ok(vec![Row { family: family.into(), set: set.into(), size, seed, optimum, relaxation, gap }])
}

fn read(table: &str) -> Result<Reading> {
    let rows: Vec<Row> = job::rows(table)?;
    let random = stats::groups(rows.iter().filter(|row| row.seed.is_some()), |row| &*row.family);
    let mut panels: Vec<Panel> =
        random.iter().map(|(name, rows)| random_panel(name, rows)).collect();
    panels.extend([fan_panel(&rows), selection_panel(&rows)]);
    let findings = random.iter().map(|(family, rows)| {
        let excesses: Vec<f64> = rows.iter().map(|row| excess(row.gap)).collect();
        let (mean, largest) = (stats::mean(&excesses), stats::largest(&excesses));
        format!("{family}: a gap of {mean:.2}% on average, and {largest:.1}% at most.")
    });
    Ok(Reading { figure: Figure { columns: 3, panels }, findings: findings.collect() })
}

/// The largest gap of `family` at each size.
fn largest_gaps(rows: &[Row], family: &str) -> Vec<(f64, f64)> {
    let own = rows.iter().filter(|row| row.family == family);
    stats::curve(own.map(|row| (row.size as f64, row.gap)), stats::largest)
}

fn random_panel(family: &str, rows: &[&Row]) -> Panel {
    let by_set = stats::groups(rows.iter().copied(), |row| &row.set).into_iter();
    let series = by_set.map(|(set, rows)| {
        let points = rows.iter().map(|row| (row.size as f64, excess(row.gap)));
        Mark::Joined.of(set, stats::curve(points, stats::mean))
    });
    Panel {
        title: format!("random {family}"),
        x: Axis::logarithmic("items").ticked_at_data(),
        y: Axis::linear("optimum above the relaxation").in_percent().holding([0.0, 2.0]),
        series: series.collect(),
    }
}

fn fan_panel(rows: &[Row]) -> Panel {
    let [budget, ellipsoid] = FANS.map(|(family, ..)| largest_gaps(rows, family));
    Panel {
        title: "a fan of m routes".into(),
        x: Axis::logarithmic("routes m").ticked_at_data(),
        y: Axis::logarithmic("gap").holding(budget.iter().map(|&(routes, _)| routes)),
        series: vec![
            Mark::Joined.of("budget (Observation 2): m", budget),
            Mark::Joined.of("ellipsoid (Observation 3): √m", ellipsoid),
        ],
    }
}

fn selection_panel(rows: &[Row]) -> Panel {
    let (built, random) = (largest_gaps(rows, SELECTION_GAP), largest_gaps(rows, "selection"));
    let ceiling: Vec<_> = built.iter().chain(random.last()).map(|&(size, _)| (size, 2.0)).collect();
    Panel {
        title: "selection: between 4/3 and 2".into(),
        x: Axis::logarithmic("items").ticked_at_data(),
        y: Axis::linear("gap"),
        series: vec![
            Mark::Joined.of("largest on random instances", random),
            Mark::Dots.of("Theorem 14", built),
            Mark::Reference.of("ceiling by Theorem 12", ceiling),
        ],
    }
}
