//! The methods that hand a model to the context's solver.

mod compact;
mod formulation;
mod linearize;
mod master;
mod min_max;
mod relaxation;
mod rounding;

pub use compact::{CompactModel, compact};
pub use linearize::{linear_ellipsoid, linearize};
pub use master::generation;
pub use min_max::min_max;
pub use relaxation::{Relaxation, relaxation};
pub use rounding::rounding;
