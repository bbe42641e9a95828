//! An optimum is checked by its own certificate: a point that meets the rows, and duals that bound it.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst_core::simplex::{Ending, Lp, Place, Simplex};
use rtst_core::{Context, dot};

/// A sparse and degenerate LP around a known point.
struct Drawn {
    costs: Vec<f64>,
    inside: Vec<f64>,
    rows: Vec<(Vec<f64>, (f64, f64))>,
}

fn draw(rng: &mut ChaCha8Rng) -> Drawn {
    let (columns, rows) = (rng.random_range(1..60), rng.random_range(0..50));
    let mut whole = |least: i32, most: i32| f64::from(rng.random_range(least..=most));
    let inside: Vec<f64> = (0..columns).map(|_| whole(0, 2) / 2.0).collect();
    let row = |_| {
        let terms: Vec<f64> =
            (0..columns).map(|_| whole(-3, 3) * f64::from(whole(0, 4) == 0.0)).collect();
        let sum = dot(&terms, &inside);
        let ranges = [
            (sum, sum),
            (f64::NEG_INFINITY, sum),
            (sum - 1.0, f64::INFINITY),
            (sum - 1.0, sum + 1.0),
        ];
        (terms, ranges[whole(0, 3) as usize])
    };
    let rows = (0..rows).map(row).collect();
    Drawn { costs: (0..columns).map(|_| whole(-3, 3)).collect(), inside, rows }
}

/// The LP with any places at all as its guessed basis.
fn start(drawn: &Drawn, rng: &mut ChaCha8Rng) -> Simplex {
    let mut place = || [Place::Lower, Place::Upper, Place::Basic][rng.random_range(0..3)];
    let mut lp = Lp::default();
    for &cost in &drawn.costs {
        lp.column(cost, 0.0, 1.0, place());
    }
    for (terms, range) in &drawn.rows {
        lp.row(terms.iter().copied().enumerate(), *range, place());
    }
    Simplex::new(lp)
}

fn solve(simplex: &mut Simplex, cutoff: f64) -> Ending {
    simplex.solve(cutoff, usize::MAX, &Context::new()).unwrap()
}

fn assert_optimal(simplex: &Simplex, drawn: &Drawn, seed: u64) {
    let point: Vec<f64> = (0..drawn.costs.len()).map(|column| simplex.value(column)).collect();
    let is_within =
        |value: f64, (lower, upper): (f64, f64)| lower - 1e-8 <= value && value <= upper + 1e-8;
    assert!(point.iter().all(|&value| is_within(value, (0.0, 1.0))), "seed {seed}");
    assert!(
        drawn.rows.iter().all(|(terms, range)| is_within(dot(terms, &point), *range)),
        "seed {seed}"
    );
    for claimed in [simplex.objective(), simplex.safe_bound().0] {
        assert!((dot(&drawn.costs, &point) - claimed).abs() < 1e-7, "seed {seed}");
    }
}

#[test]
fn any_guess_at_a_basis_leads_to_the_optimum_also_after_fixing_variables() {
    for seed in 0..1500 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let drawn = draw(rng);
        let mut simplex = start(&drawn, rng);
        for column in 0..drawn.costs.len().min(4) {
            assert_eq!(solve(&mut simplex, f64::INFINITY), Ending::Optimal, "seed {seed}");
            assert_optimal(&simplex, &drawn, seed);
            simplex.fix(column, drawn.inside[column]);
            simplex.refresh();
        }
    }
}

#[test]
fn a_row_that_asks_for_less_than_the_optimum_is_infeasible_and_a_cutoff_is_a_true_bound() {
    for seed in 0..500 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut drawn = draw(rng);
        let mut simplex = start(&drawn, rng);
        solve(&mut simplex, f64::INFINITY);
        let optimum = simplex.objective();

        let mut early = start(&drawn, rng);
        assert_eq!(solve(&mut early, optimum - 0.5), Ending::Cutoff, "seed {seed}");
        assert!(
            (optimum - 0.5 - 1e-6..optimum + 1e-6).contains(&early.safe_bound().0),
            "seed {seed}"
        );

        drawn.rows.push((drawn.costs.clone(), (f64::NEG_INFINITY, optimum - 0.01)));
        assert_eq!(
            solve(&mut start(&drawn, rng), f64::INFINITY),
            Ending::Infeasible,
            "seed {seed}"
        );
    }
}
