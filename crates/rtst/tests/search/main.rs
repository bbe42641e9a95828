//! The default method against brute force from the definition, for every problem under every set.
//!
//! `RTST_TEST_SEEDS` sets how many instances of each pair a test draws. `RTST_TEST_CASES` keeps only the tiny
//! ones whose label, as a failure prints it, matches: `ellipsoid&seed: 499,|seed: 7,`.

mod brute_force;
mod draw;
mod limits;
mod mixed;
mod optima;
mod precision;
mod progress;
mod proofs;
mod running;

/// The seeds of a test that draws `usual` instances of each pair.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("RTST_TEST_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(usual)
}

fn is_close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.max(b)
}

fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

/// Panics unless the plan's proof holds.
fn assert_proven(instance: &rtst::Instance, plan: &rtst::Plan, case: &str) {
    let verdict = rtst::verify(instance, plan, &rtst::context());
    assert!(matches!(verdict, Ok(rtst::Verdict::Proven { .. })), "{case}: {verdict:?}");
}
