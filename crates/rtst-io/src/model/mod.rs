//! Linear models as MPS and LP files: 0-1 programs in, and any linear model out.
//!
//! A parser gives the `Program` as the file states it. `presolve` takes out what a modelling tool
//! added, and leaves a `BinaryModel`, whose costs may have any sign. `items` makes items of that,
//! and `stages` a two-stage program.

mod binary;
mod conflict;
mod items;
mod lp;
mod lp_tokens;
mod lp_words;
mod mps;
mod mps_fields;
mod presolve;
mod program;
mod stages;
mod write;

pub use conflict::find_conflict;
pub(crate) use items::into_draft;
pub(crate) use lp::read_lp;
pub(crate) use mps::read_mps;
pub(crate) use stages::{Staged, into_stages};
pub use write::{NamedModel, write_lp, write_mps};
