//! Linear programs, with duals, by Clp's simplex method.

use std::sync::Arc;

use rtst_core::{Answer, Context, Error, Termination};

use crate::program::Program;
use crate::{bridge, watch};

/// Solves `program`, which has no integers and no cones.
///
/// Clp does not tell an unbounded program from an infeasible one reliably, so both come back as
/// unbounded where the objective has no bound of its own.
pub(crate) fn solve(program: &Arc<Program>, context: &Context) -> Result<Answer, Error> {
    watch::run(program, context, |program, watch| match bridge::clp_solve(program, watch) {
        (0, values, duals) => {
            let broken = || Error::Numerical("Clp's optimum breaks a row".into());
            let point = program.accept(&values).ok_or_else(broken)?;
            let mut answer = program.answer(Termination::Optimal, Some(point), f64::INFINITY);
            answer.duals = duals;
            Ok(answer)
        }
        (1 | 2, ..) => Ok(crate::no_optimum(program)),
        (status, ..) => Err(Error::Numerical(format!("Clp gave up with status {status}"))),
    })
}
