//! What a caller may choose about a job, beside its context.

use std::fmt;
use std::sync::Arc;

use crate::method::Method;

type Listener = dyn Fn(&str) + Send + Sync;

/// How a job is done. By default: with [`Method::Auto`], and in silence.
#[derive(Clone, Default)]
pub struct Options {
    pub(super) method: Method,
    listener: Option<Arc<Listener>>,
}

impl Options {
    /// Sets the method that finds plans.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets a function that hears, from any thread, what a job of several steps is doing. The main
    /// search reports to the [context](crate::Context::with_progress) instead.
    #[must_use]
    pub fn with_steps(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    pub(super) fn tell(&self, step: &str) {
        if let Some(listener) = &self.listener {
            listener(step);
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options").field("method", &self.method).finish_non_exhaustive()
    }
}
