//! The branch and bound over items and prices, for any bound.

mod branching;
mod expand;
pub(crate) mod explore;
mod node;
mod pseudocosts;
mod queue;
mod search;

pub(crate) use search::Tree;
