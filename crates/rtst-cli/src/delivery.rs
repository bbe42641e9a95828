//! Where an answer goes: to a person as a table, to a program as JSON, and to a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::exit::Failure;
use crate::{output, target};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Delivery {
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,

    /// Also write the answer: as JSON, or as a table if FILE ends in .csv
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Delivery {
    /// Refuses a file that could not take the answer, or is one of the `inputs`.
    pub(crate) fn check<'a>(&self, inputs: impl Iterator<Item = &'a Path>) -> Result<(), Failure> {
        let Some(path) = self.file() else { return Ok(()) };
        if ["xlsx", "xls", "tsv", "html", "lp", "mps"].contains(&&*output::format_of(path)) {
            let cause = "the answer is written as .json or .csv";
            return Err(Failure::bad_input(format!("-o {}: {cause}", path.display())));
        }
        target::check(path, inputs)
    }

    /// Gives an answer in the forms that were asked for, and computes no other. The JSON is told
    /// of the file that it goes to.
    pub(crate) fn give(
        &self,
        as_json: impl Fn(Option<&Path>, &mut dyn Write) -> io::Result<()>,
        as_csv: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        as_text: impl FnOnce() -> String,
    ) -> Result<(), Failure> {
        let saved = match self.file() {
            None => Ok(()),
            Some(path) if is_csv(path) => output::write(Some(path), as_csv),
            Some(path) => output::write(Some(path), |out| as_json(Some(path), out)),
        };
        // A long search is not lost to a full disk: the answer is printed all the same.
        let printed = if self.prints_json() {
            output::write(None, |out| as_json(None, out))
        } else {
            output::print(&as_text())
        };
        saved.and(printed)
    }

    /// Gives a result that holds no plan. It does not take the place of an older file.
    pub(crate) fn give_planless(
        &self,
        as_json: impl Fn(Option<&Path>, &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        match self.file() {
            None => {}
            Some(path) if path.is_file() || is_csv(path) => {
                output::warn(&format!("there is no plan, so {} is not written", path.display()));
            }
            Some(path) => output::write(Some(path), |out| as_json(Some(path), out))?,
        }
        if self.prints_json() { output::write(None, |out| as_json(None, out)) } else { Ok(()) }
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    fn prints_json(&self) -> bool {
        self.json || (self.output.is_some() && self.file().is_none())
    }
}

fn is_csv(path: &Path) -> bool {
    output::format_of(path) == "csv"
}
