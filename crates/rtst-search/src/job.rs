//! What every part of one search, or of one evaluation, works with.

use std::time::Duration;

use rtst_core::{Cancel, Context, Instance};

use crate::incumbent::Incumbent;
use crate::meter::Meter;

/// How long a first stage that was found just before a stop may take to prove.
const GRACE: Duration = Duration::from_millis(350);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Job<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) context: &'a Context,
    pub(crate) incumbent: &'a Incumbent<'a>,
    pub(crate) meter: &'a Meter,
}

impl Job<'_> {
    /// Records a bound on the optimum, and tells the listener.
    ///
    /// Only a proven plan is announced, so a stop never returns less than was announced.
    pub(crate) fn raise(&self, bound: f64) {
        let incumbent = self.incumbent;
        incumbent.raise(bound);
        self.context.report(incumbent.proven_summary(), incumbent.bound(), self.meter.nodes.get());
    }
}

/// The settings of `context` with a moment's time, although it has been stopped.
pub(crate) fn overtime(context: &Context) -> Context {
    context.silent().with_cancel(Cancel::new()).with_time_limit(GRACE)
}
