//! A performance profile of the exact methods, after Dolan and Moré.

use std::sync::Arc;

use anyhow::Result;
use rtst::generate::{ProblemKind, SetKind};
use rtst::tolerance::DEFAULT_GAP;
use rtst::{Instance, Method, Selection};
use serde::{Deserialize, Serialize};

use super::draws::{BASIC_PROBLEMS, Draw};
use crate::job::{self, Experiment, Job, Reading, Scale};
use crate::plot::{Axis, Figure, Mark, Panel, Point};
use crate::stats;
use crate::trial::Race;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "profile",
    title: "Performance profiles of the exact methods",
    caption: "A curve gives the share of instances on which a method proved the optimum within a \
        factor of the fastest method's time. Higher is better. It starts at the share on which the \
        method was fastest, and ends at the share that it closed within the time limit.",
    jobs,
    read,
};

/// Each class runs the first few, so that a method has the same colour in every panel.
const METHODS: [Method; 5] =
    [Method::Auto, Method::Generation, Method::Compact, Method::Enumerate, Method::Bases];

/// Instances on which the same methods apply.
struct Class {
    name: &'static str,
    problems: &'static [ProblemKind],
    sets: &'static [SetKind],
    /// In a quick study and in a full one.
    sizes: [&'static [usize]; 2],
    methods: usize,
    build: fn(Draw) -> Result<Instance>,
}

const CLASSES: [Class; 4] = [
    Class {
        name: "small instances",
        problems: &BASIC_PROBLEMS,
        sets: SetKind::ALL,
        sizes: [&[12], &[12]],
        methods: 4,
        build: Draw::build,
    },
    Class {
        name: "larger instances",
        problems: &BASIC_PROBLEMS,
        sets: SetKind::ALL,
        sizes: [&[60], &[120]],
        methods: 3,
        build: Draw::build,
    },
    Class {
        name: "grids and set covers",
        problems: &[ProblemKind::Grid, ProblemKind::Cover],
        sets: SetKind::ALL,
        sizes: [&[24], &[48]],
        methods: 3,
        build: Draw::build,
    },
    Class {
        name: "every item needed, two budgets",
        problems: &[ProblemKind::Selection],
        sets: &[SetKind::GroupBudgets],
        sizes: [&[8, 10, 20, 40, 80], &[8, 10, 20, 40, 80]],
        methods: 5,
        build: needing_every_item,
    },
];

fn needing_every_item(draw: Draw) -> Result<Instance> {
    let instance = draw.recipe().with_dimension(2).with_budget(1.0).build()?;
    Ok(instance.with_problem(Arc::new(Selection::new(draw.size, draw.size)?))?)
}

#[derive(Serialize, Deserialize)]
struct Row {
    class: String,
    problem: String,
    set: String,
    size: usize,
    seed: u64,
    method: String,
    time_limit: f64,
    /// Empty if the optimum was not proven within the limit.
    seconds: Option<f64>,
}

fn jobs(scale: Scale) -> Vec<Job> {
    let race = Race { time_limit: scale.time_limit, gap: DEFAULT_GAP, threads: 1 };
    let jobs_of = |class: &'static Class| {
        let sizes = scale.pick(class.sizes[0], class.sizes[1]);
        Draw::all(class.problems, class.sets, sizes, scale).into_iter().map(move |draw| {
            let id = format!("{}_m{}_t{}", draw.id(), class.methods, race.time_limit);
            Job::new(id, move || measure(class, draw, race))
        })
    };
    CLASSES.iter().flat_map(jobs_of).collect()
}

fn measure(class: &Class, draw: Draw, race: Race) -> Result<Vec<Row>> {
    let finishes = race.run(&(class.build)(draw)?, &METHODS[..class.methods])?;
    let rows = finishes.into_iter().map(|finish| Row {
        class: class.name.into(),
        problem: draw.problem.to_string(),
        set: draw.set.to_string(),
        size: draw.size,
        seed: draw.seed,
        method: finish.method.to_string(),
        time_limit: race.time_limit,
        seconds: finish.seconds,
    });
    Ok(rows.collect())
}

/// For each method, its factors over the fastest time on the instances that it closed, ascending.
struct Profile<'a> {
    instances: usize,
    factors: Vec<(&'a str, Vec<f64>)>,
}

impl<'a> Profile<'a> {
    fn of(rows: &[&'a Row]) -> Self {
        let races =
            stats::groups(rows.iter().copied(), |row| (&row.problem, &row.set, row.size, row.seed));
        let factors_of = |method: &str| {
            let factor = |(_, race): &(_, Vec<&Row>)| {
                let fastest = race.iter().filter_map(|row| row.seconds).reduce(f64::min)?;
                Some(race.iter().find(|row| row.method == method)?.seconds? / fastest)
            };
            let mut factors: Vec<f64> = races.iter().filter_map(factor).collect();
            factors.sort_by(f64::total_cmp);
            factors
        };
        let methods = stats::groups(rows.iter().copied(), |row| &*row.method).into_iter();
        let factors = methods.map(|(method, _)| (method, factors_of(method))).collect();
        Self { instances: races.len(), factors }
    }

    /// The staircase of `factors`, from 1 to `end`.
    fn stairs(&self, factors: &[f64], end: f64) -> Vec<Point> {
        let share = |count: usize| 100.0 * count as f64 / self.instances as f64;
        let wins = factors.partition_point(|&factor| factor <= 1.0);
        let steps = (factors.iter().enumerate().skip(wins))
            .flat_map(|(before, &factor)| [(factor, share(before)), (factor, share(before + 1))]);
        [(1.0, share(wins))].into_iter().chain(steps).chain([(end, share(factors.len()))]).collect()
    }

    fn panel(&self, class: &str) -> Panel {
        let all = self.factors.iter().flat_map(|(_, factors)| factors);
        let end = 10_f64.powf(all.fold(10.0, |most, &factor| factor.max(most)).log10().ceil());
        let line =
            |(method, factors): &(_, Vec<f64>)| Mark::Line.of(method, self.stairs(factors, end));
        Panel {
            title: format!("{class} ({})", self.instances),
            x: Axis::logarithmic("factor over the fastest time"),
            y: Axis::linear("instances closed").in_percent().holding([0.0, 100.0]),
            series: self.factors.iter().map(line).collect(),
        }
    }

    fn finding(&self, class: &str) -> String {
        let record = |(method, factors): &(&str, Vec<f64>)| {
            let wins = factors.partition_point(|&factor| factor <= 1.0);
            format!("{method} closed {} and was fastest on {wins}", factors.len())
        };
        let records: Vec<String> = self.factors.iter().map(record).collect();
        format!("{class}: of {}, {}.", self.instances, records.join("; "))
    }
}

fn read(table: &str) -> Result<Reading> {
    let rows: Vec<Row> = job::rows(table)?;
    let classes = stats::groups(&rows, |row| &*row.class).into_iter();
    let profiles = classes.map(|(class, rows)| (class, Profile::of(&rows)));
    let (panels, findings) =
        profiles.map(|(class, it)| (it.panel(class), it.finding(class))).unzip();
    Ok(Reading { figure: Figure { columns: 2, panels }, findings })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_starts_at_the_wins_and_ends_at_the_instances_closed() {
        let table = "class,problem,set,size,seed,method,time_limit,seconds\n\
            c,p,s,9,1,a,9,1\nc,p,s,9,1,b,9,4\nc,p,s,9,2,a,9,\nc,p,s,9,2,b,9,2\n";
        let rows: Vec<Row> = job::rows(table).unwrap();
        let profile = Profile::of(&rows.iter().collect::<Vec<_>>());
        assert_eq!(profile.factors, [("a", vec![1.0]), ("b", vec![1.0, 4.0])]);
        assert_eq!(profile.stairs(&[1.0], 10.0), [(1.0, 50.0), (10.0, 50.0)]);
        let rising = [(1.0, 50.0), (4.0, 50.0), (4.0, 100.0), (10.0, 100.0)];
        assert_eq!(profile.stairs(&[1.0, 4.0], 10.0), rising);
    }
}
