//! Writing the search's LPs, for the dual simplex method of [`rtst_core::simplex`].

pub(crate) mod builder;
pub(crate) mod covers;
pub(crate) mod decompose;
pub(crate) mod game;
pub(crate) mod generated;
pub(crate) mod names;
pub(crate) mod rows;
pub(crate) mod solved;
