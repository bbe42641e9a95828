//! What a search says of itself: its progress, and its statistics.

use std::sync::{Arc, Mutex};

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst::generate::{ProblemKind, Recipe, SetKind};
use rtst::{
    BinaryProgram, Cancel, Instance, Limit, Method, Progress, RelativeBudget, Row, Sense, Status,
};

use crate::assert_proven;

/// A made-up 0-1 program: one bid for each lane, and no more than a share of the lanes for each carrier.
fn capped_tender(lanes: usize) -> Instance {
    const CARRIERS: usize = 7;
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    let (mut bids, mut rows) = (Vec::new(), Vec::new());
    for _ in 0..lanes {
        let (spot, risk) = (rng.random_range(1e3..9e4), rng.random_range(0.1..0.7));
        rows.push(Row::count(bids.len()..bids.len() + 4, Sense::Equal, 1.0));
        for carrier in sample(&mut rng, CARRIERS, 4) {
            let markup = 1.0 + 0.02 * carrier as f64 + rng.random_range(0.0..0.2);
            bids.push((carrier, [spot * markup, spot, spot * risk]));
        }
    }
    for carrier in 0..CARRIERS {
        let own = (0..bids.len()).filter(|&bid| bids[bid].0 == carrier);
        rows.push(Row::count(own, Sense::AtMost, (lanes / 5) as f64));
    }
    let [now, nominal, rise] = [0, 1, 2].map(|at| bids.iter().map(|bid| bid.1[at]).collect());
    let set = RelativeBudget::new(nominal, rise, lanes as f64 / 4.0).unwrap();
    Instance::new(BinaryProgram::new(bids.len(), rows).unwrap().declared_integral(), now, set)
        .unwrap()
}

fn build(problem: ProblemKind, set: SetKind, size: usize) -> Instance {
    Recipe::new(problem, set, size).build().unwrap()
}

fn capped(instance: Instance) -> Instance {
    let spent = instance.first_stage_costs().iter().copied().enumerate();
    let most = instance.first_stage_costs().iter().sum::<f64>() / 30.0;
    let limit = Limit::new(Row::new(spent, Sense::AtMost, most));
    instance.with_limits(vec![limit]).unwrap()
}

#[test]
fn a_stop_returns_what_was_announced_or_better() {
    let pairs = ProblemKind::ALL.iter().flat_map(|&p| SetKind::ALL.iter().map(move |&s| (p, s)));
    let generated = pairs.map(|(problem, set)| build(problem, set, 40));
    let instances = generated.flat_map(|it| [capped(it.clone()), it]).chain([capped_tender(120)]);
    let mut interrupted = 0;
    for (at, instance) in instances.enumerate() {
        for last in [1, 3, 12, 60] {
            let (cancel, heard) = (Cancel::new(), Arc::new(Mutex::new(Vec::<Progress>::new())));
            let (context, log) = (rtst::context().with_cancel(cancel.clone()), Arc::clone(&heard));
            let context = context.with_threads(1 + last % 2).with_progress(move |progress| {
                let mut log = log.lock().unwrap();
                log.push(progress);
                (log.len() >= last).then(|| cancel.cancel());
            });
            let outcome = rtst::solve(&instance, Method::Auto, &context).unwrap();
            let case = format!("instance {at}, stopped at report {last}");
            interrupted += usize::from(outcome.status == Status::Interrupted);
            outcome.plan.iter().for_each(|plan| assert_proven(&instance, plan, &case));
            let value = outcome.plan.map_or(f64::INFINITY, |plan| plan.value);
            let bound = outcome.lower_bound.unwrap_or(f64::INFINITY);
            for progress in heard.lock().unwrap().iter() {
                assert!(progress.value.is_none_or(|said| value <= said), "{case}: {progress:?}");
                assert!(progress.lower_bound <= bound * (1.0 + 1e-6), "{case}: {progress:?}");
            }
        }
    }
    assert!(interrupted >= 100, "only {interrupted} searches were stopped");
}

#[test]
fn the_statistics_say_what_ran() {
    use {ProblemKind as P, SetKind as S};
    let table = [
        (build(P::Selection, S::RelativeBudget, 2000), "price boxes"),
        (capped(build(P::Selection, S::RelativeBudget, 60)), "LP"),
        (build(P::Selection, S::Ellipsoid, 60), "cones"),
        (build(P::Grid, S::Hull, 60), "LP"),
        (build(P::Grid, S::Discrete, 60), "extensive form"),
        (build(P::Selection, S::Discrete, 30), "Benders cuts"),
    ];
    for (instance, first) in table {
        let context = rtst::context().with_threads(1);
        let told = rtst::solve(&instance, Method::Auto, &context).unwrap().statistics.unwrap();
        assert_eq!(told.bounds_tried[0], first, "{told:?}");
        assert!(told.bounds_tried.contains(&told.bound) && told.failures.is_empty(), "{told:?}");
        assert!(told.nodes >= 1 && told.deterministic_solves >= 1, "{told:?}");
        assert!(told.pivots >= 1 || ["price boxes", "cones"].contains(&first), "{told:?}");
    }
}
