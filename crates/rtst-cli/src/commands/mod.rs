//! One module for each command: its `Args`, and a `run` that returns the exit status.

pub(crate) mod backtest;
pub(crate) mod complete;
pub(crate) mod convert;
pub(crate) mod describe;
pub(crate) mod evaluate;
pub(crate) mod generate;
pub(crate) mod reduce;
pub(crate) mod report;
pub(crate) mod solve;
pub(crate) mod sweep;
pub(crate) mod verify;
