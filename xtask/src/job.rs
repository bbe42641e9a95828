//! An experiment: independent jobs that each give rows of one table, and a reading of that table.

use anyhow::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::plot::Figure;

pub(crate) struct Experiment {
    /// What a user types, and the stem of its files.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// How to read the plot.
    pub(crate) caption: &'static str,
    pub(crate) jobs: fn(Scale) -> Vec<Job>,
    /// Takes the whole table, as CSV.
    pub(crate) read: fn(&str) -> Result<Reading>,
}

/// What a table shows.
pub(crate) struct Reading {
    pub(crate) figure: Figure,
    /// Its main figures, in sentences.
    pub(crate) findings: Vec<String>,
}

/// How much a study does.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub(crate) is_quick: bool,
    /// How many random instances stand for each setting.
    pub(crate) seeds: u64,
    /// The seconds that an exact method has in a race.
    pub(crate) time_limit: f64,
}

impl Scale {
    /// `quick` in a quick study, and otherwise `full`.
    pub(crate) fn pick<T>(self, quick: T, full: T) -> T {
        if self.is_quick { quick } else { full }
    }

    /// The scale with `factor` times the seeds, for an experiment whose runs are short.
    pub(crate) fn times(self, factor: u64) -> Self {
        Self { seeds: self.seeds * factor, ..self }
    }

    pub(crate) fn seeds(self) -> impl Iterator<Item = u64> + Clone {
        1..=self.seeds
    }
}

/// The unit of work that is stored, resumed and shared out.
pub(crate) struct Job {
    /// Every parameter that decides the rows, so that no study takes another's rows for its own.
    pub(crate) id: String,
    work: Box<dyn Fn() -> Result<String>>,
}

impl Job {
    /// A job that gives at least one row.
    pub(crate) fn new<R: Serialize>(
        id: String,
        rows: impl Fn() -> Result<Vec<R>> + 'static,
    ) -> Self {
        let work = move || {
            let mut table = csv::Writer::from_writer(Vec::new());
            rows()?.iter().try_for_each(|row| table.serialize(row))?;
            Ok(String::from_utf8(table.into_inner()?)?)
        };
        Self { id, work: Box::new(work) }
    }

    /// Does the work, and gives its rows as CSV under their header.
    pub(crate) fn run(&self) -> Result<String> {
        (self.work)()
    }
}

/// The rows of a CSV `table`.
pub(crate) fn rows<R: DeserializeOwned>(table: &str) -> Result<Vec<R>> {
    Ok(csv::Reader::from_reader(table.as_bytes()).deserialize().collect::<Result<_, _>>()?)
}
