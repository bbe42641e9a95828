#![doc = include_str!("../README.md")]

pub mod decide;
mod evaluation;
mod method;
mod table;

pub use evaluation::{adversary, evaluate};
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
