//! Random numbers that never change.
//!
//! ChaCha8's output is fixed by its specification. The ranges of the `rand` crate are not: they
//! differ between releases and word sizes. So ranges are cut from the raw output here.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

/// The parts of an instance. Each has its own stream, so that changing one leaves the others.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Problem = 0,
    Prices = 1,
    Set = 2,
}

pub(crate) struct RandomSource(ChaCha8Rng);

impl RandomSource {
    pub(crate) fn new(seed: u64, stream: Stream) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(stream as u64);
        Self(generator)
    }

    /// A whole number below `count`.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.0.next_u64()) * count as u128) >> 64) as usize
    }

    /// A number from `low` up to `high`.
    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        let share = (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64;
        low + (high - low) * share
    }

    /// True with the given probability.
    pub(crate) fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }
}
