//! Whether prices lie in an ellipsoid, or below it, on points whose place is known.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst::uncertainty::{contains, covers};
use rtst::{Context, Ellipsoid, UncertaintySet};

/// Prices that move together, whose own part may be a thousandth of that, at scales far apart.
fn draw(random: &mut ChaCha8Rng) -> Ellipsoid {
    let (items, factors) = (random.random_range(1..40), random.random_range(1..50));
    let own = 10_f64.powi(-random.random_range(0..4));
    let scales = Vec::from_iter((0..items).map(|_| 10_f64.powi(random.random_range(-6..7))));
    let entry = |factor, random: &mut ChaCha8Rng| {
        random.random_range(-1.0..1.0) * if factor == 0 { 1.0 } else { own }
    };
    let mut row =
        |scale: &f64| Vec::from_iter((0..factors).map(|factor| scale * entry(factor, random)));
    let matrix = Vec::from_iter(scales.iter().map(&mut row));
    let radii = random.random_bool(0.3).then(|| scales.iter().map(|scale| own * scale).collect());
    Ellipsoid::new(scales.iter().map(|scale| 20.0 * scale).collect(), Some(matrix), radii).unwrap()
}

#[test]
fn a_worst_scenario_is_the_last_point_of_its_ray() {
    let context = &Context::new();
    for seed in 0..200 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let set = draw(random);
        let largest = set.nominal().iter().copied().fold(0.0, f64::max);
        let share = |centre: &f64| random.random_range(0.1..1.0) * 1e-13 * largest / centre;
        let worst = set.worst(&Vec::from_iter(set.nominal().iter().map(share)), context).unwrap();
        let at = |part: f64| {
            let pairs = set.nominal().iter().zip(&worst.scenario.costs);
            Vec::from_iter(pairs.map(|(centre, cost)| centre + part * (cost - centre)))
        };
        for (part, is_inside) in [(0.0, true), (0.9, true), (1.0, true), (1.2, false), (2.0, false)]
        {
            assert_eq!(contains(&set, &at(part), context), Ok(is_inside), "seed {seed}: {part}");
            assert_eq!(covers(&set, &at(part), context), Ok(is_inside), "seed {seed}: {part}");
        }
        let mut lower = at(1.0);
        lower[0] = 0.0;
        assert_eq!(contains(&set, &lower, context), Ok(false), "seed {seed}");
        assert_eq!(covers(&set, &lower, context), Ok(true), "seed {seed}");
    }
}
