//! The first-stage choices that keep a factor out of every completion.
//!
//! Buying a lane now leaves none of its spot price to pay, and a site that stays closed serves no client.
//! These *switches* are what lets a box of prices tighten the LP. They are read from the problem's rivals,
//! or from rows of the forms "at most one of these" and y ≤ x.

use std::borrow::Cow;

use rtst_core::{Row, Structure};

use crate::choice::Choice;
use crate::lp::rows::{Rows, is_clique};
use crate::presolve::Presolved;

/// A factor keeps this many of its switches.
pub(crate) const MOST_SWITCHES: usize = 2;

/// A sum of first-stage shares that is 0 or 1 in every plan. At 1, the factor's amount is not positive.
#[derive(Clone, Debug)]
pub(crate) enum Switch {
    /// One of these items, of which no solution holds two, is bought now.
    AnyOf(Vec<usize>),
    /// This item, which cannot wait, is not bought.
    Without(usize),
}

impl Switch {
    /// Its value where the items have these shares `now`.
    pub(crate) fn at(&self, now: &[f64]) -> f64 {
        let (constant, sign, items) = self.as_sum();
        constant + sign * items.iter().map(|&item| now[item]).sum::<f64>()
    }

    /// The switch as a constant plus a multiple of the sum of some items' shares now.
    pub(crate) fn as_sum(&self) -> (f64, f64, &[usize]) {
        match self {
            Self::AnyOf(items) => (0.0, 1.0, items),
            Self::Without(item) => (1.0, -1.0, std::slice::from_ref(item)),
        }
    }
}

pub(crate) struct Switches {
    pub(crate) all: Vec<Switch>,
    /// For each factor, its switches, and the most of it that a solution can buy.
    pub(crate) of_factor: Vec<[Option<usize>; MOST_SWITCHES]>,
    pub(crate) most: Vec<f64>,
}

impl Switches {
    pub(crate) fn new(presolved: &Presolved) -> Self {
        let (mut all, of_item) = of_items(presolved);
        let factors = presolved.factors.len();
        let mut common: Vec<Option<Cow<[usize]>>> = vec![None; factors];
        let (mut largest, mut sum) = (vec![0.0_f64; factors], vec![0.0; factors]);
        for (item, factor, weight) in presolved.exposure.triples().filter(|triple| triple.2 > 0.0) {
            let own = &of_item[item];
            match &mut common[factor] {
                Some(common) => common.to_mut().retain(|switch| own.contains(switch)),
                none => *none = Some(own.into()),
            }
            (largest[factor], sum[factor]) = (largest[factor].max(weight), sum[factor] + weight);
        }
        let are_rivals = |switch: &usize| matches!(all[*switch], Switch::AnyOf(_));
        let of = |factor: usize| common[factor].as_deref().unwrap_or_default().iter();
        let most = |f: usize| if of(f).any(are_rivals) { largest[f] } else { sum[f] };
        let most = (0..factors).map(most).collect();
        for switch in &mut all {
            if let Switch::AnyOf(items) = switch {
                items.retain(|&item| presolved.choices[item] != Choice::NotNow);
            }
        }
        let first = |factor: usize| {
            let mut live = of(factor).copied().filter(|&s| !all[s].as_sum().2.is_empty());
            std::array::from_fn(|_| live.next())
        };
        Self { of_factor: (0..factors).map(first).collect(), most, all }
    }
}

/// All switches, and for each item those that keep it from being bought later.
fn of_items(presolved: &Presolved) -> (Vec<Switch>, Vec<Vec<usize>>) {
    let (items, structure) = (presolved.len(), presolved.problem().structure());
    let mut cliques: Vec<Vec<usize>> = Vec::new();
    let rows = presolved.rows().filter(|_| structure.is_none());
    if let Some(labels) = structure.and_then(Structure::rivals) {
        cliques.resize(labels.iter().max().map_or(0, |last| last + 1), Vec::new());
        labels.iter().enumerate().for_each(|(item, &label)| cliques[label].push(item));
    }
    let found = rows.iter().flat_map(|rows| &rows.rows).filter(|row| is_clique(row));
    cliques.extend(found.map(|row| row.terms.iter().map(|term| term.0).collect()));
    let mut of_item = vec![Vec::new(); items];
    for (switch, clique) in cliques.iter().enumerate() {
        clique.iter().for_each(|&item| of_item[item].push(switch));
    }
    let mut all: Vec<Switch> = cliques.into_iter().map(Switch::AnyOf).collect();
    let mut without = vec![None; items];
    for (item, own) in of_item.iter_mut().enumerate().filter(|&(item, _)| presolved.can_wait(item))
    {
        if own.is_empty() {
            own.push(all.len());
            all.push(Switch::AnyOf(vec![item]));
        }
        for needed in rows.map(|rows| needs(presolved, rows, item)).unwrap_or_default() {
            own.push(*without[needed].get_or_insert_with(|| {
                all.push(Switch::Without(needed));
                all.len() - 1
            }));
        }
    }
    (all, of_item)
}

/// The items that cannot wait and that every solution with `item` holds, by a short chain of rows y ≤ x.
fn needs(presolved: &Presolved, rows: &Rows, item: usize) -> Vec<usize> {
    const LONGEST: usize = 16;
    let implied = |from: usize, row: &Row| {
        let [(a, p), (b, q)] = row.terms[..] else { return None };
        let (own, other) = if a == from { (p, b) } else { (q, a) };
        let (lower, upper) = row.range();
        (own < lower || own > upper).then_some(other)
    };
    let (mut chain, mut next) = (vec![item], 0);
    while let Some(&from) = chain.get(next).filter(|_| next < LONGEST) {
        for other in
            rows.of_item(from).iter().filter_map(|&(row, _)| implied(from, &rows.rows[row]))
        {
            chain.extend((!chain.contains(&other)).then_some(other));
        }
        next += 1;
    }
    chain.retain(|&other| !presolved.can_wait(other) && presolved.choices[other] != Choice::NotNow);
    chain
}
