//! The program as its users run it.

mod browser;
mod builds;
mod converting;
mod generating;
mod manual;
mod planning;
mod reducing;
mod reporting;
mod solving;
mod stopping;
mod stored;
mod support;
mod tendering;
mod variables;
