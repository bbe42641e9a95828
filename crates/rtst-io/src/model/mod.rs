//! Linear models as MPS and LP files: 0-1 programs in, and any linear model out.

mod lp;
mod lp_tokens;
mod mps;
mod program;
mod write;

pub(crate) use lp::read_lp;
pub(crate) use mps::read_mps;
pub use write::{NamedModel, write_lp, write_mps};
