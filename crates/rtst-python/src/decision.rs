//! The jobs of [`rtst::decide`]. Each answer is what the command writes of it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use pyo3::prelude::*;
use rtst::Status;
use rtst::decide::{self, Failure, Sizing};
use rtst::io::{self, Prices, StoredPlan};

use crate::errors::{unlocked, written};
use crate::job::Job;
use crate::source::Source;

/// An answer as JSON, as CSV and for a person, and its warnings.
type Answer = (String, String, String, Vec<String>);

/// What is to be decided. The one job that is done with it uses it up.
#[pyclass(frozen, module = "rtst._native")]
pub(crate) struct Input {
    own: Mutex<Option<decide::Input>>,
    #[pyo3(get)]
    warnings: Vec<String>,
    /// The files that a stored plan led to.
    #[pyo3(get)]
    paths: Vec<PathBuf>,
}

#[pymethods]
impl Input {
    /// Reads by the job's flags. `sources` has the content of each of its paths.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        job: &Job,
        sources: HashMap<PathBuf, Py<Source>>,
        is_sweep: bool,
    ) -> PyResult<Self> {
        let open = |path: &Path| {
            let unknown = || Failure::Input(format!("{}: cannot be read", path.display()));
            sources.get(path).map(|source| source.get().own.clone()).ok_or_else(unknown)
        };
        let sizing = if is_sweep { Sizing::Open } else { Sizing::Given };
        unlocked(py, || Ok(Self::of(job.flags.read(open, sizing, &job.context)?, Vec::new())))
    }

    /// Reads the files that the `result` at `path` remembers.
    #[staticmethod]
    fn reopen(py: Python<'_>, job: &Job, result: &Source, path: PathBuf) -> PyResult<Self> {
        unlocked(py, || {
            let (input, paths) =
                decide::Input::reopen(&stored(result)?, &path, None, &job.context)?;
            Ok(Self::of(input, paths))
        })
    }

    fn solve(&self, py: Python<'_>, job: &Job) -> PyResult<Decision> {
        unlocked(py, || {
            let input = self.take()?;
            let (options, context) = job.watched(&input.document)?;
            decide::solve(input, &options, &context).map(Decision)
        })
    }

    /// Evaluates the first stage of the items in the lists of `names`, and those with these `numbers`.
    fn evaluate(
        &self,
        py: Python<'_>,
        job: &Job,
        names: &str,
        mut numbers: Vec<usize>,
    ) -> PyResult<Decision> {
        unlocked(py, || {
            let input = self.take()?;
            let named = io::find_items(&input.document.instance, names);
            numbers
                .extend(named.map_err(|cause| Failure::Input(format!("--first-stage: {cause}")))?);
            numbers.sort_unstable();
            numbers.dedup();
            let (options, context) = job.watched(&input.document)?;
            decide::evaluate(input, &numbers, &options, &context).map(Decision)
        })
    }

    fn sweep(&self, py: Python<'_>, job: &Job, budgets: Vec<f64>) -> PyResult<Answer> {
        unlocked(py, || {
            let input = self.take()?;
            let (options, context) = job.watched(&input.document)?;
            let sweep = decide::sweep(input, &budgets, &options, &context)?;
            let json = written(|out| io::write_json(&sweep, out))?;
            Ok((json, written(|out| sweep.write_table(out))?, sweep.summary(), sweep.warnings))
        })
    }

    fn restore(&self, py: Python<'_>, result: &Source) -> PyResult<Decision> {
        let name = result.own.name();
        unlocked(py, || {
            decide::Decision::restore(self.take()?, stored(result)?, name).map(Decision)
        })
    }
}

impl Input {
    fn of(input: decide::Input, paths: Vec<PathBuf>) -> Self {
        Self { warnings: input.document.warnings.clone(), own: Mutex::new(Some(input)), paths }
    }

    fn take(&self) -> Result<decide::Input, Failure> {
        let input = self.own.lock().ok().and_then(|mut own| own.take());
        input.ok_or_else(|| Failure::Failed("the input has been used up".into()))
    }
}

fn stored(result: &Source) -> Result<StoredPlan, Failure> {
    Ok(io::read_plan(result.own.clone())?)
}

/// A plan with its input, or the reason why there is none.
#[pyclass(frozen, module = "rtst._native")]
pub(crate) struct Decision(decide::Decision);

#[pymethods]
impl Decision {
    /// The fields of the result that can be had without writing all of it.
    fn headline(&self) -> HashMap<&'static str, Option<f64>> {
        let Self(own) = self;
        HashMap::from([
            ("value", own.value()),
            ("bound", own.bound()),
            ("gap", own.outcome.gap()),
            ("seconds", Some(own.findings.seconds)),
        ])
    }

    /// The status, if it is the usual one. The result has the others' names.
    fn is_optimal(&self) -> bool {
        self.0.outcome.status == Status::Optimal
    }

    fn first_stage(&self) -> Option<Vec<usize>> {
        let outcome = &self.0.outcome;
        match &self.0.input.document.program {
            Some(program) => program.outcome(outcome).plan.map(|plan| plan.first_stage),
            None => outcome.plan.as_ref().map(|plan| plan.first_stage.clone()),
        }
    }

    fn warnings(&self) -> Vec<String> {
        self.0.input.document.warnings.clone()
    }

    fn names(&self) -> Option<&[String]> {
        self.0.input.document.instance.names()
    }

    /// Each item's line in the table that it came from.
    fn lines(&self) -> Option<Vec<usize>> {
        let table = self.0.input.document.table()?;
        Some((0..table.items()).map(|item| table.line(item)).collect())
    }

    fn why_no_plan(&self) -> Option<String> {
        self.0.why_no_plan()
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        unlocked(py, || Ok(self.0.summary()))
    }

    fn json(&self, py: Python<'_>, saved_at: Option<PathBuf>) -> PyResult<String> {
        unlocked(py, || written(|out| self.0.write_json(saved_at.as_deref(), out)))
    }

    fn table(&self, py: Python<'_>) -> PyResult<String> {
        unlocked(py, || written(|out| self.0.write_table(out)))
    }

    fn instance(&self, py: Python<'_>) -> PyResult<String> {
        unlocked(py, || written(|out| io::write_instance(&self.0.input.document, out)))
    }

    fn verify(&self, py: Python<'_>, job: &Job) -> PyResult<Answer> {
        unlocked(py, || {
            let judgement = self.0.verify(&job.context)?;
            let json = written(|out| io::write_json(&judgement, out))?;
            Ok((json, String::new(), judgement.summary(), judgement.warnings))
        })
    }

    fn complete(
        &self,
        py: Python<'_>,
        job: &Job,
        costs: &Source,
        row: Option<&str>,
    ) -> PyResult<Answer> {
        unlocked(py, || {
            let bought = self.0.outcome.plan.as_ref().map(|plan| &plan.first_stage[..]);
            let (prices, document) = (self.prices(job, costs, bought)?, &self.0.input.document);
            let unknown = |cause| Failure::Input(format!("{}: {cause}", costs.own.name()));
            let row = prices.find_row(row).map_err(unknown)?;
            let done = self.0.complete(&prices, row, &job.context)?;
            Ok((
                written(|out| io::write_json(&done, out))?,
                written(|out| done.write_table(document, out))?,
                done.summary(document),
                [prices.warnings, done.warnings].concat(),
            ))
        })
    }

    fn backtest(&self, py: Python<'_>, job: &Job, costs: &Source) -> PyResult<Answer> {
        unlocked(py, || {
            let prices = self.prices(job, costs, None)?;
            let tried = self.0.backtest(&prices, &job.context)?;
            let json = written(|out| io::write_json(&tried, out))?;
            Ok((json, written(|out| tried.write_table(out))?, tried.summary(), prices.warnings))
        })
    }

    fn report(&self, py: Python<'_>, job: &Job) -> PyResult<String> {
        unlocked(py, || {
            let (options, context) = job.watched(&self.0.input.document)?;
            self.0.report(&options, &context)
        })
    }
}

impl Decision {
    fn prices(
        &self,
        job: &Job,
        costs: &Source,
        bought: Option<&[usize]>,
    ) -> Result<Prices, Failure> {
        self.0.input.read_prices(costs.own.clone(), &job.flags.dialect(), bought)
    }
}
