//! A bound with no LP, for problems that fall into independent blocks once the budgets have prices.
//!
//! ```text
//! optimum = min over prices u of  limit·u + Σ over blocks of  min(cost now, cost later at u)
//! ```
//!
//! This is model (9) of Goerigk, Kasperski and Zieliński with the prices taken outside, as in their Theorem 9.
//! A box's bound mixes a few [`Tangent`]s, each found in one pass over the items. Its error shrinks with the
//! square of the box's width, so the number of boxes hardly grows with the number of items. It does grow
//! exponentially with the number of budgets, and where the cost later has many steep kinks.

mod bound;
mod evaluate;
mod fast_path;
mod matroid;
mod segments;
mod separable;
mod tangent;

pub use fast_path::{Boxed, FastPath, Request};
pub use matroid::{Bases, Filling, Matroid};
pub use segments::{CostSegments, Segment};
pub use separable::{Pricing, Reply, Separable};
pub use tangent::Tangent;

/// With more budgets, the corners of a box would not fit in a processor's cache.
pub(crate) const MOST_BUDGETS: usize = 14;
