use rtst_core::Termination;

use super::*;

/// A 0-1 program with ties, zeros and costs of either sign.
fn program(seed: u64, scale: f64) -> Model {
    let (mut model, mut random) = (Model::new(), random(seed));
    let noise = [0.0, 1e-7, 1.0][random.random_range(0..3)];
    let vars: Vec<Var> = (0..random.random_range(1..12))
        .map(|_| f64::from(random.random_range(-1..6)) + noise * random.random::<f64>())
        .map(|cost| model.binary(scale * cost))
        .collect();
    for _ in 0..random.random_range(1..6) {
        let most = [2, 10, 1000][random.random_range(0..3)];
        let terms: Vec<_> = vars
            .iter()
            .map(|&var| (var, f64::from(random.random_range(-most / 3..most))))
            .collect();
        let side = (terms.iter().map(|&(_, a)| a).sum::<f64>() * random.random::<f64>()).round();
        let ranges = [(side, INF), (side, INF), (side, INF), (-INF, 2.0 * side), (side, side)];
        let (lower, upper) = ranges[random.random_range(0..5)];
        model.constrain(terms, lower, upper);
    }
    model
}

fn brute_force(model: &Model) -> Option<f64> {
    let feasible = corners(model.columns().len()).filter(|point| meets_rows(model, point));
    feasible.map(|point| value(model, &point)).reduce(f64::min)
}

#[test]
fn optima_match_brute_force_at_every_scale() {
    for seed in 0..1000 {
        let scale = [1e-12, 1.0, 1e30][seed as usize % 3];
        let mut model = program(seed, scale);
        // A continuous variable brings other cuts and heuristics into play.
        if seed % 2 == 1 {
            model.continuous(0.0, 0.0, 1.0);
        }
        let answer = solve(&model);
        let Some(optimum) = brute_force(&model) else {
            assert_eq!(answer.termination, Termination::Infeasible, "seed {seed}");
            continue;
        };
        let point = answer.values.unwrap_or_else(|| panic!("seed {seed} has a solution"));
        assert!(meets_rows(&model, &point), "seed {seed}");
        assert!(value(&model, &point) - optimum <= 1e-9 * scale, "seed {seed}");
        assert!((answer.bound - optimum).abs() <= 1e-9 * scale, "seed {seed}");
    }
}

#[test]
fn a_stop_on_the_gap_keeps_an_honest_bound() {
    let mut left_open = 0;
    for seed in 0..300 {
        let model = program(seed, 1.0);
        let Some(optimum) = brute_force(&model) else { continue };
        let answer = context().solve(&model, 0.5).unwrap();
        let found = value(&model, &answer.values.unwrap());
        assert!(answer.bound <= optimum + 1e-9, "seed {seed}");
        assert!(found - answer.bound <= 0.5 * found.abs().max(answer.bound.abs()) + 1e-9);
        left_open += usize::from(answer.bound < found - 1e-6);
    }
    assert!(left_open > 0);
}

#[test]
fn threads_may_solve_at_once() {
    std::thread::scope(|scope| {
        for thread in 0..4 {
            scope.spawn(move || {
                for model in (0..25).map(|seed| program(4 * seed + thread, 1.0)) {
                    assert_eq!(solve(&model).values.is_some(), brute_force(&model).is_some());
                }
            });
        }
    });
}
