//! `cargo xtask experiments`: running the jobs that are not yet finished, and writing the results.

mod args;
mod index;
mod progress;
mod shard;
mod store;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub(crate) use self::args::Args;
use self::progress::Progress;
use self::shard::Shard;
use self::store::Store;
use crate::job::{Experiment, Job};

/// The chosen experiments with their jobs, and the folder that keeps them.
struct Study {
    experiments: Vec<(&'static Experiment, Vec<Job>)>,
    store: Store,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let experiments = args.experiments().map(|one| (one, (one.jobs)(args.scale()))).collect();
    let study = Study { experiments, store: Store::create(&args.folder())? };
    if args.fresh {
        study.forget()?;
    }
    let failed = match &args.merge {
        Some(folders) => study.gather(folders).map(|()| 0)?,
        None => study.work(args.shard.unwrap_or(Shard::WHOLE))?,
    };
    // Shards that end together may each publish. Once all jobs are there, they write the same.
    let is_too_early = args.shard.is_some() && study.missing().next().is_some();
    if !is_too_early && study.publish()? {
        writeln!(io::stdout(), "{}", args.folder().join("index.html").display())?;
    }
    ensure!(failed == 0, "{} failed; the same command tries only those again", counted(failed));
    if let Some((experiment, job)) = study.missing().next() {
        let state = format!(
            "{} unfinished, first {}/{}",
            counted(study.missing().count()),
            experiment.name,
            job.id
        );
        ensure!(args.shard.is_some(), "{state}; were all shards run, and with these flags?");
        writeln!(io::stderr(), "This shard is done. The others have {state}.")?;
    }
    Ok(())
}

fn counted(count: usize) -> String {
    format!("{count} job{}", if count == 1 { "" } else { "s" })
}

impl Study {
    fn jobs(&self) -> impl Iterator<Item = (&Experiment, &Job)> {
        self.experiments.iter().flat_map(|(one, jobs)| jobs.iter().map(move |job| (*one, job)))
    }

    fn missing(&self) -> impl Iterator<Item = (&Experiment, &Job)> {
        self.jobs().filter(|(experiment, job)| !self.store.has(experiment, job))
    }

    fn forget(&self) -> Result<()> {
        let mut finished = self.jobs().filter(|(experiment, job)| self.store.has(experiment, job));
        finished.try_for_each(|(experiment, job)| self.store.forget(experiment, job))
    }

    /// Runs the unfinished jobs of `shard`, and returns how many failed. A failure stops no other.
    fn work(&self, shard: Shard) -> Result<usize> {
        let own = self.jobs().enumerate().filter(|&(place, _)| shard.holds(place));
        let (finished, open): (Vec<_>, Vec<_>) =
            own.map(|(_, job)| job).partition(|(experiment, job)| self.store.has(experiment, job));
        let mut progress = Progress::new(open.len());
        if !finished.is_empty() {
            let kept = counted(finished.len());
            progress.say(&format!("Keeping {kept} of earlier runs; --fresh would repeat all."));
        }
        let mut failed = 0;
        for &(experiment, job) in &open {
            let name = format!("{}/{}", experiment.name, job.id);
            progress.begin(&name);
            match job.run() {
                Ok(rows) => self.store.keep(experiment, job, &rows)?,
                Err(error) => {
                    progress.say(&format!("{name} failed: {error:#}"));
                    failed += 1;
                }
            }
        }
        progress.say(&format!("Ran {} in {:.1} s.", counted(open.len()), progress.seconds()));
        Ok(failed)
    }

    /// Copies the jobs that are missing here from the other `folders`.
    fn gather(&self, folders: &[PathBuf]) -> Result<()> {
        for folder in folders {
            ensure!(folder.is_dir(), "--merge {}: this is no folder", folder.display());
            let other = Store::at(folder);
            for (experiment, job) in self.missing().filter(|(one, job)| other.has(one, job)) {
                self.store.keep(experiment, job, &other.rows(experiment, job)?)?;
            }
        }
        Ok(())
    }

    /// Writes the table and plot of each finished experiment, and the index if there is any.
    fn publish(&self) -> Result<bool> {
        let mut is_any = false;
        for (experiment, jobs) in &self.experiments {
            if jobs.iter().all(|job| self.store.has(experiment, job)) {
                let table = self.store.table(experiment, jobs)?;
                let reading = (experiment.read)(&table)
                    .with_context(|| format!("a stored job of {} is damaged", experiment.name))?;
                let stem = Path::new(experiment.name);
                self.store.write(&stem.with_extension("csv"), &table)?;
                let plot = reading.figure.svg(experiment.title)?;
                self.store.write(&stem.with_extension("svg"), &plot)?;
                is_any = true;
            }
        }
        if is_any {
            self.store.write(Path::new("index.html"), &index::page(&self.store)?)?;
        }
        Ok(is_any)
    }
}
