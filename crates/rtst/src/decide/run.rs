//! From an input to a finished decision: the size of the set, the search, and the figures beside it.

use std::time::{Duration, Instant};

use rtst_core::{Cancel, Context, Error, Instance, Invalid, Outcome, Status};
use rtst_io::{BadFile, Cover, Findings, Tally};

use super::baselines::{self, Baselines};
use super::decision::Decision;
use super::failure::Failure;
use super::input::{Input, Sizing};
use super::options::Options;
use super::{replay, sets, work};
use crate::{evaluation, table};

/// The figures beside a plan may take as long again as its search, and at least this long.
const PATIENCE: Duration = Duration::from_secs(2);

/// What they get after a stop. It is enough for one deterministic solve of most problems.
const LAST_MOMENT: Duration = Duration::from_millis(100);

/// Finds what to do now, and sets the plan beside its usual total, both simple ways and its past.
///
/// Those figures never hold up a stop. What time does not allow stays [unknown](rtst_io::Figure).
pub fn solve(input: Input, options: &Options, context: &Context) -> Result<Decision, Failure> {
    let (input, cover) = input.covered(options, context)?;
    let search = |instance: &Instance| table::solve(instance, options.method, context);
    conclude(input, (options.method.name(), cover), search, options, context)
}

/// As [`solve`], for a `first_stage` that the user chose.
pub fn evaluate(
    input: Input,
    first_stage: &[usize],
    options: &Options,
    context: &Context,
) -> Result<Decision, Failure> {
    let document = &input.document;
    let named = |invalid: Invalid| match (&document.program, invalid.item) {
        (Some(_), Some(variable)) => Failure::Input(format!(
            "--first-stage: {}: {}",
            document.item_name(variable),
            invalid.cause
        )),
        _ => BadFile::of("--first-stage", invalid, document.instance.names()).into(),
    };
    let first_stage = match &document.program {
        Some(program) => program.check_first_stage(first_stage),
        None => document.instance.check_first_stage(first_stage),
    };
    let first_stage = first_stage.map_err(named)?;
    let (input, cover) = input.covered_for(Some(&first_stage), options, context)?;
    let search = |instance: &Instance| evaluation::evaluate(instance, &first_stage, context);
    conclude(input, ("evaluate", cover), search, options, context)
}

fn conclude(
    input: Input,
    (method, cover): (&str, Option<Cover>),
    search: impl FnOnce(&Instance) -> Result<Outcome, Error>,
    options: &Options,
    context: &Context,
) -> Result<Decision, Failure> {
    if input.sizing == Sizing::Open {
        return Err(Failure::Input("the set has no size: give a budget, or --cover".into()));
    }
    let (document, start) = (&input.document, Instant::now());
    options.tell("searching");
    let early = (context.threads() > 1).then(|| Baselines::start(&document.instance, context));
    let mut outcome = search(&document.instance)?;
    let (mut findings, spent) = (Findings::default(), start.elapsed());
    (findings.method, findings.seconds, findings.cover) =
        (method.into(), spent.as_secs_f64(), cover);
    if outcome.status == Status::Infeasible {
        let of_program = document.program.as_ref().filter(|_| method == "evaluate");
        outcome.reason = match of_program {
            Some(_) => {
                Some("no values of the later variables meet the rows with this first stage".into())
            }
            None => rtst_io::find_conflict(document, context).or(outcome.reason),
        };
    }
    let mut decision = Decision { input, outcome, findings };
    let patience = match context.check() {
        Ok(()) => work::within(context, spent.max(PATIENCE)),
        Err(_) => context.silent().with_cancel(Cancel::new()).with_time_limit(LAST_MOMENT),
    };
    options.tell("comparing the plan with others");
    decision.compare(early, &patience);
    Ok(decision)
}

impl Decision {
    /// Works out the figures beside the plan until `patience` ends, from `baselines` if they are under way.
    pub(super) fn compare(&mut self, baselines: Option<Baselines>, patience: &Context) {
        let Some(plan) = &self.outcome.plan else { return };
        let (document, wording) = (&self.input.document, self.wording());
        let instance = &document.instance.afresh();
        let usual =
            replay::total(instance, &plan.first_stage, &sets::usual_prices(instance), patience);
        self.findings.usual = baselines::figure(usual.map(|total| Some(wording.objective(total?))));
        let baselines = baselines.unwrap_or_else(|| Baselines::start(instance, patience));
        let past =
            document.history().map(|past| replay::holds(instance, plan, &past.rows, patience));
        self.findings.history = past.and_then(Result::ok).as_deref().map(Tally::of);
        baselines.collect(instance, &self.outcome, &mut self.findings, patience);
    }
}
