//! The relaxation as an LP over a working set of items.
//!
//! ```text
//! minimize    quotes·now + worst cost of later            (an adversary's rows: budgets, hull, ellipsoid)
//! subject to  now + later in the problem's polytope       (its rows, or a mixture of its solutions)
//!             now within the limits
//! ```
//!
//! With a whole first stage this is exact, since the adversary and a mixture of completions may swap places
//! (Goerigk, Kasperski and Zieliński, Section 3). The LP has columns for a few items only. Its duals make a
//! [valuation](super::valuation), whose cheapest solution gives the bound and names the items that it lacks.

mod adversary;
mod bound;
mod budgets;
mod ellipsoid;
mod formulation;
mod generation;
mod hull;
mod mixture;
mod opening;
mod rounds;
mod state;
mod working;

pub(crate) use adversary::Adversary;
pub(crate) use budgets::Budgeted;
pub(crate) use ellipsoid::Tangents;
pub(crate) use formulation::Linear;
pub(crate) use hull::Scenarios;
