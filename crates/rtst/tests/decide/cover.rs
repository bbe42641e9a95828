//! The promise of a chosen budget on rows that it has not seen.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst::decide::{self, Decision, Options, Sizing};
use rtst::io::{Dialect, Recipe, SetChoice};
use rtst::{Cancel, Context};

use crate::{history, normal, tender};

const LANES: usize = 40;
const UNSEEN: usize = 4000;

/// A decision on `weeks` of prices that move with one market, which lingers from week to week, and the
/// share of later weeks on which it breaks its promise.
fn tried(
    seed: u64,
    weeks: usize,
    set: Option<SetChoice>,
    sizing: Sizing,
    context: &Context,
) -> (Decision, f64) {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let lanes = Vec::from_iter(
        (0..LANES).map(|_| (random.random_range(700.0..2600.0), random.random_range(0.04..0.16))),
    );
    let mut market = 0.0;
    let rows = Vec::from_iter((0..weeks + UNSEEN).map(|_| {
        market = 0.3 * market + 0.95 * normal(random);
        let price = |&(base, spread): &(f64, f64)| {
            (base * (spread * 0.7 * (market + normal(random))).exp()).round()
        };
        Vec::from_iter(lanes.iter().map(price))
    }));
    let bids = Vec::from_iter(lanes.iter().map(|&(base, _)| {
        let loads = f64::from(random.random_range(50..500));
        (loads, Vec::from_iter((0..2).map(|_| (base * random.random_range(1.05..1.25)).round())))
    }));
    let mut recipe = Recipe::default();
    recipe.set = set;
    let input = tender(&bids, &rows[..weeks], recipe, sizing);
    let decision = decide::solve(input, &Options::default(), context).unwrap();
    let later =
        decision.input.read_prices(history(&rows[weeks..]), &Dialect::default(), None).unwrap();
    let backtest = decision.backtest(&later, &rtst::context());
    (decision, backtest.map_or(f64::NAN, |own| own.rows_above_value as f64 / UNSEEN as f64))
}

#[test]
fn a_cover_of_90_percent_breaks_its_promise_on_4_to_16_percent_of_unseen_rows() {
    for (seed, set) in (0..6).map(|seed| (seed, None)).chain([(6, Some(SetChoice::Ellipsoid(2.0)))])
    {
        let (decision, broken) = tried(seed, 260, set, Sizing::Cover(0.9), &rtst::context());
        let cover = decision.findings.cover.unwrap();
        assert!((0.04..=0.16).contains(&broken), "seed {seed}: {broken} under {cover:?}");
        assert!((0.9..0.93).contains(&cover.unseen.share()), "seed {seed}: {cover:?}");
        assert!(cover.interval[0] < 0.9 && 0.9 < cover.interval[1], "seed {seed}: {cover:?}");
    }
}

#[test]
fn more_cover_takes_a_larger_budget_and_any_number_of_threads_the_same() {
    let chosen = |share, threads| {
        let context = rtst::context().with_threads(threads);
        tried(9, 60, None, Sizing::Cover(share), &context).0.findings.cover.unwrap().chosen
    };
    assert!(chosen(0.7, 2) < chosen(0.95, 2));
    assert_eq!(chosen(0.95, 1), chosen(0.95, 3));
}

#[test]
fn a_cover_that_the_rows_cannot_show_is_doubted() {
    let (decision, _) = tried(1, 20, None, Sizing::Cover(0.99), &rtst::context());
    assert!(decision.input.document.warnings.concat().contains("20 rows are too few"));
}

#[test]
fn a_stop_while_choosing_takes_the_safest_budget_and_says_so() {
    let cancel = Cancel::new();
    cancel.cancel();
    let (decision, _) =
        tried(1, 20, None, Sizing::Cover(0.9), &rtst::context().with_cancel(cancel));
    let cover = decision.findings.cover.unwrap();
    assert_eq!((cover.chosen, cover.unseen.rows), (LANES as f64, 0));
    assert!(decision.input.document.warnings.concat().contains("interrupted while --cover"));
}
