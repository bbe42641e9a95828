//! A plan from an earlier run, with the input that it was made for.

use std::path::{Path, PathBuf};

use rtst::Context;
use rtst::decide::{self, Decision, Sizing};
use rtst::io::{Prices, StoredPlan};

use crate::delivery::Delivery;
use crate::exit::Failure;
use crate::input::{self, Input};
use crate::limits::Limits;
use crate::output;

#[derive(clap::Args)]
#[command(mut_arg("path", |input| input.value_name("PLAN.json").help(
    "The result that `solve -o` wrote, which finds its input again. With --plan: the INPUT itself"
)))]
pub(crate) struct PlanFlags {
    /// The result for the INPUT and flags that are given here
    #[arg(long, value_name = "RESULT.json")]
    plan: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    input: Input,
}

impl PlanFlags {
    /// Reads the input and the plan, which need not belong together. `guard` hears of all files
    /// that are read, and may refuse them.
    pub(crate) fn load_any(
        &self,
        guard: impl Fn(Vec<&Path>) -> Result<(), Failure>,
        context: &Context,
    ) -> Result<(decide::Input, StoredPlan), Failure> {
        let (given, is_bare) = (self.input.path(), self.input.is_bare());
        guard(self.input.paths().chain(self.plan.as_deref()).collect())?;
        if self.plan.is_none() && !is_bare {
            return Err(Failure::bad_input(
                "a plan remembers its flags: give PLAN.json alone, or INPUT with its flags and \
                 --plan RESULT.json",
            ));
        }
        let stored = rtst::io::read_plan(input::open(self.path())?).map_err(|mut bad| {
            if self.plan.is_none() {
                bad.cause += ". If it is the INPUT, give --plan RESULT.json too";
            }
            bad
        })?;
        // An instance in JSON needs no flags. Another file of the input's kind is that input, moved.
        let kind = output::format_of(given);
        let remembered =
            stored.findings.origin.as_ref().map(|origin| rtst::io::extension(origin.name()));
        let is_moved = is_bare && !["json", ""].contains(&&*kind) && remembered == Some(kind);
        if self.plan.is_some() && !is_moved {
            return Ok((self.input.load(Sizing::Given, context)?, stored));
        }
        let moved = self.plan.as_ref().map(|_| given);
        let (input, paths) = decide::Input::reopen(&stored, self.path(), moved, context)?;
        guard(paths.iter().map(PathBuf::as_path).collect())?;
        output::warn_all(&input.document.warnings);
        Ok((input, stored))
    }

    /// As [`load_any`](Self::load_any), but refuses a plan that was made for another input.
    pub(crate) fn load(
        &self,
        guard: impl Fn(Vec<&Path>) -> Result<(), Failure>,
        context: &Context,
    ) -> Result<Decision, Failure> {
        let (input, stored) = self.load_any(guard, context)?;
        Ok(Decision::restore(input, stored, &self.path().display().to_string())?)
    }

    /// Starts a run with the decision, and the rows of prices in the file `costs`. Unless it
    /// `needs_all`, they may lack what the plan has bought or ruled out.
    pub(crate) fn load_with_prices(
        &self,
        costs: &Path,
        needs_all: bool,
        delivery: &Delivery,
    ) -> Result<(Context, (Decision, Prices)), Failure> {
        self.limits.start(|context| {
            let decision =
                self.load(|read| delivery.check(read.into_iter().chain([costs])), context)?;
            let plan = decision.outcome.plan.as_ref().filter(|_| !needs_all);
            let bought = plan.map(|plan| &plan.first_stage[..]);
            let prices =
                decision.input.read_prices(input::open(costs)?, &self.input.dialect(), bought)?;
            output::warn_all(&prices.warnings);
            Ok((decision, prices))
        })
    }

    fn path(&self) -> &Path {
        self.plan.as_deref().unwrap_or(self.input.path())
    }
}
