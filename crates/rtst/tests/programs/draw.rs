//! Tiny random programs with ties, zeros, both senses and empty stages.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use rtst::{
    AbsoluteBudget, BudgetGroup, Context, Direction, Discrete, Ellipsoid, GroupBudgets, Hull,
    Polytope, Program, ProgramParts, RelativeBudget, Row, Sense, UncertaintySet,
};

/// Each seed in turn has another of the seven sets. Costs and weights are whole numbers times `scale`.
pub(crate) fn program(seed: u64, scale: f64) -> Program {
    let random = &mut Random::seed_from_u64(seed);
    let (variables, factors) = (random.random_range(1..9), random.random_range(1..4));
    let set = set(seed % 7, factors, random);
    let share_now = [0.0, 0.4, 0.4, 0.6, 1.0][random.random_range(0..5)];
    let first_stage = (0..variables).filter(|_| random.random_bool(share_now)).collect();
    // With costs of one sign, the optimum is often to do nothing, for a value of zero.
    let least = if random.random_bool(0.2) { 0 } else { -9 };
    let costs = (0..variables).map(|_| scale * f64::from(random.random_range(least..10))).collect();
    let mut parts = ProgramParts::new(costs, first_stage, set);
    parts.direction = [Direction::Minimize, Direction::Maximize][random.random_range(0..2)];
    parts.constant = scale * [0.0, 0.0, 7.0, -20.0][random.random_range(0..4)];
    for _ in 0..random.random_range(0..3 * variables) {
        let weight = scale * f64::from(random.random_range(-3..4));
        parts.exposure.push((
            random.random_range(0..variables),
            random.random_range(0..factors),
            weight,
        ));
    }
    for _ in 0..random.random_range(0..4) {
        let term = |_| (random.random_range(0..variables), f64::from(random.random_range(-2..4)));
        let terms: Vec<_> = (0..4).map(term).collect();
        let sense =
            [Sense::AtMost, Sense::AtMost, Sense::AtLeast, Sense::Equal][random.random_range(0..4)];
        parts.constraints.push(Row::new(terms, sense, f64::from(random.random_range(0..4))));
    }
    Program::new(parts).unwrap()
}

fn set(kind: u64, factors: usize, random: &mut Random) -> Arc<dyn UncertaintySet> {
    let mut list =
        |least: i32| Vec::from_iter((0..factors).map(|_| f64::from(random.random_range(least..5))));
    let (nominal, deviation, budget) = (list(0), list(0), list(0)[0] / 2.0);
    match kind {
        0 => Arc::new(AbsoluteBudget::new(nominal, deviation, 2.0 * budget).unwrap()),
        1 => Arc::new(RelativeBudget::new(nominal, deviation, budget).unwrap()),
        2 => {
            let all = BudgetGroup { items: (0..factors).collect(), budget: 2.0 * budget };
            let first = BudgetGroup { items: vec![0], budget: deviation[0] };
            Arc::new(GroupBudgets::new(nominal, vec![all, first]).unwrap())
        }
        3 => {
            let rows = [list(1), list(-2)]
                .map(|row| Row::new(row.into_iter().enumerate(), Sense::AtMost, 4.0));
            Arc::new(Polytope::new(nominal, rows.to_vec(), &Context::new()).unwrap())
        }
        4 => Arc::new(Hull::new(vec![nominal, deviation, list(0)]).unwrap()),
        5 => {
            let matrix = list(-3).into_iter().map(|entry| vec![entry]).collect();
            Arc::new(Ellipsoid::new(nominal, Some(matrix), Some(deviation)).unwrap())
        }
        _ => Arc::new(Discrete::new(vec![nominal, deviation, list(0)]).unwrap()),
    }
}
