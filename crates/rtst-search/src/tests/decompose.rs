use rtst_core::Weighted;
use rtst_uncertainty::Hull;

use super::*;
use crate::lp::decompose::decompose;
use crate::lp::rows::Rows;

/// Decomposes a random mixture of solutions, and says whether that worked. What is found must be right.
fn is_decomposed(problem: Listed, rng: &mut ChaCha8Rng, seed: u64) -> bool {
    let mixed = |parts: &[Weighted], items: usize| -> Vec<f64> {
        let holding = |item| parts.iter().filter(move |part| part.items.contains(&item));
        (0..items).map(|item| holding(item).map(|part| part.weight).sum::<f64>().min(1.0)).collect()
    };
    let (items, weights) = (problem.items, wholes(rng, 1 + seed as usize % 5, 1, 4));
    let part = |weight: &f64| Weighted {
        weight: weight / weights.iter().sum::<f64>(),
        items: problem.solutions[rng.random_range(0..problem.solutions.len())].clone(),
    };
    let shares = mixed(&Vec::from_iter(weights.iter().map(part)), items);
    let set = Hull::new(vec![vec![0.0; items]]).unwrap();
    let instance = Instance::new(problem, vec![0.0; items], set).unwrap();
    let (problem, rows) = (instance.problem(), Rows::of(instance.problem()).unwrap());
    let found = in_job(&instance, |job| decompose((problem, &rows), &shares, job).unwrap());
    let Some(parts) = found else { return false };
    assert!(parts.iter().all(|p| p.weight >= 0.0 && problem.is_solution(&p.items)), "seed {seed}");
    assert!((parts.iter().map(|part| part.weight).sum::<f64>() - 1.0).abs() < 1e-9, "seed {seed}");
    let is_same = mixed(&parts, items).iter().zip(&shares).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_same, "seed {seed}: {parts:?} for {shares:?}");
    true
}

/// Rows that count runs of items have only whole vertices.
#[test]
fn every_point_of_an_integral_polytope_is_decomposed() {
    for seed in 0..2000 {
        let mut rng = seeded(seed);
        let met = wholes(&mut rng, 8, 0, 1);
        let run = |_| {
            let from = rng.random_range(0..8);
            let run = from..rng.random_range(from + 1..=8);
            Row::count(run.clone(), any_sense(&mut rng), met[run].iter().sum())
        };
        let problem = Listed::new(8, (0..4).map(run).collect());
        assert!(is_decomposed(problem, &mut rng, seed), "seed {seed}");
    }
}

#[test]
fn with_fractional_vertices_the_mixture_is_right_or_missing() {
    let is_found = |&seed: &u64| {
        let mut rng = seeded(seed);
        let row =
            |_| Row::new(wholes(&mut rng, 7, -1, 5).into_iter().enumerate(), Sense::AtMost, 6.0);
        is_decomposed(Listed::new(7, (0..2).map(row).collect()), &mut rng, seed)
    };
    assert!((200..1000).contains(&(0..1000).filter(is_found).count()));
}
