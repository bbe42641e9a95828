//! Branch and bound, a warm-started simplex and the search over budget prices.

pub mod fptas;
mod game;
mod incumbent;
pub mod prices;
mod run;
pub mod simplex;
mod tree;

pub use game::{Equilibrium, Game};
pub use incumbent::{Incumbent, lock};
pub use run::{Evaluator, Opening, Run, evaluate_by, whole_shares, worst_cost};
pub use tree::{Branching, explore};
