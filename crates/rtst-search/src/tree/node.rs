//! A part of the search.

use std::sync::Arc;

use crate::bounds::bound::Share;
use crate::bounds::start::Start;
use crate::choice::Choice;
use crate::decisions::Decisions;
use crate::packed::Packed;

pub(crate) struct Node {
    decisions: Decisions,
    pub(super) start: Start,
    origin: Option<Origin>,
    /// Whether the start is packed, and the choices if they are too.
    is_packed: bool,
    choices: Option<Packed<Choice>>,
}

/// The share that was split to make a node, which half the node is, and the value of the parent's relaxation.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) share: Share,
    pub(super) half: usize,
    pub(super) value: f64,
}

impl Node {
    pub(super) fn new(decisions: Decisions, start: Start) -> Self {
        Self { decisions, start, origin: None, is_packed: false, choices: None }
    }

    pub(super) fn with(self, origin: Option<Origin>) -> Self {
        Self { origin, ..self }
    }

    /// Makes it small for a long wait.
    pub(super) fn pack(&mut self) {
        self.start.pack();
        self.is_packed = true;
        // Choices that other nodes share take less room as they are.
        if let Some(choices) = Arc::get_mut(&mut self.decisions.choices) {
            let alphabet = &[Choice::Free, Choice::NotNow, Choice::Now];
            self.choices = Some(Packed::new(&std::mem::take(choices), alphabet));
        }
    }

    pub(super) fn open(mut self) -> (Decisions, Start, Option<Origin>) {
        if self.is_packed {
            self.start.unpack();
        }
        self.choices.into_iter().for_each(|packed| self.decisions.choices = packed.unpack().into());
        (self.decisions, self.start, self.origin)
    }

    /// About how many bytes it holds.
    pub(super) fn bytes(&self) -> usize {
        let packed = self.choices.as_ref().map_or(0, Packed::bytes);
        self.decisions.bytes() + packed + self.start.bytes() + 256
    }
}
