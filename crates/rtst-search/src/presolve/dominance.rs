//! Where a solution is one item of each group, the options that another of their group is never worse than.

use rtst_core::Instance;
use rtst_uncertainty::Budgets;

use crate::choice::Choice;

/// The members of each group, for a problem that is one item of each.
pub(crate) fn groups(problem: &dyn rtst_core::Problem) -> Option<Vec<Vec<usize>>> {
    let labels = problem.structure().filter(|structure| structure.is_one_of_each())?.rivals()?;
    let mut groups = vec![Vec::new(); labels.iter().max().map_or(0, |last| last + 1)];
    labels.iter().enumerate().for_each(|(item, &label)| groups[label].push(item));
    Some(groups)
}

/// The items of each such group that can be bought later.
pub(crate) fn waiting_groups(instance: &Instance) -> Vec<Vec<usize>> {
    let mut groups = groups(instance.problem()).unwrap_or_default();
    groups
        .iter_mut()
        .for_each(|group| group.retain(|item| instance.not_later().binary_search(item).is_err()));
    groups
}

/// Lets the first item of `group` stand for all of them later, at the least of their `costs`.
pub(super) fn merge(group: &[usize], costs: &mut [f64]) {
    let least = group.iter().map(|&item| costs[item]).fold(f64::INFINITY, f64::min);
    group.first().into_iter().for_each(|&first| costs[first] = least);
}

/// Settles each dominated option now, and gives each dominated option later an infinite `floor`.
pub(super) fn apply(instance: &Instance, choices: &mut [Choice], floor: &mut [f64]) {
    let (quotes, exposure) = (instance.first_stage_costs(), instance.set().factors().map(|f| f.0));
    let mut is_limited = vec![false; quotes.len()];
    let terms = instance.limits().iter().flat_map(|limit| &limit.row.terms);
    terms.for_each(|term| is_limited[term.0] = true);
    let (budgets, is_listed) = (Budgets::of(instance.set()), instance.set().listed().is_some());
    for group in groups(instance.problem()).unwrap_or_default() {
        let is_served = group.iter().any(|&item| choices[item] == Choice::Now);
        // Among the offers that no limit tells apart, only the cheapest matters.
        let is_plain = |item: usize| choices[item] == Choice::Free && !is_limited[item];
        let mut plain: Vec<usize> = group.iter().copied().filter(|&item| is_plain(item)).collect();
        plain.sort_by(|&a, &b| quotes[a].total_cmp(&quotes[b]));
        plain.iter().skip(usize::from(!is_served)).for_each(|&item| choices[item] = Choice::NotNow);

        let mut later: Vec<usize> =
            group.into_iter().filter(|&item| floor[item].is_finite()).collect();
        if is_served {
            later.iter().for_each(|&item| floor[item] = f64::INFINITY);
        } else if is_listed {
            // Under a finite set the adversary does not mix, so only a group's least cost in each scenario counts.
            merge(&later, floor);
            later.iter().skip(1).for_each(|&item| floor[item] = f64::INFINITY);
        } else if let Some(exposure) = exposure {
            // The bids on one lane all cost the lane's spot price later.
            let key = |item: usize| (exposure.of(item), exposure.offset(item));
            later.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(a.cmp(&b)));
            let copies = later.windows(2).filter(|pair| key(pair[0]) == key(pair[1]));
            copies.for_each(|pair| floor[pair[1]] = f64::INFINITY);
        } else if let Some(budgets) = budgets {
            // No scenario makes an item cheapest whose least price is above another's highest.
            let top = later
                .iter()
                .map(|&item| floor[item] + budgets.reach()[item])
                .fold(f64::MAX, f64::min);
            later.retain(|&item| floor[item] > top);
            later.iter().for_each(|&item| floor[item] = f64::INFINITY);
        }
    }
}
