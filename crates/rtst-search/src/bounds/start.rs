//! What one solve of a bound hands to the next, so that it need not begin from nothing.

use std::any::Any;

/// A bound's own state at a node, such as a basis.
pub(crate) trait Warm: Any + Fork + Send + Sync {
    /// About how many bytes it holds.
    fn bytes(&self) -> usize;

    /// Lets go of what a node cannot afford to keep while it waits.
    fn park(&mut self) {}

    /// Takes less room still, at some cost in time, until it is [unpacked](Self::unpack).
    fn pack(&mut self) {}

    fn unpack(&mut self) {}
}

pub(crate) trait Fork {
    fn fork(&self) -> Box<dyn Warm>;
}

impl<T: Warm + Clone> Fork for T {
    fn fork(&self) -> Box<dyn Warm> {
        Box::new(self.clone())
    }
}

/// The state of whichever bound last solved with it. It is empty before the first solve.
#[derive(Default)]
pub(crate) struct Start(Option<Box<dyn Warm>>);

impl Start {
    pub(crate) fn new(state: impl Warm) -> Self {
        Self(Some(Box::new(state)))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn peek<T: Warm>(&self) -> Option<&T> {
        (self.0.as_deref()? as &dyn Any).downcast_ref()
    }

    pub(crate) fn take<T: Warm>(self) -> Option<T> {
        (self.0? as Box<dyn Any>).downcast().ok().map(|state| *state)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |state| state.bytes())
    }

    pub(crate) fn park(&mut self) {
        self.0.iter_mut().for_each(|state| state.park());
    }

    pub(crate) fn pack(&mut self) {
        self.0.iter_mut().for_each(|state| state.pack());
    }

    pub(crate) fn unpack(&mut self) {
        self.0.iter_mut().for_each(|state| state.unpack());
    }
}

impl Clone for Start {
    fn clone(&self) -> Self {
        Self(self.0.as_ref().map(|state| state.fork()))
    }
}
