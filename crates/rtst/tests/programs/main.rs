//! Two-stage programs against their definition.

mod draw;
mod optima;
