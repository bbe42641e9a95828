//! The oracle of 0-1 programs against brute force.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rtst_binary::BinaryProgram;
use rtst_core::model::Model;
use rtst_core::{Answer, Context, Error, Problem, Row, Sense, Solver, Stop, Termination, cost_of};

fn cheapest(program: &BinaryProgram, costs: &[f64], forced: &[usize]) -> Option<Vec<usize>> {
    program.cheapest(costs, forced, &Context::new().with_solver(rtst_mip::Native)).unwrap()
}

#[test]
fn the_oracle_is_exact_for_costs_of_very_different_sizes() {
    for seed in 0..500 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let items = random.random_range(1..10);
        let mut row = |_| {
            let terms: Vec<_> =
                (0..items).map(|i| (i, f64::from(random.random_range(-1..5)))).collect();
            let sense = [Sense::AtLeast, Sense::AtLeast, Sense::Equal][random.random_range(0..3)];
            Row::new(terms, sense, random.random_range(0..items) as f64)
        };
        let program = BinaryProgram::new(items, (0..seed % 4).map(&mut row).collect()).unwrap();
        let sizes = [0.0, 1e-30, 1e-9, 1e-9, 1.0, 1e15, 1e80, f64::INFINITY];
        let costs: Vec<f64> = (0..items)
            .map(|_| sizes[random.random_range(0..8)] * random.random_range(1.0..2.0))
            .collect();
        let forced: Vec<usize> =
            (0..items).filter(|&item| costs[item].is_finite() && random.random_bool(0.1)).collect();

        let subsets =
            (0..1 << items).map(|bits| (0..items).filter(|i| bits >> i & 1 == 1).collect());
        let is_allowed = |set: &Vec<usize>| {
            program.is_solution(set) && forced.iter().all(|item| set.contains(item))
        };
        let values = subsets.filter(is_allowed).map(|set| cost_of(&set, &costs));
        let optimum = values.fold(f64::INFINITY, f64::min);
        match cheapest(&program, &costs, &forced) {
            Some(found) => {
                assert!(is_allowed(&found) && optimum.is_finite(), "seed {seed}");
                assert!(cost_of(&found, &costs) <= optimum * (1.0 + 1e-9), "seed {seed}");
            }
            None => assert!(optimum.is_infinite(), "seed {seed}"),
        }
    }
}

#[test]
fn a_point_that_only_nearly_meets_a_row_is_not_a_solution() {
    let row = Row::new([(0, 1e10), (1, 1.0), (2, 1e10 + 2.0)], Sense::AtLeast, 1e10 + 2.0);
    let program = BinaryProgram::new(3, vec![row]).unwrap();
    assert_eq!(cheapest(&program, &[1.0, 1.0, 5.0], &[]), Some(vec![2]));
}

#[test]
fn a_huge_coefficient_still_switches_items_on() {
    let needs_depot = Row::new([(0, -1e12), (1, 1.0), (2, 1.0)], Sense::AtMost, 0.0);
    let rows = vec![needs_depot, Row::count([1, 2, 3], Sense::AtLeast, 2.0)];
    let program = BinaryProgram::new(4, rows).unwrap();
    assert_eq!(cheapest(&program, &[9.0, 1.0, 2.0, 3.0], &[]), Some(vec![0, 1, 2]));
}

#[test]
fn a_row_that_nothing_meets_is_named() {
    let rows = [1.0, 3.0].map(|least| Row::count([0, 1], Sense::AtLeast, least));
    let program = BinaryProgram::new(2, rows.to_vec()).unwrap();
    assert_eq!(cheapest(&program, &[1.0, 1.0], &[]), None);
    assert!(program.why_infeasible().contains("constraints[1]"));
}

#[test]
fn a_row_on_an_unknown_item_is_refused() {
    let refusal = BinaryProgram::new(2, vec![Row::count([2], Sense::Equal, 1.0)]).unwrap_err();
    assert_eq!(refusal.place, "constraints[0].terms[0]");
}

/// A covering program of `items` items, with costs.
fn cover(seed: u64, items: usize) -> (Vec<Row>, Vec<f64>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut row = |at: usize| {
        let mut term = |_| (random.random_range(0..items), f64::from(random.random_range(-2..9)));
        let terms: Vec<_> = (0..8).map(&mut term).collect();
        Row::new(terms, if at % 9 == 8 { Sense::Equal } else { Sense::AtLeast }, 7.0)
    };
    let rows = (0..items / 2).map(&mut row).collect();
    (rows, (0..items).map(|_| f64::from(random.random_range(0..30))).collect())
}

#[test]
fn the_quick_search_agrees_with_the_solver_where_it_must_branch() {
    // This row is on items of its own, and its spread of coefficients sends the program to the solver.
    let wild = Row::new([(0, 1.0), (1, -1e-9), (2, 1e9)], Sense::AtLeast, -1e-10);
    for seed in 0..60 {
        let (rows, costs) = cover(seed, 36);
        let padded = [&costs[..], &[0.0; 3]].concat();
        let shifted = Row::new(wild.terms.iter().map(|&(i, a)| (36 + i, a)), wild.sense, wild.rhs);
        let for_solver = BinaryProgram::new(39, [rows.clone(), vec![shifted]].concat()).unwrap();
        assert!(for_solver.cheapest(&padded, &[], &Context::new()).is_err());

        let quick = BinaryProgram::new(36, rows).unwrap().cheapest(&costs, &[], &Context::new());
        let values = [quick.unwrap(), cheapest(&for_solver, &padded, &[])]
            .map(|found| found.map(|items| cost_of(&items, &padded)));
        assert_eq!(values[0], values[1], "seed {seed}");
    }
}

#[test]
fn a_row_that_holds_but_for_rounding_holds() {
    let row = Row::new([(0, 0.1), (1, 0.2)], Sense::AtMost, 0.3);
    let program = BinaryProgram::new(2, vec![row]).unwrap();
    assert_eq!(cheapest(&program, &[1.0, 1.0], &[0, 1]), Some(vec![0, 1]));
}

/// Is stopped at once, with the point that takes every item.
struct OutOfTime;

impl Solver for OutOfTime {
    fn solve(&self, model: &Model, _: f64, _: &Context) -> Result<Answer, Error> {
        let mut answer = Answer::new(Termination::Stopped(Stop::TimeLimit));
        answer.values = Some(vec![1.0; model.columns().len()]);
        Ok(answer)
    }
}

#[test]
fn a_stop_gives_the_best_solution_so_far_only_to_one_who_asks_for_it() {
    let row = Row::new([(0, 1e-3), (1, 1e9)], Sense::AtLeast, 1e9);
    let program = BinaryProgram::new(2, vec![row]).unwrap();
    let context = Context::new().with_solver(OutOfTime);
    assert_eq!(program.cheapest(&[1.0, 1.0], &[], &context), Err(Stop::TimeLimit.into()));
    assert_eq!(program.cheapest_in_time(&[1.0, 1.0], &[], &context), Ok(Some(vec![0, 1])));
}
