//! What `solve` and `evaluate` share: an input, a search in view, and its decision out.

use std::io::Write;
use std::path::Path;

use rtst::Context;
use rtst::decide::{self, Decision, Options, Sizing, Wording};

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::limits::Limits;
use crate::{output, progress};

#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    limits: Limits,
}

impl SearchFlags {
    /// Starts a run of `method` with the input, once it is clear that the answer has a place to go.
    pub(crate) fn start(&self, method: &'static str) -> Result<(Context, decide::Input), Failure> {
        self.delivery.check(self.input.paths())?;
        let delivery = self.delivery.clone();
        let planless =
            move |stop| delivery.give_planless(|_, out| rtst::io::write_stopped(stop, method, out));
        self.limits.start_or(Box::new(planless), |context| self.input.load(Sizing::Given, context))
    }

    /// Runs `search` on `input`, and gives its decision.
    pub(crate) fn run(
        &self,
        input: decide::Input,
        context: &Context,
        search: impl FnOnce(decide::Input, Options, &Context) -> Result<Decision, decide::Failure>,
    ) -> Result<Exit, Failure> {
        let (wording, shown) = (Wording::of(&input.document), input.document.warnings.len());
        let decision =
            progress::watch(context, wording, |options, context| search(input, options, context))?;
        output::warn_all(&decision.input.document.warnings[shown..]);
        let as_json = |path: Option<&Path>, out: &mut dyn Write| decision.write_json(path, out);
        if let Some(reason) = decision.why_no_plan() {
            output::tell("no plan", &reason);
            self.delivery.give_planless(as_json)?;
        } else {
            self.delivery.give(as_json, |out| decision.write_table(out), || decision.summary())?;
        }
        Ok(Exit::of(&decision.outcome))
    }
}
