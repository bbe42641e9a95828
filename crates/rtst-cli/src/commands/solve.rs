//! `rtst solve`: the best plan.

use rtst::Method;
use rtst::tolerance::DEFAULT_GAP;

use crate::exit::{Exit, Failure};
use crate::search::SearchFlags;
use crate::values;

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
    search: SearchFlags,
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    let method = match (args.method, args.epsilon) {
        (method, None) => method,
        (Method::Fptas { .. }, Some(epsilon)) => Method::Fptas { epsilon },
        (_, Some(_)) => return Err(Failure::bad_input("--epsilon is only for --method fptas")),
    };
    let (context, document) = args.search.start(method.name())?;
    let solve = |context: &_| rtst::solve(&document.instance, method, context);
    args.search.run(&document, method.name(), &context.with_gap(args.gap), solve)
}
