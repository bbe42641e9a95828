//! What `solve` and `evaluate` share: an instance in, a search in view, and its outcome out.

use std::io::Write;
use std::time::Instant;

use rtst::io::Document;
use rtst::{Context, Error, Outcome, Status};

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::limits::Limits;
use crate::{output, progress, summary};

#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    delivery: Delivery,
}

impl SearchFlags {
    /// Starts a run of `method` with the instance, once it is clear that the answer has a place to go.
    pub(crate) fn start(&self, method: &'static str) -> Result<(Context, Document), Failure> {
        self.delivery.check(self.input.paths())?;
        let delivery = self.delivery.clone();
        let planless =
            move |stop| delivery.give_planless(|out| rtst::io::write_stopped(stop, method, out));
        self.limits.start_or(Box::new(planless), |context| self.input.load(context))
    }

    /// Runs `search`, which the result calls `method`, and gives its outcome.
    pub(crate) fn run(
        &self,
        document: &Document,
        method: &str,
        context: &Context,
        search: impl FnOnce(&Context) -> Result<Outcome, Error>,
    ) -> Result<Exit, Failure> {
        let start = Instant::now();
        let mut outcome = progress::watch(context, search)?;
        let seconds = start.elapsed().as_secs_f64();
        if outcome.status == Status::Infeasible {
            outcome.reason = rtst::io::find_conflict(document, context).or(outcome.reason);
        }
        let as_json = |out: &mut dyn Write| {
            rtst::io::write_result(&document.instance, &outcome, method, seconds, out)
        };
        if let Some(plan) = &outcome.plan {
            let as_csv = |out: &mut dyn Write| rtst::io::write_plan_table(document, plan, out);
            self.delivery.give(as_json, as_csv, || {
                output::print(&summary::decision(document, plan))?;
                output::print(&summary::figures(document, &outcome, plan, context))
            })?;
        } else {
            output::tell("no plan", &summary::why_no_plan(document, &outcome));
            self.delivery.give_planless(as_json)?;
        }
        Ok(Exit::of(&outcome))
    }
}
