//! The FPTAS's time and error as ε falls, beside the grid as the paper prints it.

use anyhow::Result;
use rtst::generate::{ProblemKind, SetKind, worst_case};
use rtst::{Error, Instance, Method, Outcome};
use serde::{Deserialize, Serialize};

use super::draws::{Draw, rounded};
use crate::job::{self, Experiment, Job, Reading, Scale};
use crate::plot::{Axis, Figure, Mark, Panel, Series};
use crate::stats::{self, excess};
use crate::trial;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "fptas",
    title: "The FPTAS beside the printed grid",
    caption: "The grid tries every multiple of ε as each budget's price. The method fptas halves \
        boxes of prices until the factor 1 + ε is proven. Above: the largest error over the seeds. \
        Below: the geometric mean of the time. The random instances have two budgets. The last \
        column is built so that the grid breaks its promise.",
    jobs,
    read,
};

const PROBLEMS: [ProblemKind; 3] =
    [ProblemKind::Selection, ProblemKind::Representatives, ProblemKind::Layered];

const GROUPS: usize = 2;
const BUDGET: f64 = 0.6;

const COUNTEREXAMPLE: &str = "counterexample";
const COUNTEREXAMPLE_SIZE: usize = 40;

type Scheme = fn(&Instance, f64) -> Result<Outcome, Error>;

const SCHEMES: [(&str, Scheme); 2] = [
    ("fptas", |instance, epsilon| {
        rtst::solve(instance, Method::Fptas { epsilon }, &trial::patient())
    }),
    ("printed grid", |instance, epsilon| rtst::printed_grid(instance, epsilon, &trial::patient())),
];

#[derive(Serialize, Deserialize)]
struct Row {
    family: String,
    size: usize,
    seed: Option<u64>,
    epsilon: f64,
    scheme: String,
    optimum: f64,
    ratio: f64,
    seconds: f64,
}

fn jobs(scale: Scale) -> Vec<Job> {
    let draws =
        Draw::all(&PROBLEMS, &[SetKind::GroupBudgets], &[scale.pick(24, 36)], scale.times(3));
    let mut jobs = Vec::new();
    for steps in (0..=scale.pick(5, 6)).map(|halvings| 1 << halvings) {
        let epsilon = 1.0 / f64::from(steps);
        for &draw in &draws {
            let work = move || {
                let instance = draw.recipe().with_dimension(GROUPS).with_budget(BUDGET).build()?;
                measure(&instance, epsilon, draw.problem.name(), draw.size, Some(draw.seed))
            };
            jobs.push(Job::new(format!("{}_e{steps}", draw.id()), work));
        }
        let work = move || {
            let instance = worst_case::coarse_grid(COUNTEREXAMPLE_SIZE)?.instance;
            measure(&instance, epsilon, COUNTEREXAMPLE, COUNTEREXAMPLE_SIZE, None)
        };
        jobs.push(Job::new(format!("{COUNTEREXAMPLE}_e{steps}"), work));
    }
    jobs
}

fn measure(
    instance: &Instance,
    epsilon: f64,
    family: &str,
    size: usize,
    seed: Option<u64>,
) -> Result<Vec<Row>> {
    let optimum = trial::optimum(instance)?;
    let row = |(scheme, solve): (&str, Scheme)| {
        let (outcome, seconds) = trial::timed(|| solve(instance, epsilon));
        let [ratio, optimum] = [trial::value(&outcome?)? / optimum, optimum].map(rounded);
        let (family, scheme) = (family.into(), scheme.into());
        Ok(Row { family, size, seed, epsilon, scheme, optimum, ratio, seconds })
    };
    SCHEMES.into_iter().map(row).collect()
}

fn read(table: &str) -> Result<Reading> {
    let rows: Vec<Row> = job::rows(table)?;
    let families = stats::groups(&rows, |row| &*row.family);
    let errors = families.iter().map(|(family, rows)| error_panel(family, rows));
    let times = families.iter().map(|(family, rows)| time_panel(family, rows));
    let figure = Figure { columns: families.len().max(1), panels: errors.chain(times).collect() };
    let by_scheme = stats::groups(&rows, |row| &*row.scheme);
    Ok(Reading {
        figure,
        findings: by_scheme.iter().map(|(name, rows)| finding(name, rows)).collect(),
    })
}

fn finding(scheme: &str, rows: &[&Row]) -> String {
    let broken = rows.iter().filter(|row| row.ratio > 1.0 + row.epsilon).count();
    let least = rows.iter().map(|row| row.epsilon).fold(1.0, f64::min);
    let finest = rows.iter().filter(|row| row.epsilon == least && row.seed.is_some());
    let seconds = stats::geometric_mean(&finest.map(|row| row.seconds).collect::<Vec<_>>());
    format!(
        "{scheme}: above 1 + ε in {broken} of {} runs; {:.2} ms on a random instance at ε = 1/{}.",
        rows.len(),
        1000.0 * seconds,
        least.recip(),
    )
}

/// Each scheme's `summary` of `measure`, against 1 / ε.
fn by_scheme(rows: &[&Row], measure: fn(&Row) -> f64, summary: fn(&[f64]) -> f64) -> Vec<Series> {
    let series = stats::groups(rows.iter().copied(), |row| &row.scheme).into_iter();
    let curve = |rows: Vec<&Row>| {
        stats::curve(rows.iter().map(|row| (row.epsilon.recip(), measure(row))), summary)
    };
    series.map(|(scheme, rows)| Mark::Joined.of(scheme, curve(rows))).collect()
}

fn steps_axis() -> Axis {
    Axis::logarithmic("1 / ε").ticked_at_data()
}

fn error_panel(family: &str, rows: &[&Row]) -> Panel {
    let mut series = by_scheme(rows, |row| excess(row.ratio), stats::largest);
    let promised = rows.iter().map(|row| (row.epsilon.recip(), 100.0 * row.epsilon));
    series.push(Mark::Reference.of("ε", stats::curve(promised, stats::largest)));
    let y = Axis::excess("cost above the optimum");
    Panel { title: format!("{family}: error"), x: steps_axis(), y, series }
}

fn time_panel(family: &str, rows: &[&Row]) -> Panel {
    let series = by_scheme(rows, |row| 1000.0 * row.seconds, stats::geometric_mean);
    let y = Axis::logarithmic("milliseconds").holding([0.01, 1000.0]);
    Panel { title: format!("{family}: time"), x: steps_axis(), y, series }
}
