//! The ways to bound a node, behind the one trait [`Bound`](bound::Bound).
//!
//! | Folder | Bound | For |
//! | --- | --- | --- |
//! | `price_boxes` | one pass over the items for a box of budget prices | matroids and representatives under budgets |
//! | `lp` | an LP over a working set, by rows or by mixtures of solutions | every convex set |
//! | `knapsacks` | a knapsack of whole bids for each cap, tied by multipliers | representatives under caps and one budget |
//! | `cones` | a mixture of solutions, against the cone itself | ellipsoids |
//! | `scenarios` | a completion, or a Benders cut, for each scenario | discrete sets |

pub(crate) mod bound;
pub(crate) mod cones;
pub(crate) mod knapsacks;
pub(crate) mod limits;
pub(crate) mod lp;
pub(crate) mod price_boxes;
pub(crate) mod scenarios;
pub(crate) mod start;
pub(crate) mod valuation;
