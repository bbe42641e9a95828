//! The relaxation under an ellipsoid, as a mixture of solutions.
//!
//! ```text
//! minimize  quotes·now + nominal·w + ‖Aᵀw‖   over mixtures (now, later) of solutions, and w ≥ amounts(later)
//! ```
//!
//! This is model (11) of Goerigk, Kasperski and Zieliński, with a *lift* w − amounts where the ellipsoid is
//! cut off at zero. It is solved by simplicial decomposition (von Hohenbalken, 1977): the best mixture of the
//! solutions at hand points to a scenario, and the cheapest solution under that gives the bound and joins the
//! mixture. The cone is never approximated. It takes no limits, and fails where long axes cancel.

mod affine;
pub(crate) mod axes;
mod bound;
mod corral;
mod geometry;

pub(crate) use bound::Cones;
