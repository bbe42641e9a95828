#![doc = include_str!("../README.md")]

// Nothing is called from this crate, but it links CBC and Clp.
extern crate cbc_src;

mod bridge;
mod cbc;
mod clp;
mod conic;
mod outer;
mod program;
mod watch;

use std::sync::Arc;

use rtst_core::model::Model;
use rtst_core::{Answer, Context, Error, Solver, Termination};

use crate::program::Program;

/// CBC, Clp and Clarabel, each for the models that it suits.
///
/// The objective may have any scale. An optimum is exact to about 1e-8 of the largest cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Native;

impl Solver for Native {
    fn solve(&self, model: &Model, gap: f64, context: &Context) -> Result<Answer, Error> {
        let program = Arc::new(Program::new(model, context)?);
        if let Err(stop) = context.check() {
            let answer = program.answer(Termination::Stopped(stop), None, f64::NEG_INFINITY);
            return Ok(program.unscale(answer));
        }
        let answer = dispatch(&program, gap, context)?;
        if answer.termination != Termination::Unbounded {
            return Ok(program.unscale(answer));
        }
        // A ray makes the objective unbounded only if there is a point for it to start from.
        Ok(match dispatch(&Arc::new(program.without_costs()), gap, context)?.termination {
            Termination::Optimal => answer,
            termination => Answer::new(termination),
        })
    }
}

fn dispatch(program: &Arc<Program>, gap: f64, context: &Context) -> Result<Answer, Error> {
    if program.is_plainly_infeasible() {
        return Ok(Answer::new(Termination::Infeasible));
    }
    match (program.integers.is_empty(), program.cones.is_empty()) {
        (_, true) if program.rows.iter().all(|row| row.terms.is_empty()) => {
            Ok(unconstrained(program))
        }
        (true, true) => clp::solve(program, context),
        (false, true) => cbc::solve(program, gap, context),
        (true, false) => conic::solve(program, context),
        (false, false) => outer::solve(program, gap, context),
    }
}

/// The answer for a program without coefficients, which COIN-OR does not take well.
fn unconstrained(program: &Program) -> Answer {
    let corner = program.corner();
    if !corner.iter().all(|value| value.is_finite()) {
        return Answer::new(Termination::Unbounded);
    }
    let mut answer = program.answer(Termination::Optimal, Some(corner), f64::INFINITY);
    if program.integers.is_empty() {
        answer.duals = vec![0.0; program.rows.len()];
    }
    answer
}

/// The answer for a program that is infeasible or unbounded. The back ends confuse the two, so it
/// is called unbounded whenever it could be, and [`Native::solve`] looks again.
fn no_optimum(program: &Program) -> Answer {
    let has_floor = program.value(&program.corner()).is_finite();
    Answer::new(if has_floor { Termination::Infeasible } else { Termination::Unbounded })
}
