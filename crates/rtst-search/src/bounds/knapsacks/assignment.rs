//! An instance read as a generalized assignment: its groups, its caps, and its other limits.

use rtst_core::{Instance, Row, Sense, cost_of, tolerance};
use rtst_uncertainty::Budgets;

use super::waiting::Waiting;
use crate::presolve::{Presolved, factor_set, groups, waiting_groups};

/// A side's multiplier moves this many times as far as it should if all its items answered at once. Few do.
const BOLDNESS: f64 = 10.0;

pub(crate) struct Assignment<'a> {
    pub(super) presolved: &'a Presolved<'a>,
    pub(super) groups: Vec<Vec<usize>>,
    pub(super) group_of: Vec<usize>,
    pub(super) waiting: Waiting,
    /// Rows with positive weights, in which each item occurs once. The last has no limit, and holds the rest.
    pub(super) caps: Vec<Row>,
    pub(super) sides: Vec<Side>,
    /// How far each multiplier moves beside the others: first the groups', which is the size of their bids
    /// against the usual one, and then the sides'.
    pub(super) scales: Vec<f64>,
}

/// A side of a limit that is not kept as a cap.
pub(super) struct Side {
    /// The limit's number, and the sign that gives its row the form ≤.
    pub(super) origin: (usize, f64),
    pub(super) row: Row,
}

fn is_cap(row: &Row) -> bool {
    row.range().1.is_finite() && row.terms.iter().all(|term| term.1 > 0.0)
}

/// Where all weights are alike, the LP of a cap has whole corners.
fn is_weighted(row: &Row) -> bool {
    row.terms.windows(2).any(|pair| pair[0].1 != pair[1].1)
}

impl<'a> Assignment<'a> {
    /// Whether `instance` is one of each group under a weighted cap and one budget at most, where each group
    /// has one way to wait and shares no factor.
    pub(crate) fn suits(instance: &Instance) -> bool {
        let budgets = Budgets::of(factor_set(instance.set()));
        let exposure = instance.set().factors().map(|(exposure, _)| exposure);
        let has_own_markets = || {
            let mut is_taken = vec![false; factor_set(instance.set()).items()];
            waiting_groups(instance).iter().all(|group| match (&group[..], exposure) {
                (&[first, ..], Some(exposure)) => {
                    let key = |item: usize| (exposure.of(item), exposure.offset(item));
                    let mut factors = exposure.of(first).iter();
                    group.iter().all(|&item| key(item) == key(first))
                        && factors.all(|&(at, _)| !std::mem::replace(&mut is_taken[at], true))
                }
                _ => group.len() <= 1,
            })
        };
        instance.limits().iter().any(|limit| is_cap(&limit.row) && is_weighted(&limit.row))
            && instance.problem().structure().is_some_and(|structure| structure.is_one_of_each())
            && budgets.is_some_and(|budgets| budgets.is_monotone() && budgets.count() <= 1)
            && !instance.is_signed()
            && has_own_markets()
    }

    /// What presolve has left of an instance that [suits](Self::suits).
    pub(super) fn new(presolved: &'a Presolved<'a>, budgets: &Budgets) -> Self {
        let groups = groups(presolved.problem()).unwrap_or_default();
        let mut group_of = vec![0; presolved.len()];
        for (group, members) in groups.iter().enumerate() {
            members.iter().for_each(|&item| group_of[item] = group);
        }
        let (caps, sides) = caps_and_sides(presolved);
        let mut sizes = vec![1.0; presolved.len()];
        for Row { terms, .. } in &caps {
            let usual = terms.iter().map(|term| term.1).sum::<f64>() / terms.len() as f64;
            terms.iter().for_each(|&(item, weight)| sizes[item] = weight / usual);
        }
        let size = |members: &Vec<usize>| cost_of(members, &sizes) / members.len().max(1) as f64;
        let mut scales = Vec::from_iter(groups.iter().map(size));
        for Side { row, .. } in &sides {
            let stiffness = row.terms.iter().map(|&(item, a)| a * a / scales[group_of[item]]);
            scales.push(BOLDNESS / stiffness.sum::<f64>().max(1.0));
        }
        let waiting = Waiting::new(presolved, budgets, &groups);
        Self { presolved, groups, group_of, waiting, caps, sides, scales }
    }

    /// Offers the incumbent `first_stage`, which has one item of a group at most. It returns its cost, or
    /// infinity if it is no plan.
    pub(super) fn offer(&self, first_stage: Vec<usize>) -> f64 {
        let (presolved, mut is_served) = (self.presolved, vec![false; self.groups.len()]);
        first_stage.iter().for_each(|&item| is_served[self.group_of[item]] = true);
        let (job, first_stage) = (presolved.job, presolved.originals(first_stage));
        if job.instance.broken_limit(&first_stage).is_some() {
            return f64::INFINITY;
        }
        let value = job.instance.cost_now(&first_stage) + self.waiting.worst(&is_served);
        job.incumbent.offer(value, || first_stage);
        value
    }
}

/// Keeps the caps that share no item, the weighted and short ones first, since those lose most in an LP.
fn caps_and_sides(presolved: &Presolved) -> (Vec<Row>, Vec<Side>) {
    let mut limits = Vec::from_iter(presolved.limits.iter().enumerate());
    limits.sort_by_key(|(_, row)| (!is_weighted(row), row.terms.len()));
    let (mut caps, mut sides, mut is_held) = (Vec::new(), Vec::new(), vec![false; presolved.len()]);
    for (number, scaled) in limits {
        let ((lower, upper), terms) = (scaled.range(), &scaled.terms);
        let side = |sign: f64| {
            let terms = terms.iter().map(|&(item, a)| (item, sign * a));
            Side { origin: (number, sign), row: Row::new(terms, Sense::AtMost, sign * scaled.rhs) }
        };
        let given = presolved.job.instance.limits()[number].row.merged();
        if is_cap(&given) && terms.iter().all(|term| !is_held[term.0]) {
            terms.iter().for_each(|term| is_held[term.0] = true);
            // The weights as given are mostly whole, and then packings of one weight are seen to be so.
            let weight = |item: usize| {
                given.terms[given.terms.partition_point(|t| t.0 < presolved.items[item])].1
            };
            // Beyond what the limit itself tolerates.
            let capacity = given.rhs + 10.0 * tolerance::FEASIBILITY * given.rhs.abs();
            let terms = terms.iter().map(|term| (term.0, weight(term.0)));
            caps.push(Row::new(terms, Sense::AtMost, capacity));
        } else if upper.is_finite() {
            sides.push(side(1.0));
        }
        sides.extend(lower.is_finite().then(|| side(-1.0)));
    }
    let rest = (0..presolved.len()).filter(|&item| !is_held[item]);
    caps.push(Row::count(rest, Sense::AtMost, f64::INFINITY));
    (caps, sides)
}
