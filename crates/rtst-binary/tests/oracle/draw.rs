//! Random programs and costs.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use rtst_core::{Row, Sense};

pub(crate) fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

fn pick<T: Copy>(random: &mut Random, options: &[T]) -> T {
    options[random.random_range(0..options.len())]
}

/// Rows of any sense that some point nearly meets, with whole, fractional or wildly different coefficients.
pub(crate) fn general(random: &mut Random, items: usize, rows: usize, kinds: u32) -> Vec<Row> {
    let point: Vec<bool> = (0..items).map(|_| random.random_bool(0.5)).collect();
    let row = |_| {
        let kind = random.random_range(0..kinds);
        let term = |_| {
            let whole = f64::from(random.random_range(-3..9));
            let factor = match kind {
                0 => 1.0,
                1 => random.random_range(0.5..1.0),
                _ => pick(random, &[1e-20, 1e-9, 1.0, 1.0, 1e10, 1e25]),
            };
            (random.random_range(0..items), whole * factor)
        };
        let terms: Vec<(usize, f64)> = (0..items.min(9)).map(term).collect();
        let sum: f64 = terms.iter().filter(|term| point[term.0]).map(|term| term.1).sum();
        let slack = pick(random, &[0.0, 1.0, 2.5, 4.0, 7.0]);
        match random.random_range(0..15) {
            0 => Row::new(terms, Sense::Equal, sum),
            1..8 => Row::new(terms, Sense::AtMost, sum + slack),
            _ => Row::new(terms, Sense::AtLeast, sum - slack),
        }
    };
    (0..rows).map(row).collect()
}

/// Blocks of up to three items, tied by `knapsacks` rows that some items loosen.
pub(crate) fn choices(random: &mut Random, items: usize, knapsacks: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for block in Vec::from_iter(0..items).chunks(3) {
        let chain = |sense| {
            block.windows(2).map(move |p| Row::new([(p[1], 1.0), (p[0], -1.0)], sense, 0.0))
        };
        match random.random_range(0..6) {
            0 => rows.push(Row::count(block.to_vec(), Sense::AtMost, 1.0)),
            1 => rows.push(Row::count(block.to_vec(), Sense::Equal, 1.0)),
            2 | 3 => rows.extend(chain(Sense::AtMost)),
            4 => rows.extend(chain(Sense::Equal).take(1)),
            _ => {}
        }
    }
    for _ in 0..knapsacks {
        let (most, fraction) = (pick(random, &[2, 10, 300]), pick(random, &[0.0, 0.0, 1.0]));
        let weight = |item| {
            (
                item,
                f64::from(random.random_range(-most / 5..most)) + fraction * random.random::<f64>(),
            )
        };
        let terms: Vec<(usize, f64)> = (0..items).map(weight).collect();
        let capacity = terms.iter().map(|term| term.1).sum::<f64>() * random.random_range(0.2..0.6);
        let sense = pick(random, &[Sense::AtMost, Sense::AtMost, Sense::AtMost, Sense::AtLeast]);
        rows.push(Row::new(terms, sense, capacity.round()));
    }
    rows
}

/// Triples of items that must each be hit. Their LP is weak.
pub(crate) fn triples(random: &mut Random, items: usize, rows: usize) -> Vec<Row> {
    let triple =
        |_| Row::count([(); 3].map(|()| random.random_range(0..items)), Sense::AtLeast, 1.0);
    (0..rows).map(triple).collect()
}

/// The same program with its items renumbered, and its rows shuffled, rescaled and turned round.
pub(crate) fn disguised(random: &mut Random, items: usize, mut rows: Vec<Row>) -> Vec<Row> {
    let mut numbers = Vec::from_iter(0..items);
    numbers.shuffle(random);
    rows.shuffle(random);
    let disguise = |row: Row| {
        let factor = pick(random, &[1.0, -1.0, 0.37, -1e-3 / 7.0, 1e3 / 3.0]);
        let sense = match row.sense {
            Sense::AtMost if factor < 0.0 => Sense::AtLeast,
            Sense::AtLeast if factor < 0.0 => Sense::AtMost,
            sense => sense,
        };
        Row::new(row.terms.iter().map(|&(i, a)| (numbers[i], factor * a)), sense, factor * row.rhs)
    };
    rows.into_iter().map(disguise).collect()
}

/// Costs of one of `kinds` kinds, some of them infinite, and items to force.
pub(crate) fn query(
    random: &mut Random,
    items: usize,
    rows: &[Row],
    kinds: u32,
) -> (Vec<f64>, Vec<usize>) {
    let (kind, sign) = (random.random_range(0..kinds), pick(random, &[0.0, 0.5, 0.9]));
    let mut costs: Vec<f64> = vec![0.0; items];
    for cost in &mut costs {
        let size = match kind {
            0 => f64::from(random.random_range(0..4)),
            1 => random.random_range(0.0..100.0),
            2 => pick(random, &[0.0, 0.0, 1e-3]) * random.random::<f64>(),
            3 => pick(random, &[1e-200, 1e200]) * f64::from(random.random_range(0..4)),
            _ => {
                pick(random, &[0.0, 1e-30, 1e-9, 1e-9, 1.0, 1e15, 1e80])
                    * random.random_range(1.0..2.0)
            }
        };
        *cost = if random.random_bool(sign) { -size } else { size };
    }
    // Costs that nearly follow a row leave near ties everywhere.
    if let Some(row) = rows.iter().max_by_key(|row| row.terms.len()).filter(|_| kind == 2) {
        let largest = row.terms.iter().fold(f64::MIN_POSITIVE, |most, term| most.max(term.1.abs()));
        let sign = if row.sense == Sense::AtMost { -1.0 } else { 1.0 };
        row.terms.iter().for_each(|&(item, a)| costs[item] += sign * a / largest);
    }
    let (share, mut forced) = (pick(random, &[0.0, 0.05, 0.15]), Vec::new());
    for (item, cost) in costs.iter_mut().enumerate() {
        if random.random_bool(share) {
            *cost = f64::INFINITY;
        } else if random.random_bool(share) {
            forced.push(item);
        }
    }
    (costs, forced)
}
