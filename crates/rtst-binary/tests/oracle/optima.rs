//! Many queries on each program, so that what carries over from one to the next is tested too.

use rand::Rng;
use rand_chacha::ChaCha8Rng as Random;
use rtst_binary::BinaryProgram;
use rtst_core::model::{Model, Var};
use rtst_core::{Context, Problem, Row, conformance, cost_of};

use crate::draw::{self, seeded};

/// Checks both kinds of query against the `best` solution.
fn check(
    program: &BinaryProgram,
    (costs, forced): &(Vec<f64>, Vec<usize>),
    best: Option<&[usize]>,
    seed: u64,
) {
    let context = Context::new();
    let is_allowed = |items: &[usize]| {
        items.is_sorted() && program.is_solution(items) && forced.iter().all(|i| items.contains(i))
    };
    let below = |cutoff: f64| program.cheaper_than(cutoff, costs, forced, &context).unwrap();
    let Some(best) = best else {
        assert_eq!(program.cheapest(costs, forced, &context), Ok(None), "seed {seed}");
        return assert_eq!(below(f64::INFINITY), None, "seed {seed}");
    };
    let size = |items: &[usize]| items.iter().map(|&item| costs[item].abs()).sum::<f64>();
    let least =
        costs.iter().map(|cost| cost.abs()).filter(|cost| cost.is_normal()).reduce(f64::min);
    let (optimum, error) = (cost_of(best, costs), 1e-9 * size(best).max(least.unwrap_or(1.0)));
    for slack in [1e5 * error, 1e8 * error] {
        let found = program.nearly_cheapest(slack, costs, forced, &context).unwrap().unwrap();
        assert!(
            is_allowed(&found) && cost_of(&found, costs) <= optimum + slack + error,
            "seed {seed}"
        );
    }
    for cutoff in [optimum + error, optimum + 1e8 * error] {
        let found = below(cutoff).unwrap_or_else(|| panic!("seed {seed}: none below {cutoff}"));
        assert!(is_allowed(&found) && cost_of(&found, costs) < cutoff, "seed {seed}");
    }
    let found = program.cheapest(costs, forced, &context).unwrap().expect("a solution");
    let excess = cost_of(&found, costs) - optimum;
    assert!(is_allowed(&found) && excess <= error + 1e-9 * size(&found), "seed {seed}: {excess}");
    assert_eq!(below(optimum.min(optimum + excess) - error), None, "seed {seed}");
}

fn against_brute_force(
    seeds: u64,
    most_items: usize,
    rows: impl Fn(&mut Random, usize) -> Vec<Row>,
) {
    for seed in 0..seeds {
        let random = &mut seeded(seed);
        let items = random.random_range(1..=most_items);
        let rows = rows(random, items);
        let program = BinaryProgram::new(items, draw::disguised(random, items, rows)).unwrap();
        let subsets =
            (0..1 << items).map(|bits| (0..items).filter(|i| bits >> i & 1 == 1).collect());
        let solutions: Vec<Vec<usize>> =
            subsets.filter(|s: &Vec<_>| program.is_solution(s)).collect();
        for _ in 0..12 {
            let query = draw::query(random, items, program.constraints(), 5);
            let cost = |items: &[usize]| cost_of(items, &query.0);
            let allowed = solutions.iter().map(Vec::as_slice);
            let allowed =
                allowed.filter(|s| query.1.iter().all(|i| s.contains(i)) && cost(s).is_finite());
            let best = allowed.min_by(|a, b| cost(a).total_cmp(&cost(b)));
            // A clone has no diagram yet, which would soon answer everything on so few items.
            check(&program.clone(), &query, best, seed);
            check(&program, &query, best, seed);
        }
    }
}

fn against_cbc(seeds: u64, items: usize, rows: impl Fn(&mut Random) -> Vec<Row>) {
    let context = Context::new().with_solver(rtst_mip::Native);
    for seed in 0..seeds {
        let random = &mut seeded(seed);
        let rows = rows(random);
        let program = BinaryProgram::new(items, draw::disguised(random, items, rows)).unwrap();
        for _ in 0..4 {
            let query = draw::query(random, items, program.constraints(), 2);
            let mut model = Model::new();
            let finite = |cost: f64| if cost.is_finite() { cost } else { 0.0 };
            let chosen: Vec<Var> = query.0.iter().map(|&cost| model.binary(finite(cost))).collect();
            for (item, &var) in chosen.iter().enumerate() {
                model.column_mut(var).lower = f64::from(query.1.contains(&item));
                model.column_mut(var).upper = f64::from(query.0[item].is_finite());
            }
            program.describe(&mut model, &chosen);
            let values = context.solve_fully(&model).unwrap().values;
            let best = values.map(|v| Vec::from_iter((0..items).filter(|&item| v[item] > 0.5)));
            // CBC calls a few of these programs infeasible that are not. A solution speaks for itself.
            let best =
                best.or_else(|| program.clone().cheapest(&query.0, &query.1, &context).unwrap());
            check(&program, &query, best.as_deref(), seed);
        }
    }
}

#[test]
fn any_rows_and_costs_give_the_optimum_of_brute_force() {
    against_brute_force(400, 12, |random, items| {
        let rows = random.random_range(0..24);
        draw::general(random, items, rows, 3)
    });
}

#[test]
fn choices_under_knapsacks_give_the_optimum_of_brute_force() {
    against_brute_force(400, 13, |random, items| {
        let knapsacks = [0, 1, 1, 1, 2, 2, 3, 6, 10][random.random_range(0..9)];
        draw::choices(random, items, knapsacks)
    });
}

#[test]
fn programs_with_a_weak_lp_give_the_optimum_of_brute_force() {
    against_brute_force(40, 14, |random, items| draw::triples(random, items, 6 * items));
}

#[test]
fn larger_programs_give_the_optimum_of_cbc() {
    against_cbc(12, 40, |random| draw::general(random, 40, 24, 2));
    against_cbc(12, 60, |random| {
        let knapsacks = random.random_range(1..5);
        draw::choices(random, 60, knapsacks)
    });
}

#[test]
fn the_same_queries_get_the_same_answers_and_threads_get_the_same_values() {
    let random = &mut seeded(3);
    let program = BinaryProgram::new(24, draw::triples(random, 24, 90)).unwrap();
    let queries: Vec<_> = (0..200).map(|_| draw::query(random, 24, &[], 1)).collect();
    let answers = |program: &BinaryProgram| {
        Vec::from_iter(
            queries.iter().map(|q| program.cheapest(&q.0, &q.1, &Context::new()).unwrap()),
        )
    };
    let first = answers(&program);
    assert_eq!(first, answers(&program.clone()));

    let values = |answers: Vec<Option<Vec<usize>>>| {
        Vec::from_iter(answers.into_iter().zip(&queries).map(|(a, q)| Some(cost_of(&a?, &q.0))))
    };
    let (shared, expected) = (program.clone(), values(first));
    std::thread::scope(|scope| {
        (0..3).for_each(|_| _ = scope.spawn(|| assert_eq!(values(answers(&shared)), expected)));
    });
}

#[test]
fn a_program_conforms() {
    let program = BinaryProgram::new(9, draw::choices(&mut seeded(2), 9, 2)).unwrap();
    conformance::check_problem(&program, &Context::new().with_solver(rtst_mip::Native)).unwrap();
}
