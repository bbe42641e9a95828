//! What a library owes its host: it stops when told, prints nothing and leaves signals alone.

use std::process::Command;
use std::thread;
use std::time::Duration;

use rtst_core::{Cancel, Stop, Termination};

use super::*;

const SOON: Duration = Duration::from_millis(300);

/// A covering LP that takes a simplex or interior-point method minutes.
fn large_cover(integer: bool) -> Model {
    let (mut model, mut random) = (Model::new(), random(1));
    let vars: Vec<Var> = (0..20_000).map(|_| model.binary(1.0 + random.random::<f64>())).collect();
    vars.iter().for_each(|&var| model.column_mut(var).integer = integer);
    for _ in 0..20_000 {
        let terms = (0..10).map(|_| (vars[random.random_range(0..vars.len())], 1.0));
        model.constrain(terms, 1.0, INF);
    }
    model
}

fn assert_still_usable() {
    let (model, _) = market_split(2, 1);
    assert_eq!(solve(&model).termination, Termination::Optimal);
}

#[test]
fn a_cancel_ends_a_search_with_its_incumbent_and_bound() {
    let (model, _) = market_split(7, 1);
    // The wait grows, as another test may hold CBC's lock.
    let answer = (0..8).find_map(|round| {
        let cancel = Cancel::new();
        let context = context().with_cancel(cancel.clone());
        let answer = thread::scope(|scope| {
            let solving = scope.spawn(|| context.solve(&model, 0.0).unwrap());
            thread::sleep(SOON * (1 << round));
            cancel.cancel();
            solving.join().unwrap()
        });
        assert_eq!(answer.termination, Termination::Stopped(Stop::Interrupted));
        Some((answer.values?, answer.bound))
    });
    let (point, bound) = answer.unwrap();
    assert!(meets_rows(&model, &point));
    assert!((0.0..value(&model, &point)).contains(&bound));
    assert_still_usable();
}

#[test]
fn a_deadline_ends_every_back_end() {
    let (mut conic, misses) = market_split(7, 1);
    let length = conic.continuous(1.0, 0.0, INF);
    conic.add_cone(length, misses);
    for model in [large_cover(false), large_cover(true), conic] {
        let answer = context().with_time_limit(SOON).solve(&model, 0.0).unwrap();
        assert_eq!(answer.termination, Termination::Stopped(Stop::TimeLimit));
        assert!((0.0..1e4).contains(&answer.bound));
    }
    assert_still_usable();
}

#[test]
fn a_stopped_search_never_claims_more_than_the_optimum() {
    for seed in 0..4 {
        let (mut model, _) = market_split(3, seed);
        model.vars().take(20).for_each(|var| model.column_mut(var).cost = 1.0);
        let optimum = value(&model, &solve(&model).values.unwrap());
        for micros in [0, 500, 2_000, 8_000, 30_000] {
            let context = context().with_time_limit(Duration::from_micros(micros));
            assert!(context.solve(&model, 0.0).unwrap().bound <= optimum + 1e-7);
        }
    }
}

/// Whether the process has a handler for Ctrl-C. Only Linux tells.
fn catches_interrupts() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:"));
    mask.is_some_and(|mask| u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0)
}

#[test]
fn no_solve_takes_over_ctrl_c() {
    for model in [large_cover(false), large_cover(true), market_split(7, 1).0] {
        thread::scope(|scope| {
            let solving = scope.spawn(|| context().with_time_limit(SOON).solve(&model, 0.0));
            while !solving.is_finished() {
                assert!(!catches_interrupts());
                thread::sleep(Duration::from_millis(1));
            }
        });
    }
}

#[test]
fn no_solve_prints() {
    let tests = ["told_apart", "nearest_point", "honest_bound", "a_deadline_ends"];
    let mut rerun = Command::new(std::env::current_exe().unwrap());
    let output = rerun.args(["--nocapture", "--test-threads=1"]).args(tests).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let is_harness = |line: &str| {
        let is_pass = line.starts_with("test ") && line.ends_with(" ... ok");
        is_pass || line.is_empty() || line == "running 4 tests" || line.starts_with("test result")
    };
    assert!(output.status.success() && printed.lines().all(is_harness), "{printed}");
}
