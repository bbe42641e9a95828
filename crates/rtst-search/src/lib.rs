//! Branch and bound, a warm-started simplex and the search over budget prices.

mod game;
mod incumbent;
pub mod prices;
pub mod simplex;
mod tree;

pub use game::{Equilibrium, Game};
pub use incumbent::{Incumbent, lock};
pub use tree::{Branching, explore};
