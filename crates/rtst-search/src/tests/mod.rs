//! Private parts of the engine against brute force.

mod bounds;
mod covers;
mod decompose;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Instance, Problem, Row, Sense, cost_of};

use crate::incumbent::Incumbent;
use crate::job::Job;
use crate::meter::Meter;

const GAP: f64 = 1e-6;

fn subsets(items: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_u32 << items).map(move |set| (0..items).filter(|item| set >> item & 1 == 1).collect())
}

fn holds(row: &Row, items: &[usize]) -> bool {
    row.holds(|item| f64::from(items.contains(&item)))
}

/// Whole numbers from `least` to `most`, so that there are ties.
fn wholes(rng: &mut ChaCha8Rng, count: usize, least: i32, most: i32) -> Vec<f64> {
    (0..count).map(|_| rng.random_range(least..=most).into()).collect()
}

fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn any_sense(rng: &mut ChaCha8Rng) -> Sense {
    [Sense::AtMost, Sense::AtLeast, Sense::Equal][rng.random_range(0..3)]
}

fn in_job<T>(instance: &Instance, work: impl FnOnce(Job) -> T) -> T {
    let (context, meter) = (Context::new().with_gap(GAP).with_threads(1), Meter::default());
    let incumbent = Incumbent::new(instance, GAP, 0.0);
    work(Job { instance, context: &context, incumbent: &incumbent, meter: &meter })
}

/// The 0-1 points of a few rows, all listed.
#[derive(Debug)]
struct Listed {
    items: usize,
    rows: Vec<Row>,
    solutions: Vec<Vec<usize>>,
}

impl Listed {
    fn new(items: usize, rows: Vec<Row>) -> Self {
        let solutions = subsets(items).filter(|set| rows.iter().all(|row| holds(row, set)));
        Self { items, solutions: solutions.collect(), rows }
    }
}

impl Problem for Listed {
    fn items(&self) -> usize {
        self.items
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        self.rows.iter().all(|row| holds(row, items))
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        _: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let allowed = self.solutions.iter().filter(|items| {
            forced.iter().all(|item| items.contains(item)) && cost_of(items, costs).is_finite()
        });
        Ok(allowed.min_by(|a, b| cost_of(a, costs).total_cmp(&cost_of(b, costs))).cloned())
    }

    fn takes_negative_costs(&self) -> bool {
        true
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        for row in &self.rows {
            model.add_row(row, chosen);
        }
    }
}
