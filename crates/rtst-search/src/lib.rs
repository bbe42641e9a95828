#![doc = include_str!("../README.md")]

mod choice;
mod completions;
pub mod fptas;
mod game;
mod incumbent;
pub mod prices;
mod record;
mod run;
mod tree;

pub use choice::{Choice, bought};
pub use completions::completions;
pub use game::{Equilibrium, Game};
pub use incumbent::{Incumbent, lock};
pub use record::Record;
pub use rtst_core::simplex;
pub use run::{Evaluator, Opening, Run, evaluate_by, whole_shares, worst_cost};
pub use tree::{Branching, explore};
