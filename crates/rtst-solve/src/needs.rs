//! What the methods need of an instance. Each function refuses an instance that lacks it, and says why.

pub use crate::bases::every_item_under_budgets;
pub use crate::conditions::{
    convex_set, modest_description, modest_model, no_commitments, no_factors, no_program,
};
pub use crate::models::linear_ellipsoid;
