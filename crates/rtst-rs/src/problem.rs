//! Choosing one item of each group. The oracle takes each group's minimum, in O(n).

use std::any::Any;

use rtst_core::model::{Model, Var};
use rtst_core::{
    Context, Error, Estimate, Halt, Instance, Invalid, Plan, Problem, Row, Sense, Structure, check,
    tolerance,
};
use rtst_search::fast::FastPath;

use crate::priced::Priced;

/// One item of each group, where the groups partition the items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Representatives {
    groups: Vec<Vec<usize>>,
    group_of: Vec<usize>,
}

impl Representatives {
    /// The choice from `groups`, in which each of the `items` stands exactly once. It has no
    /// solution if a group is empty.
    pub fn new(items: usize, groups: Vec<Vec<usize>>) -> Result<Self, Invalid> {
        check::size("items", items, check::MAX_ITEMS)?;
        let mut group_of = vec![usize::MAX; items];
        for (group, members) in groups.iter().enumerate() {
            for (at, &item) in members.iter().enumerate() {
                let place = || format!("groups[{group}][{at}]");
                check::index(place, "item", item, items)?;
                let earlier = std::mem::replace(&mut group_of[item], group);
                if earlier != usize::MAX {
                    let cause = format!("the item is already in group {earlier}");
                    return Err(Invalid::new(place(), cause).for_item(item));
                }
            }
        }
        match group_of.iter().position(|&group| group == usize::MAX) {
            Some(item) => Err(Invalid::new("groups", "the item is in no group").for_item(item)),
            None => Ok(Self { groups, group_of }),
        }
    }

    /// The groups.
    pub fn groups(&self) -> &[Vec<usize>] {
        &self.groups
    }
}

impl Problem for Representatives {
    fn items(&self) -> usize {
        self.group_of.len()
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        let mut served = vec![false; self.groups.len()];
        let is_first = |&item: &usize| !std::mem::replace(&mut served[self.group_of[item]], true);
        items.len() == self.groups.len() && items.iter().all(is_first)
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        _: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let mut is_forced = vec![false; costs.len()];
        forced.iter().for_each(|&item| is_forced[item] = true);
        let key = |item: usize| if is_forced[item] { f64::NEG_INFINITY } else { costs[item] };
        let best = |group: &Vec<usize>| best_of(group, key).map(|(item, ..)| item);
        let mut items: Option<Vec<usize>> = self.groups.iter().map(best).collect();
        items.iter_mut().for_each(|items| items.sort_unstable());
        Ok(items)
    }

    fn takes_negative_costs(&self) -> bool {
        true
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        for row in self.rows() {
            model.add_row(&row, chosen);
        }
    }

    fn is_integral(&self) -> bool {
        true
    }

    fn is_mixture(&self, shares: &[f64]) -> bool {
        let total = |group: &[usize]| group.iter().map(|&item| shares[item]).sum::<f64>();
        self.groups.iter().all(|group| (total(group) - 1.0).abs() <= tolerance::FEASIBILITY)
    }

    fn why_infeasible(&self) -> String {
        let group = self.groups.iter().position(Vec::is_empty).unwrap_or_default();
        format!("group {group} has no item to choose")
    }

    fn structure(&self) -> Option<&dyn Structure> {
        Some(self)
    }
}

impl Structure for Representatives {
    fn rows(&self) -> Vec<Row> {
        let one_of = |group: &Vec<usize>| Row::count(group.iter().copied(), Sense::Equal, 1.0);
        self.groups.iter().map(one_of).collect()
    }

    fn estimate(&self, costs: &[f64], forced: &[usize], _: f64) -> Option<Estimate> {
        let mut reduced_costs = costs.to_vec();
        for &item in forced {
            reduced_costs[item] = f64::NEG_INFINITY;
        }
        let mut items = Vec::with_capacity(self.groups.len());
        for group in &self.groups {
            let (best, least, second) = best_of(group, |item| reduced_costs[item])?;
            group.iter().for_each(|&item| reduced_costs[item] -= least);
            reduced_costs[best] = second - least;
            items.push(best);
        }
        items.sort_unstable();
        Some(Estimate::new(items, reduced_costs))
    }

    fn evaluate(&self, of: &Instance, now: &[usize], with: &Context) -> Result<Option<Plan>, Halt> {
        crate::evaluate(of, now, with)
    }

    fn fast_path(&self) -> Option<&'static dyn Any> {
        static GROUPS: FastPath = FastPath::Separable(|request| {
            request.answer(Priced::new(
                request.instance,
                groups_of(request.instance).ok()?,
                request.budgets,
            ))
        });
        Some(&GROUPS)
    }

    fn restricted(&self, kept: &[usize]) -> Box<dyn Problem> {
        let group_of: Vec<usize> = kept.iter().map(|&item| self.group_of[item]).collect();
        let mut groups = vec![Vec::new(); self.groups.len()];
        for (item, &group) in group_of.iter().enumerate() {
            groups[group].push(item);
        }
        Box::new(Self { groups, group_of })
    }

    fn rivals(&self) -> Option<Vec<usize>> {
        Some(self.group_of.clone())
    }

    fn is_one_of_each(&self) -> bool {
        true
    }
}

pub(crate) fn groups_of(instance: &Instance) -> Result<&[Vec<usize>], Error> {
    let other = || Error::Unsupported("the problem is not a representatives selection".into());
    Ok(instance.problem_as::<Representatives>().ok_or_else(other)?.groups())
}

/// The item of `group` with the least key, that key, and the next. There is `None` if all keys are infinite,
/// or if two items are forced by a key of minus infinity.
#[inline]
fn best_of(group: &[usize], key: impl Fn(usize) -> f64) -> Option<(usize, f64, f64)> {
    let (mut best, mut least, mut second) = (usize::MAX, f64::INFINITY, f64::INFINITY);
    for &item in group {
        // Plain comparisons compile to no branch, and random costs would defeat any guess at one.
        let key = key(item);
        let other = if key < least { least } else { key };
        second = if other < second { other } else { second };
        best = if key < least { item } else { best };
        least = if key < least { key } else { least };
    }
    (best != usize::MAX && second > f64::NEG_INFINITY).then_some((best, least, second))
}
