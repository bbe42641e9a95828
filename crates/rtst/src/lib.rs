#![doc = include_str!("../README.md")]

mod method;
mod table;

pub use method::Method;
pub use rtst_binary::{self as binary, BinaryProgram, Direction, Program, ProgramParts};
pub use rtst_core::*;
pub use rtst_generate as generate;
pub use rtst_io as io;
#[cfg(feature = "cbc")]
pub use rtst_mip::Native;
pub use rtst_path::{self as path, ShortestPath};
pub use rtst_reductions as reductions;
pub use rtst_rs::{self as representatives, Representatives};
pub use rtst_selection::{self as selection, Selection};
pub use rtst_solve::{CompactModel, Relaxation, relaxation};
pub use rtst_tree::{self as tree, SpanningTree};
pub use rtst_uncertainty::{
    self as uncertainty, AbsoluteBudget, BudgetGroup, Discrete, Ellipsoid, Factors, GroupBudgets,
    Hull, Polytope, RelativeBudget,
};
pub use table::{applicable, printed_grid, solve};

/// The default settings. With the feature `cbc`, they have CBC, Clp and Clarabel as the solver.
pub fn context() -> Context {
    let context = Context::new();
    #[cfg(feature = "cbc")]
    let context = context.with_solver(Native);
    context
}

/// The paper's Eval: the worst-case total cost of buying `first_stage` now, with its proof.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Outcome, Error> {
    if let Some(reason) = instance.broken_limit(&instance.check_first_stage(first_stage)?) {
        return Ok(Outcome::because(reason));
    }
    Outcome::evaluated(rtst_search::evaluate_by(
        rtst_search::evaluate,
        instance,
        first_stage,
        context,
    ))
}

/// The adversary's problem: the scenario under which the best completion of `first_stage` costs most.
///
/// There is `None` if no solution holds the first stage.
pub fn adversary(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Scenario>, Halt> {
    Ok(rtst_search::evaluate_by(rtst_search::evaluate, instance, first_stage, context)?
        .map(|plan| plan.worst_scenario))
}
