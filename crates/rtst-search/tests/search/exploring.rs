//! A branch and bound for the cheapest subset that reaches a target.
#![allow(deprecated)]

use rtst_core::{Cancel, Context, Halt, Stop};
use rtst_search::{Branching, Incumbent, explore};

const NUMBERS: [f64; 16] = [
    97.0, 89.5, 83.0, 79.25, 73.0, 71.5, 67.0, 61.75, 59.0, 53.5, 47.0, 43.25, 41.0, 37.5, 31.0,
    29.75,
];
const TARGET: f64 = 480.1;

/// Each node claims to hold this many bytes.
struct Subsets(usize);

impl Branching for Subsets {
    /// How many numbers are decided. The bound is the sum of those taken.
    type Node = usize;
    type Plan = ();

    fn expand(
        &self,
        next: usize,
        sum: f64,
        incumbent: &Incumbent<()>,
    ) -> Result<Vec<(f64, usize)>, Halt> {
        if sum >= TARGET {
            incumbent.offer(sum, 0, ());
        }
        let number = NUMBERS.get(next).filter(|_| sum < TARGET);
        Ok(number.map_or(Vec::new(), |number| vec![(sum, next + 1), (sum + number, next + 1)]))
    }

    fn weight(&self, _: &usize) -> usize {
        self.0
    }
}

fn optimum() -> f64 {
    let sum = |set: u32| (0..16).filter(|at| set >> at & 1 == 1).map(|at| NUMBERS[at]).sum::<f64>();
    (0..1 << 16).map(sum).filter(|&sum| sum >= TARGET).fold(f64::MAX, f64::min)
}

#[test]
fn any_number_of_threads_finds_the_optimum_also_when_memory_is_short() {
    for (threads, weight) in [(1, 8), (4, 8), (1, 1 << 27), (4, 1 << 27)] {
        let (incumbent, context) = (Incumbent::new(0.0), Context::new().with_threads(threads));
        let (bound, halt) = explore(&Subsets(weight), (0.0, 0), &incumbent, &context);
        assert_eq!((bound, incumbent.value(), halt), (optimum(), optimum(), None));
    }
}

#[test]
fn a_cancelled_search_has_the_least_bound_of_its_open_nodes() {
    let cancel = Cancel::new();
    let context = Context::new().with_threads(3).with_cancel(cancel.clone());
    let context = context.with_progress(move |progress| {
        if progress.steps > 5000 {
            cancel.cancel();
        }
    });
    let (bound, halt) = explore(&Subsets(8), (0.0, 0), &Incumbent::new(0.0), &context);
    assert_eq!(halt, Some(Stop::Interrupted.into()));
    assert!(bound < optimum());
}
