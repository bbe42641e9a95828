//! A part of the search.

use crate::bounds::bound::Share;
use crate::bounds::start::Start;
use crate::decisions::Decisions;

pub(crate) struct Node {
    pub(super) decisions: Decisions,
    pub(super) start: Start,
    pub(super) origin: Option<Origin>,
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
        Self { decisions, start, origin: None }
    }
}
