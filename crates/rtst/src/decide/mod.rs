//! The whole job, as the program and the Python package do it: from an [`Input`] to a [`Decision`],
//! and from there to its summary, its check, its completion, its backtest and its page.
//!
//! Totals here are in the user's own objective, so for a two-stage program that is maximized, more is
//! better. A plan's *promise* is its worst-case total.
//!
//! ```
//! use rtst::decide::{self, Input, Options, Sizing};
//! use rtst::io::{Goal, Recipe, SetChoice, Source};
//!
//! let table = "name,now,nominal,worst\nnorth,13,8,10\nsouth,7.5,7,15\neast,15,14,20";
//! let mut recipe = Recipe::default();
//! (recipe.goal, recipe.set) = (Some(Goal::Select(2)), Some(SetChoice::Budget(8.0)));
//!
//! let context = rtst::context();
//! let input = Input::read(Source::new("offers.csv", table)?, recipe, Sizing::Given, &context)?;
//! let decision = decide::solve(input, &Options::default(), &context)?;
//! assert_eq!(decision.findings.usual.total(), Some(15.5));
//! assert!(decision.summary().starts_with("Buy 1 item now, for 7.5"));
//! # Ok::<(), decide::Failure>(())
//! ```

mod backtest;
mod baselines;
mod changes;
mod complete;
mod cover;
mod decision;
mod failure;
mod input;
mod options;
mod replay;
mod report;
mod run;
mod sets;
mod stored;
mod summary;
mod sweep;
#[doc(hidden)]
pub mod text;
mod verify;
mod wording;
mod work;

pub use backtest::{Backtest, Spread};
pub use complete::Completion;
pub use decision::Decision;
pub use failure::Failure;
pub use input::{Input, Sizing};
pub use options::Options;
pub use run::{evaluate, solve};
pub use sweep::{Sweep, SweepRow, sweep};
pub use verify::{Judgement, verify};
#[doc(hidden)]
pub use wording::Wording;
