//! The general solvers: finding them, running them on the exported model, and reading their logs.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use rtst::tolerance::DEFAULT_GAP;
use rtst::{Ellipsoid, Instance};

use super::export;

/// How long a peer may take beyond its limit, reading included, before it is killed.
const OVERTIME: Duration = Duration::from_secs(3);

/// The peers round their seconds to hundredths, so a time of zero stands for about this much.
const LEAST_SECONDS: f64 = 0.005;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Peer {
    /// The program `highs`
    Highs,
    /// The program `scip`
    Scip,
    /// The bundled CBC, as in `--method compact`
    Cbc,
}

/// What every solver gets.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) seconds: f64,
    pub(super) threads: usize,
    /// Where the model is, and the logs go.
    pub(super) folder: &'a Path,
}

/// How a solver's run ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ending {
    /// The time to prove the optimum, or `None` if it was not proven within the limit.
    pub(super) seconds: Option<f64>,
    /// The cost of its best plan, which is infinite if it has none.
    pub(super) value: f64,
    pub(super) bound: f64,
}

impl Peer {
    /// The `asked` peers, or else those that are installed, each with its name and version.
    pub(super) fn find(asked: &[Self]) -> Result<Vec<(Self, String)>> {
        let found = |&peer: &Self| {
            let version = peer.version();
            Ok((peer, version.with_context(|| format!("{} is not on the PATH", peer.name()))?))
        };
        if !asked.is_empty() {
            return asked.iter().map(found).collect();
        }
        let installed = Vec::from_iter([Self::Highs, Self::Scip].iter().flat_map(found));
        if installed.is_empty() {
            eprintln!(
                "Neither highs nor scip is on the PATH; docs/performance.md says how to get them."
            );
            return Self::find(&[Self::Cbc]);
        }
        Ok(installed)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Highs => "HiGHS",
            Self::Scip => "SCIP",
            Self::Cbc => "CBC",
        }
    }

    /// HiGHS has no cones. `--method compact` takes all, since it adds to a model that is a relaxation.
    pub(super) fn takes(self, instance: &Instance, is_exported: bool) -> bool {
        match self {
            Self::Highs => is_exported && instance.set_as::<Ellipsoid>().is_none(),
            Self::Scip => is_exported,
            Self::Cbc => true,
        }
    }

    fn program(self) -> Command {
        Command::new(self.name().to_lowercase())
    }

    fn version(self) -> Option<String> {
        if self == Self::Cbc {
            return Some("the bundled CBC".into());
        }
        let said = String::from_utf8(self.program().arg("--version").output().ok()?.stdout).ok()?;
        let number = field(&said, &format!("{} version", self.name()))?.split(' ').next()?;
        Some(format!("{} {number}", self.name()))
    }

    /// Runs `highs` or `scip` on the exported model, with its default settings but for the terms.
    pub(super) fn run(self, Terms { seconds, threads, folder }: Terms) -> Result<Ending> {
        let mut command = self.program();
        let settings = if self == Self::Highs {
            command.args(["--options_file", "settings", export::FILE]);
            format!("time_limit={seconds}\nmip_rel_gap={DEFAULT_GAP}\nthreads={threads}\n")
        } else {
            command.args(["-s", "settings", "-c", &format!("read {} optimize quit", export::FILE)]);
            // SCIP bounds a cone by linear cuts, and needs no NLP solver for it.
            format!("limits/time = {seconds}\nlimits/gap = {DEFAULT_GAP}\nnlp/disable = TRUE\n")
        };
        fs::write(folder.join("settings"), settings)?;
        let log = File::create(folder.join("log"))?;
        command.current_dir(folder).stdin(Stdio::null()).stderr(log.try_clone()?).stdout(log);
        let end = Instant::now() + Duration::from_secs_f64(seconds) + OVERTIME;
        let mut child = command.spawn()?;
        while child.try_wait()?.is_none() {
            if Instant::now() > end {
                child.kill().and_then(|()| child.wait())?;
                return Ok(Ending { seconds: None, value: f64::INFINITY, bound: 0.0 });
            }
            thread::sleep(Duration::from_millis(10));
        }
        let log = fs::read_to_string(folder.join("log"))?;
        let ending =
            self.ending(&log).with_context(|| format!("its log is not understood:\n{log}"))?;
        Ok(Ending { seconds: ending.seconds.filter(|&own| own <= seconds), ..ending })
    }

    fn ending(self, log: &str) -> Result<Ending> {
        let [status, time, value, bound] = match self {
            Self::Highs => ["Status", "Timing", "Primal bound", "Dual bound"],
            _ => ["SCIP Status", "Solving Time (sec)", "Primal Bound", "Dual Bound"],
        };
        let text = |key: &str| field(log, key).with_context(|| format!("it has no `{key}`"));
        let number =
            |key| -> Result<f64> { Ok(text(key)?.split(' ').next().unwrap_or("").parse()?) };
        let status = text(status)?.to_lowercase();
        let is_closed = status.starts_with("optimal")
            || status.contains("[optimal")
            || status.contains("[gap limit");
        if !is_closed && !status.contains("time limit") {
            bail!("it ended as `{status}`");
        }
        let seconds = number(time)?.max(LEAST_SECONDS);
        // SCIP states no bound if it is stopped in presolve.
        let bound = if is_closed { number(bound)? } else { number(bound).unwrap_or(0.0) };
        Ok(Ending { seconds: is_closed.then_some(seconds), value: number(value)?, bound })
    }
}

/// What follows `key` on the last line that starts with it.
fn field<'a>(log: &'a str, key: &str) -> Option<&'a str> {
    let rest = log.lines().rev().find_map(|line| line.trim_start().strip_prefix(key))?;
    Some(rest.trim_start_matches([' ', ':']).trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_gives_the_time_only_of_a_closed_search() {
        let highs = "  Status   Optimal\n  Primal bound  12.5\n  Dual bound  12\n  Timing  0.75\n";
        let closed = Ending { seconds: Some(0.75), value: 12.5, bound: 12.0 };
        assert_eq!(Peer::Highs.ending(highs).unwrap(), closed);
        let stopped = Peer::Highs.ending(&highs.replace("Optimal", "Time limit reached"));
        assert_eq!(stopped.unwrap(), Ending { seconds: None, ..closed });
        assert!(Peer::Highs.ending(&highs.replace("Optimal", "Infeasible")).is_err());
        let scip = "SCIP Status : solving was interrupted [gap limit reached]\nSolving Time (sec) : 0.75\n\
            Primal Bound : +1.25e+01 (7 solutions)\nDual Bound : +1.2e+01\n";
        assert_eq!(Peer::Scip.ending(scip).unwrap(), closed);
        assert!(Peer::Scip.ending("file not found").is_err());
    }
}
