//! How much branching on each item has raised bounds, over all queries so far.

use crate::oracle::sides::Literal;

/// How many records a literal's mean is taken over. Older ones fade, since the costs drift.
const MEMORY: f64 = 16.0;

#[derive(Clone, Copy, Default)]
struct Mean {
    value: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64, memory: f64) {
        self.count = (self.count + 1.0).min(memory);
        self.value += (value - self.value) / self.count;
    }
}

/// For each literal, the rise of the bound for each unit that its share was moved.
pub(super) struct Pseudocosts {
    rates: Vec<Mean>,
    overall: Mean,
}

impl Pseudocosts {
    pub(super) fn new(items: usize) -> Self {
        Self { rates: vec![Mean::default(); 2 * items], overall: Mean::default() }
    }

    pub(super) fn record(&mut self, literal: Literal, rate: f64) {
        self.rates[literal.index()].add(rate, MEMORY);
        self.overall.add(rate, MEMORY * MEMORY);
    }

    /// The product of the rises that branching on `item`, which has this `share`, promises. A literal
    /// with no record is overrated, so that it gets one.
    pub(super) fn score(&self, item: usize, share: f64) -> f64 {
        let typical = self.overall.value + 1e-9;
        let rate = |takes: bool| match self.rates[Literal::new(item, takes).index()] {
            Mean { count: 0.0, .. } => 2.0 * typical,
            Mean { value, .. } => value + 1e-2 * typical,
        };
        rate(false) * share * rate(true) * (1.0 - share)
    }
}
