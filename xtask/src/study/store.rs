//! A study's folder: a file for each finished job under `parts`, and the results made of them.
//!
//! Every file appears whole or not at all. So a run may be stopped at any moment, and shards may
//! share the folder without locks.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::job::{Experiment, Job};

const PARTS: &str = "parts";

pub(super) struct Store {
    folder: PathBuf,
}

impl Store {
    pub(super) fn at(folder: &Path) -> Self {
        Self { folder: folder.into() }
    }

    /// The store at `folder`, which is made if need be.
    pub(super) fn create(folder: &Path) -> Result<Self> {
        let store = Self::at(folder);
        store.write(&Path::new(PARTS).join(".gitignore"), "*\n")?;
        Ok(store)
    }

    pub(super) fn has(&self, experiment: &Experiment, job: &Job) -> bool {
        self.folder.join(part(experiment, job)).is_file()
    }

    pub(super) fn keep(&self, experiment: &Experiment, job: &Job, rows: &str) -> Result<()> {
        self.write(&part(experiment, job), rows)
    }

    pub(super) fn rows(&self, experiment: &Experiment, job: &Job) -> Result<String> {
        let path = self.folder.join(part(experiment, job));
        fs::read_to_string(&path).with_context(|| format!("{} cannot be read", path.display()))
    }

    pub(super) fn forget(&self, experiment: &Experiment, job: &Job) -> Result<()> {
        let path = self.folder.join(part(experiment, job));
        fs::remove_file(&path).with_context(|| format!("{} cannot be removed", path.display()))
    }

    /// The rows of all `jobs`, in their order, under one header.
    pub(super) fn table(&self, experiment: &Experiment, jobs: &[Job]) -> Result<String> {
        let mut table = String::new();
        for job in jobs {
            let rows = self.rows(experiment, job)?;
            let (header, body) = rows.split_once('\n').unwrap_or_default();
            if table.is_empty() {
                table = format!("{header}\n");
            }
            ensure!(
                !body.is_empty() && table.lines().next() == Some(header),
                "{} is damaged or from another version; remove it, or pass --fresh",
                self.folder.join(part(experiment, job)).display()
            );
            table += body;
        }
        Ok(table)
    }

    /// A result that an earlier run wrote, if there is one.
    pub(super) fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.folder.join(name)).ok()
    }

    pub(super) fn write(&self, name: &Path, content: &str) -> Result<()> {
        let path = self.folder.join(name);
        let replace = || -> Result<()> {
            let folder = path.parent().unwrap_or(&self.folder);
            fs::create_dir_all(folder)?;
            let mut draft =
                tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
            draft.write_all(content.as_bytes())?;
            draft.as_file().sync_all()?;
            Ok(draft.persist(&path).map(drop)?)
        };
        replace().with_context(|| format!("{} cannot be written", path.display()))
    }
}

fn part(experiment: &Experiment, job: &Job) -> PathBuf {
    [PARTS, experiment.name, &format!("{}.csv", job.id)].iter().collect()
}
