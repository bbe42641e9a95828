//! A plan from an earlier run, with the instance that it was made for.

use std::path::{Path, PathBuf};

use rtst::io::{BadFile, Document, Prices, StoredPlan};
use rtst::{Context, Plan, Purchase};

use crate::exit::{Exit, Failure};
use crate::input::{self, Input};
use crate::limits::Limits;

#[derive(clap::Args)]
pub(crate) struct PlanFlags {
    /// The result that `solve -o` or `evaluate -o` wrote for this INPUT and these flags
    #[arg(long, value_name = "RESULT.json")]
    plan: PathBuf,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

impl PlanFlags {
    /// The files that are read.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.input.paths().chain([&*self.plan])
    }

    /// Reads the instance and the plan, which need not belong together.
    pub(crate) fn load_any(&self, context: &Context) -> Result<(Document, StoredPlan), Failure> {
        Ok((self.input.load(context)?, rtst::io::read_plan(input::open(&self.plan)?)?))
    }

    /// Reads the instance and the plan, and refuses a plan that was made for another.
    pub(crate) fn load(&self, context: &Context) -> Result<(Document, StoredPlan), Failure> {
        let (document, stored) = self.load_any(context)?;
        let (instance, file) = (&document.instance, self.plan.display().to_string());
        let is_own = stored.is_for(instance)
            && stored.names_agree(instance)
            && stored.plan.worst_scenario.costs.len() == instance.items();
        if !is_own {
            return Err(Failure::bad_input(format!(
                "{file}: the plan was made for another instance: give the same input and flags \
                 as when it was made, or solve again"
            )));
        }
        instance
            .check_first_stage(&stored.plan.first_stage)
            .map_err(|invalid| BadFile::of(&file, invalid, instance.names()))?;
        Ok((document, stored))
    }

    /// Starts a run with the instance, its plan, and the rows of prices in the file `costs`.
    /// Unless it `needs_all`, they may lack what the plan has bought or ruled out.
    pub(crate) fn load_with_prices(
        &self,
        costs: &Path,
        needs_all: bool,
    ) -> Result<(Context, (Document, Plan, Prices)), Failure> {
        self.limits.start(|context| {
            let (document, stored) = self.load(context)?;
            let bought = (!needs_all).then_some(&stored.plan.first_stage[..]);
            let prices = self.input.load_prices(costs, &document, bought)?;
            Ok((document, stored.plan, prices))
        })
    }
}

/// The cheapest way to finish `first_stage` at `prices`.
pub(crate) fn finish(
    document: &Document,
    first_stage: &[usize],
    prices: &[f64],
    context: &Context,
) -> Result<Purchase, Failure> {
    let purchase = rtst::incremental(&document.instance, first_stage, prices, context)?;
    purchase.ok_or_else(|| Failure::new(Exit::NoSolution, "the plan cannot be completed"))
}
