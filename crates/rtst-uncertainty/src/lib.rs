#![doc = include_str!("../README.md")]

mod absolute;
mod ball;
mod budgets;
mod discrete;
mod ellipsoid;
mod factors;
mod fit;
mod group;
mod hull;
mod membership;
mod polytope;
mod relative;

pub use absolute::AbsoluteBudget;
pub use budgets::Budgets;
pub use discrete::Discrete;
pub use ellipsoid::Ellipsoid;
pub use factors::Factors;
pub use fit::History;
pub use group::{BudgetGroup, GroupBudgets};
pub use hull::Hull;
pub use membership::{contains, covers};
pub use polytope::Polytope;
pub use relative::RelativeBudget;
