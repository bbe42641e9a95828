//! Two-stage programs against their definition.
//!
//! `RTST_TEST_SEEDS` sets how many programs a test draws for each set.

mod draw;
mod optima;
