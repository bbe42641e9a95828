//! The figures beside a plan, against a list of all first stages.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst::decide::{self, Options, Sizing};
use rtst::io::{Figure, Recipe, SetChoice};

use crate::tender;

const LANES: usize = 4;
const CARRIERS: usize = 2;
const BUDGET: usize = 2;

/// Each lane's carrier, unless it waits.
type Award = Vec<Option<usize>>;

fn awards() -> impl Iterator<Item = Award> {
    let choice = |code: usize, lane| {
        (code / (CARRIERS + 1).pow(lane as u32) % (CARRIERS + 1)).checked_sub(1)
    };
    (0..(CARRIERS + 1).pow(LANES as u32))
        .map(move |code| (0..LANES).map(|lane| choice(code, lane)).collect())
}

#[track_caller]
fn assert_near(found: Option<f64>, wanted: Option<f64>, seed: u64) {
    let is_near = |(a, b): (f64, f64)| (a - b).abs() <= 1e-6 * b;
    assert!(
        found == wanted || found.zip(wanted).is_some_and(is_near),
        "seed {seed}: {found:?}, not {wanted:?}"
    );
}

#[test]
fn usual_both_simple_ways_hindsight_and_the_record_heed_the_limits() {
    for seed in 0..120 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut draw = |least: u32, most| f64::from(random.random_range(least..=most));
        let lanes =
            Vec::from_iter((0..LANES).map(|_| (draw(1, 5), vec![draw(6, 10), draw(8, 12)])));
        let past = Vec::from_iter((0..5).map(|_| Vec::from_iter((0..LANES).map(|_| draw(0, 16)))));
        let (cap, least) = (draw(5, 12), draw(0, 1));
        let mut recipe = Recipe::default();
        recipe.set = Some(SetChoice::RelativeBudget(BUDGET as f64));
        recipe.limits = [format!("Loads per Carrier <= {cap}"), format!("items >= {least}")]
            .map(|rule| rule.parse().unwrap())
            .into();
        let context = rtst::context().with_gap(0.0).with_threads(1 + seed as usize % 2);
        let decision = decide::solve(
            tender(&lanes, &past, recipe, Sizing::Given),
            &Options::default(),
            &context,
        )
        .unwrap();

        let is_allowed = |award: &Award| {
            let loads = |carrier| {
                (0..LANES)
                    .filter(|&lane| award[lane] == Some(carrier))
                    .map(|lane| lanes[lane].0)
                    .sum::<f64>()
            };
            (0..CARRIERS).all(|carrier| loads(carrier) <= cap)
                && award.iter().flatten().count() as f64 >= least
        };
        let total = |award: &Award, spot: &[f64]| -> f64 {
            (0..LANES)
                .map(|lane| {
                    lanes[lane].0 * award[lane].map_or(spot[lane], |own| lanes[lane].1[own])
                })
                .sum()
        };
        let mean = Vec::from_iter(
            (0..LANES).map(|lane| past.iter().map(|row| row[lane]).sum::<f64>() / 5.0),
        );
        let worst = |award: &Award| {
            let rise = |lane: usize| {
                lanes[lane].0 * past.iter().map(|row| row[lane] - mean[lane]).fold(0.0, f64::max)
            };
            let mut rises =
                Vec::from_iter((0..LANES).filter(|&lane| award[lane].is_none()).map(rise));
            rises.sort_by(|a, b| b.total_cmp(a));
            total(award, &mean) + rises.iter().take(BUDGET).sum::<f64>()
        };
        let best = |cost: &dyn Fn(&Award) -> Option<f64>| {
            awards().filter(is_allowed).filter_map(|award| cost(&award)).reduce(f64::min)
        };
        let mut plan = vec![None; LANES];
        for &item in &decision.outcome.plan.as_ref().unwrap().first_stage {
            plan[item / CARRIERS] = Some(item % CARRIERS);
        }

        let (found, waiting) = (&decision.findings, Some(vec![None; LANES]).filter(is_allowed));
        assert!(![found.all_now, found.all_later].contains(&Figure::Unknown), "seed {seed}");
        assert_near(decision.value(), best(&|award| Some(worst(award))), seed);
        assert_near(found.usual.total(), Some(total(&plan, &mean)), seed);
        assert_near(
            found.all_now.total(),
            best(&|award| (!award.contains(&None)).then(|| worst(award))),
            seed,
        );
        assert_near(found.all_later.total(), waiting.as_ref().map(worst), seed);
        assert_near(
            found.all_later_usual.total(),
            waiting.as_ref().map(|award| total(award, &mean)),
            seed,
        );
        let held = past.iter().filter(|row| total(&plan, row) <= worst(&plan) + 1e-9).count();
        assert_eq!(found.history.unwrap().held, held, "seed {seed}");

        let backtest =
            decision.backtest(&decision.input.document.history().unwrap(), &context).unwrap();
        for (row, totals) in past.iter().zip(&backtest.totals) {
            assert_near(totals[2], waiting.as_ref().map(|award| total(award, row)), seed);
            assert_near(totals[3], best(&|award| Some(total(award, row))), seed);
        }
    }
}
