//! The program as its users run it.

mod solving;
mod support;
