//! What the LP of one node hands to the next.

use std::sync::Arc;

use rtst_core::Row;

use super::mixture::Mixture;
use super::working::Working;
use crate::bounds::limits::Covers;
use crate::bounds::start::Warm;
use crate::lp::generated::Generated;
use crate::lp::names::Basis;
use crate::lp::solved::Solved;
use crate::region::PriceBox;

#[derive(Clone)]
pub(super) struct State<Memory> {
    pub(super) working: Working,
    pub(super) basis: Arc<Basis>,
    /// The problem's rows that were found violated, and the items that were found bought twice, ascending.
    pub(super) found: Generated<Row>,
    pub(super) twice: Vec<usize>,
    pub(super) covers: Covers,
    /// The solutions that stand in for the problem's rows, if any do.
    pub(super) mixture: Option<Mixture>,
    pub(super) memory: Memory,
    /// The last LP, which a node cannot afford while it waits, and the prices that it was written for while it
    /// has all that the rest calls for.
    pub(super) live: Option<Arc<Solved>>,
    pub(super) written_for: Option<PriceBox>,
    /// The solves since the LP was last thinned, and its size after that.
    pub(super) age: usize,
    pub(super) thin_size: Option<usize>,
}

impl<Memory> State<Memory> {
    pub(super) fn new(working: Working, mixture: Option<Mixture>, memory: Memory) -> Self {
        Self {
            working,
            basis: Arc::default(),
            found: Generated::default(),
            twice: Vec::new(),
            covers: Covers::default(),
            mixture,
            memory,
            live: None,
            written_for: None,
            age: 0,
            thin_size: Some(0),
        }
    }
}

impl<Memory: Warm + Clone> Warm for State<Memory> {
    fn bytes(&self) -> usize {
        let found = self.found.iter().map(|(_, row)| 16 + 4 * row.terms.len());
        let mixed = self.mixture.iter().flat_map(|mixture| mixture.solutions.iter());
        let shared = found.chain(mixed.map(|(_, solution)| 32 + 2 * solution.len())).sum::<usize>();
        shared
            + self.working.bytes()
            + self.basis.bytes()
            + self.covers.bytes()
            + self.memory.bytes()
    }

    fn park(&mut self) {
        self.live = None;
        self.memory.park();
    }

    fn pack(&mut self) {
        self.working.pack();
        self.basis = self.basis.packed().into();
    }

    fn unpack(&mut self) {
        self.working.unpack();
        self.basis = self.basis.unpacked().into();
    }
}
