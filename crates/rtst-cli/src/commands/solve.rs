//! `rtst solve`: the best plan.

use std::time::Instant;

use rtst::Method;
use rtst::tolerance::DEFAULT_GAP;

use crate::delivery::Delivery;
use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::session::Limits;
use crate::{progress, summary, values};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// How to solve: auto, compact, generation, enumerate or bases, which are exact, or min-max,
    /// scenario, fptas, linearize or rounding
    #[arg(long, value_name = "METHOD", default_value = "auto")]
    method: Method,

    /// The relative gap to prove
    #[arg(long, value_name = "G", default_value_t = DEFAULT_GAP, value_parser = values::ratio)]
    gap: f64,

    /// For fptas: stay within a factor of 1 + E of the optimum
    #[arg(long, value_name = "E", value_parser = values::positive_ratio)]
    epsilon: Option<f64>,

    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    delivery: Delivery,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let method = match (args.method, args.epsilon) {
        (method, None) => method,
        (Method::Fptas { .. }, Some(epsilon)) => Method::Fptas { epsilon },
        (_, Some(_)) => return Err(Failure::bad_input("--epsilon is only for --method fptas")),
    };
    args.delivery.check(args.input.paths())?;
    let (context, document) = args.limits.start(|context| args.input.load(context))?;
    let context = context.with_gap(args.gap);
    let start = Instant::now();
    let solve = |context: &_| rtst::solve(&document.instance, method, context);
    let outcome = progress::watch(&context, solve)?;
    summary::deliver(
        &args.delivery,
        &document,
        &outcome,
        &method.to_string(),
        start.elapsed(),
        &context,
    )
}
