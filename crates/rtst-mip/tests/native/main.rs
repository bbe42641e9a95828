//! The solvers against brute force, against their known pitfalls, and under a stop.

mod cones;
mod integers;
mod linear;
mod manners;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst_core::model::{Model, Var};
use rtst_core::{Answer, Context, dot};

const INF: f64 = f64::INFINITY;

fn context() -> Context {
    Context::new().with_solver(rtst_mip::Native)
}

fn solve(model: &Model) -> Answer {
    context().solve_fully(model).unwrap()
}

fn random(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn value(model: &Model, point: &[f64]) -> f64 {
    dot(&model.columns().iter().map(|column| column.cost).collect::<Vec<_>>(), point)
}

fn meets_rows(model: &Model, point: &[f64]) -> bool {
    model.constraints().iter().all(|row| {
        let sum: f64 = row.terms.iter().map(|&(var, a)| a * point[var.index()]).sum();
        row.lower - 1e-7 <= sum && sum <= row.upper + 1e-7
    })
}

/// All 0-1 points with `count` entries.
fn corners(count: usize) -> impl Iterator<Item = Vec<f64>> {
    (0..1_u32 << count).map(move |bits| (0..count).map(|at| f64::from(bits >> at & 1)).collect())
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

/// The market split problem of Cornuéjols and Dawande, which branch and bound needs ages to close.
fn market_split(rows: usize, seed: u64) -> (Model, Vec<Var>) {
    let (mut model, mut random) = (Model::new(), random(seed));
    let chosen: Vec<Var> = (0..10 * (rows - 1)).map(|_| model.binary(0.0)).collect();
    let mut misses = Vec::new();
    for _ in 0..rows {
        let mut terms: Vec<_> =
            chosen.iter().map(|&var| (var, f64::from(random.random_range(0..100)))).collect();
        let half = (terms.iter().map(|&(_, a)| a).sum::<f64>() / 2.0).floor();
        for sign in [1.0, -1.0] {
            misses.push(model.continuous(1.0, 0.0, INF));
            terms.push((misses[misses.len() - 1], sign));
        }
        model.constrain(terms, half, half);
    }
    (model, misses)
}
