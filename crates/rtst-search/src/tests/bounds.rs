//! Each bound alone. In a search, the first one closes a tiny instance before the others have a turn.

use std::collections::BTreeSet;
use std::sync::Arc;

use rtst_core::{Limit, Status, UncertaintySet};
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_uncertainty::{
    AbsoluteBudget, Discrete, Ellipsoid, Factors, Hull, Polytope, RelativeBudget,
};
use typed_arena::Arena;

use super::*;
use crate::bounds::knapsacks::Assignment;
use crate::choice::Choice;
use crate::heuristics::first::first_plan;
use crate::prover::Prover;
use crate::select::{Kind, bounds_for};
use crate::tree::Tree;

const ITEMS: usize = 6;

/// Tenders with no first plan and one price a billion times the others, in which a first tree misjudges a plan.
const PROHIBITIVE: [u64; 5] = [24_773, 25_452, 32_837, 40_803, 59_304];

fn set(rng: &mut ChaCha8Rng, kind: u64, size: usize) -> Arc<dyn UncertaintySet> {
    let (nominal, rises) = (wholes(rng, size, 0, 6), wholes(rng, size, 0, 12));
    let mut table =
        |rows, columns, least| Vec::from_iter((0..rows).map(|_| wholes(rng, columns, least, 9)));
    match kind {
        0 => Arc::new(RelativeBudget::new(nominal, rises, 1.5).unwrap()),
        1 => Arc::new(Hull::new(table(3, size, 0)).unwrap()),
        2 => Arc::new(Discrete::new(table(3, size, 0)).unwrap()),
        3 => Arc::new(Ellipsoid::new(nominal, Some(table(size, 2, -3)), Some(rises)).unwrap()),
        _ => {
            let caps =
                rises.iter().enumerate().map(|(at, &cap)| Row::count([at], Sense::AtMost, cap));
            let tie =
                Row::new(table(1, size, -9).remove(0).into_iter().enumerate(), Sense::Equal, 0.0);
            Arc::new(Polytope::new(nominal, caps.chain([tie]).collect(), &Context::new()).unwrap())
        }
    }
}

fn instance(seed: u64) -> Instance {
    let rng = &mut seeded(seed);
    let row = |rng: &mut ChaCha8Rng, sense, rhs| {
        Row::new(wholes(rng, ITEMS, -1, 4).into_iter().enumerate(), sense, rhs)
    };
    let problem: Arc<dyn Problem> = match rng.random_bool(0.5) {
        true => Arc::new(Selection::new(ITEMS, rng.random_range(1..ITEMS)).unwrap()),
        false => Arc::new(Listed::new(
            ITEMS,
            vec![row(rng, Sense::AtLeast, 5.0), row(rng, Sense::AtMost, 7.0)],
        )),
    };
    let set = if rng.random_bool(0.5) {
        set(rng, seed % 5, ITEMS)
    } else {
        let triple = |at| (at % ITEMS, rng.random_range(0..4), rng.random_range(0..3).into());
        let triples: Vec<_> = (0..ITEMS + 3).map(triple).collect();
        Arc::new(Factors::new(set(rng, seed % 5, 4), ITEMS, &triples, &[]).unwrap())
    };
    let limit = |_| {
        let sense = any_sense(rng);
        Limit::new(row(rng, sense, 3.0))
    };
    let limits = (0..seed % 3).map(limit).collect();
    let not_later: Vec<usize> = (0..ITEMS).filter(|_| rng.random_bool(0.1)).collect();
    let instance = Instance::from_shared(problem, wholes(rng, ITEMS, 0, 14), set).unwrap();
    instance.with_limits(limits).unwrap().with_not_later(&not_later).unwrap()
}

/// Lanes with bids from two carriers, under caps by volume and limits of any kind.
fn tender(seed: u64, most_lanes: usize) -> Instance {
    let rng = &mut seeded(seed);
    let (lanes, scale) =
        (rng.random_range(2..=most_lanes), [1.0, 1.0, 0.37, 1e-6, 1e9][seed as usize % 5]);
    let (items, loads) = (2 * lanes, wholes(rng, lanes, 1, 9));
    let (nominal, mut rises) = (wholes(rng, lanes, 0, 8), wholes(rng, lanes, 0, 12));
    rises[0] *= if seed.is_multiple_of(7) { 1e9 } else { 1.0 };
    let budget = f64::from(rng.random_range(0..2 * lanes as i32)) / 2.0;
    let markets: Arc<dyn UncertaintySet> = match rng.random_bool(0.7) {
        true => Arc::new(RelativeBudget::new(nominal, rises, budget).unwrap()),
        false => Arc::new(AbsoluteBudget::new(nominal, rises, 6.0 * budget).unwrap()),
    };
    let triples = Vec::from_iter((0..items).map(|bid| (bid, bid / 2, scale * loads[bid / 2])));
    let mut rates = wholes(rng, items, 0, 12);
    rates[1] *= if seed.is_multiple_of(11) { 1e9 } else { 1.0 };
    let quotes = Vec::from_iter(triples.iter().map(|&(bid, _, amount)| amount * rates[bid]));
    let mut limits = Vec::new();
    for carrier in 0..rng.random_range(1..=2) {
        let terms = triples.iter().skip(carrier).step_by(2).map(|&(bid, _, amount)| (bid, amount));
        let most = scale * f64::from(rng.random_range(0..3 * lanes as i32));
        limits.push(Limit::new(Row::new(terms, Sense::AtMost, most)));
    }
    for _ in 0..rng.random_range(0..3) {
        let terms = wholes(rng, items, -1, 3).into_iter().enumerate();
        limits.push(Limit::new(Row::new(terms, any_sense(rng), 3.0)));
    }
    let must_be_let = Vec::from_iter((0..lanes).filter(|_| rng.random_bool(0.15)));
    let not_later = Vec::from_iter(must_be_let.iter().flat_map(|lane| [2 * lane, 2 * lane + 1]));
    let groups =
        Representatives::new(items, (0..lanes).map(|lane| vec![2 * lane, 2 * lane + 1]).collect());
    let set = Arc::new(Factors::new(markets, items, &triples, &[]).unwrap());
    let instance = Instance::from_shared(Arc::new(groups.unwrap()), quotes, set).unwrap();
    instance.with_limits(limits).unwrap().with_not_later(&not_later).unwrap()
}

/// The least value of all first stages, or infinity.
fn optimum(instance: &Instance) -> f64 {
    let evaluate = |now: Vec<usize>| crate::evaluate(instance, &now, &Context::new()).unwrap();
    subsets(instance.items()).filter_map(evaluate).map(|p| p.value).fold(f64::INFINITY, f64::min)
}

fn agree(value: f64, optimum: f64) -> bool {
    value == optimum || (value / optimum - 1.0).abs() <= 3.0 * GAP
}

/// The bound that `kind` proves alone, and the proven value of its plan, or infinity for each.
fn alone(kind: Kind, job: Job) -> Result<[f64; 2], Halt> {
    let (store, choices) = (Arena::new(), Choice::committed(job.instance));
    if first_plan(job)?.is_none() {
        return Ok([f64::INFINITY; 2]);
    }
    let mut trees = 0..50;
    let bound = loop {
        if job.incumbent.bound() >= job.incumbent.value() {
            break job.incumbent.bound();
        }
        trees.next().ok_or_else(|| Halt::numerical("every new tree is outdated"))?;
        let Some(bound) = kind.build(job, (&choices, job.incumbent.value()), &store)? else {
            break f64::INFINITY;
        };
        let mut tree = Tree::new(job, bound);
        while !tree.is_exhausted() {
            tree.explore(1 << 20)?;
        }
        if tree.is_too_coarse() {
            Prover::new(job).prove_if_due(true, None, &mut Vec::new())?;
        } else if !tree.is_outdated() {
            break tree.bound().max(job.incumbent.bound());
        }
    };
    let value = match job.incumbent.unproven() {
        Some(now) => crate::evaluate(job.instance, &now, job.context)?.map(|plan| plan.value),
        None => job.incumbent.proven_summary().map(|(value, _)| value),
    };
    let has_none = value.is_none() && bound >= job.incumbent.cutoff();
    Ok(if has_none {
        [f64::INFINITY; 2]
    } else {
        [bound.min(job.incumbent.value()), value.unwrap_or(f64::NAN)]
    })
}

#[test]
fn each_bound_alone_finds_and_proves_the_least_value_of_all_first_stages() {
    let (mut faults, mut tried) = (Vec::new(), BTreeSet::new());
    for seed in (0..2400).chain(PROHIBITIVE) {
        let instance = if seed < 900 { instance(seed) } else { tender(seed, 5) };
        let optimum = optimum(&instance);
        let (rivals, reserve) = bounds_for(&instance, ITEMS / 2);
        for kind in rivals.into_iter().map(|(kind, _)| kind).chain(reserve) {
            let found = in_job(&instance, |job| alone(kind, job));
            if !found.as_ref().is_ok_and(|sides| sides.iter().all(|&side| agree(side, optimum))) {
                faults.push(format!("seed {seed}, {kind:?}: {found:?}, not {optimum}"));
            }
            tried.insert(kind.name());
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    // Price boxes and Benders cuts need a problem's crate that is built on this very build of the engine.
    assert!(tried.len() >= 8, "{tried:?}");
}

#[test]
fn knapsacks_and_the_lp_agree_on_tenders_too_large_to_list() {
    let suited = (0..600).map(|seed| (seed, tender(seed, 40))).filter(|t| Assignment::suits(&t.1));
    let mut solved = 0;
    for (seed, instance) in suited {
        let [[low, value], [least, optimum]] = [Kind::Knapsacks, Kind::Lp]
            .map(|kind| in_job(&instance, |job| alone(kind, job)).unwrap());
        let sides = [low, value, least];
        assert!(sides.iter().all(|&side| agree(side, optimum)), "{seed}: {sides:?}, not {optimum}");
        solved += usize::from(optimum.is_finite());
    }
    assert!(solved > 200, "{solved}");
}

#[test]
fn the_whole_search_finds_the_least_value_of_each_small_tender() {
    let context = Context::new().with_gap(GAP).with_threads(1);
    let mut faults = Vec::new();
    for seed in (900..2400).chain(PROHIBITIVE) {
        let instance = tender(seed, 5);
        let (outcome, optimum) = (crate::solve(&instance, &context).unwrap(), optimum(&instance));
        let value = outcome.plan.as_ref().map_or(f64::INFINITY, |plan| plan.value);
        let is_closed = matches!(outcome.status, Status::Optimal | Status::Infeasible);
        // The reserve would find the optimum too, and far more slowly on a large tender.
        let tried =
            outcome.statistics.map(|statistics| statistics.bounds_tried).unwrap_or_default();
        if !is_closed || !agree(value, optimum) || tried.iter().any(|bound| bound == "mixtures") {
            faults.push(format!(
                "seed {seed}: {:?} at {value}, not {optimum}, by {tried:?}",
                outcome.status
            ));
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
