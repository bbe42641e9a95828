//! The flags that say how a plan is searched for.

use rtst::Method;
use rtst::tolerance::DEFAULT_GAP;

use crate::exit::Failure;
use crate::values;

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
pub(crate) struct MethodFlags {
    /// How to solve: auto, compact, generation, enumerate or bases, which are exact, or min-max,
    /// scenario, fptas, linearize or rounding
    #[arg(long, value_name = "METHOD", default_value = "auto")]
    method: Method,

    /// The relative gap to prove
    #[arg(long, value_name = "G", default_value_t = DEFAULT_GAP, value_parser = values::ratio)]
    pub(crate) gap: f64,

    /// For fptas: stay within a factor of 1 + E of the optimum
    #[arg(long, value_name = "E", value_parser = values::positive_ratio)]
    epsilon: Option<f64>,
}

impl MethodFlags {
    pub(crate) fn method(&self) -> Result<Method, Failure> {
        match (self.method, self.epsilon) {
            (method, None) => Ok(method),
            (Method::Fptas { .. }, Some(epsilon)) => Ok(Method::Fptas { epsilon }),
            (_, Some(_)) => Err(Failure::bad_input("--epsilon is only for --method fptas")),
        }
    }
}
