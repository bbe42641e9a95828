//! How hard the reductions' instances are beside random ones of the same size.

mod families;

use anyhow::Result;
use rtst::Method;
use serde::{Deserialize, Serialize};

use self::families::Family;
use crate::job::{self, Experiment, Job, Reading, Scale};
use crate::plot::{Axis, Figure, Mark, Panel};
use crate::stats;
use crate::trial::Race;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "hardness",
    title: "The reductions' instances beside random ones",
    caption: "Time to prove the optimum, as a geometric mean over seeds. Each random instance has \
        the same problem and number of items as the reduced one, and as many scenarios, budgets or \
        factors. A run that does not finish counts at the time limit.",
    jobs,
    read,
};

const ORIGINS: [&str; 2] = ["reduced", "random"];

#[derive(Serialize, Deserialize)]
struct Row {
    source: String,
    set: String,
    size: usize,
    items: usize,
    seed: u64,
    origin: String,
    method: String,
    time_limit: f64,
    /// Empty if the optimum was not proven within the limit.
    seconds: Option<f64>,
}

impl Row {
    fn spent(&self) -> f64 {
        self.seconds.unwrap_or(self.time_limit)
    }
}

fn jobs(scale: Scale) -> Vec<Job> {
    let race = Race { time_limit: scale.time_limit, gap: families::GAP, threads: 1 };
    let mut jobs = Vec::new();
    for family in &families::ALL {
        for &size in &family.sizes[..scale.pick(3, family.sizes.len())] {
            jobs.extend(scale.seeds().map(|seed| {
                let Family { source, set, .. } = family;
                let id = format!("{source}_{set}_n{size}_s{seed}_t{}", race.time_limit);
                Job::new(id, move || measure(family, size, seed, race))
            }));
        }
    }
    jobs
}

fn measure(family: &Family, size: usize, seed: u64, race: Race) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (origin, instance) in ORIGINS.into_iter().zip(family.pair(size, seed)?) {
        let finishes = race.run(&instance, &[Method::Auto, Method::Compact])?;
        rows.extend(finishes.into_iter().map(|finish| Row {
            source: family.source.into(),
            set: family.set.to_string(),
            size,
            items: instance.items(),
            seed,
            origin: origin.into(),
            method: finish.method.to_string(),
            time_limit: race.time_limit,
            seconds: finish.seconds,
        }));
    }
    Ok(rows)
}

fn read(table: &str) -> Result<Reading> {
    let rows: Vec<Row> = job::rows(table)?;
    let of_family = |family: &Family| {
        let is_own = |row: &&Row| row.source == family.source && row.set == family.set.name();
        let (title, rows): (_, Vec<_>) =
            (format!("{} to {}", family.source, family.set), rows.iter().filter(is_own).collect());
        (panel(&title, family.unit, &rows), finding(&title, family.unit, &rows))
    };
    let (panels, findings) = families::ALL.iter().map(of_family).unzip();
    Ok(Reading { figure: Figure { columns: 3, panels }, findings })
}

fn finding(title: &str, unit: &str, rows: &[&Row]) -> String {
    let size = rows.iter().map(|row| row.size).max().unwrap_or(0);
    let [reduced, random] = ORIGINS.map(|origin| {
        let is_own = |row: &&&Row| row.size == size && row.origin == origin && row.method == "auto";
        let runs: Vec<&&Row> = rows.iter().filter(is_own).collect();
        let seconds =
            stats::geometric_mean(&runs.iter().map(|row| row.spent()).collect::<Vec<_>>());
        let over = if runs.iter().any(|row| row.seconds.is_none()) { "over " } else { "" };
        format!("{over}{:.2} ms", 1000.0 * seconds)
    });
    format!("{title}, {size} {unit}: the default takes {reduced}, and {random} on random prices.")
}

fn panel(title: &str, unit: &str, rows: &[&Row]) -> Panel {
    let curve = |rows: &[&Row], seconds: fn(&Row) -> f64| {
        stats::curve(
            rows.iter().map(|row| (row.size as f64, 1000.0 * seconds(row))),
            stats::geometric_mean,
        )
    };
    let runs = stats::groups(rows.iter().copied(), |row| format!("{}, {}", row.origin, row.method));
    let measured = runs.iter().map(|(name, rows)| {
        let mark = if rows[0].origin == ORIGINS[0] { Mark::Joined } else { Mark::Dashed };
        mark.of(name, curve(rows, Row::spent))
    });
    let limit = Mark::Reference.of("time limit", curve(rows, |row| row.time_limit));
    Panel {
        title: title.into(),
        x: Axis::linear(unit).ticked_at_data(),
        y: Axis::logarithmic("milliseconds").holding([0.01]),
        series: measured.chain([limit]).collect(),
    }
}
