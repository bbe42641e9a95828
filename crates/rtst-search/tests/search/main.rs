//! The simplex method and the branch and bound, on their own.

mod exploring;
mod simplex;
