//! Running the program in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// The README's tender, as a command's input and all flags but the one for the set.
pub(crate) const TENDER: &str = "tender/bids.xlsx --name Lane,Carrier --one-per Lane --quantity Loads \
    --market Lane --observed tender/spot.csv --limit \"Loads per Carrier <= 9000\"";

/// A table with estimates of its own, as a command's input and flags.
pub(crate) const LANES: &str = "freight/lanes.csv --one-per lane --relative-budget 2";

/// The top folder of the repository.
pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A temporary folder that starts as a copy of `testdata`.
pub(crate) struct Desk(TempDir);

/// A finished run of the program.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Desk {
    pub(crate) fn new() -> Self {
        let folder = TempDir::new().unwrap();
        copy(&root().join("testdata"), folder.path());
        Self(folder)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program with the arguments in `line`, where double quotes keep blanks.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rtst"));
        for (at, part) in line.split('"').enumerate() {
            if at % 2 == 0 {
                command.args(part.split_whitespace())
            } else {
                command.arg(part)
            };
        }
        command.current_dir(self.0.path());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    /// What a run prints, which must succeed.
    pub(crate) fn answer(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, Some(0), "rtst {line}: {}", run.err);
        run.out
    }

    /// The [`answer`](Self::answer) with `--json`.
    pub(crate) fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.answer(&format!("{line} --json"))).unwrap()
    }

    /// Asserts that a run ends with `status`, and says `cause` on standard error.
    pub(crate) fn refuses(&self, line: &str, status: i32, cause: &str) {
        let run = self.run(line);
        assert!(run.status == Some(status) && run.err.contains(cause), "rtst {line}: {run:?}");
    }
}

impl From<Output> for Run {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: status.code(), out, err }
    }
}

/// Asserts that a JSON number is `expected`, to a relative 1e-6.
#[track_caller]
pub(crate) fn assert_near(number: &Value, expected: f64) {
    let is_near = |found: f64| (found - expected).abs() <= 1e-6 * expected.abs();
    assert!(number.as_f64().is_some_and(is_near), "{number} is not {expected}");
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}
