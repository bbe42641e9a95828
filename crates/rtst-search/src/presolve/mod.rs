//! Dropping and fixing items before a search.
//!
//! Give each item the lower of its price now and its least price later. If the cheapest solution through an
//! item costs more than a known plan even so, no better plan uses it in any scenario. On a road network
//! that is often most arcs.

mod dominance;
mod least;
pub(crate) mod switches;

use std::sync::OnceLock;

use rtst_core::{Completions, Exposure, Halt, Problem, Row, Scenario, UncertaintySet, Weighted};
use rtst_uncertainty::{Budgets, Ellipsoid};

pub(crate) use self::dominance::{groups, waiting_groups};
pub(crate) use self::least::Least;
use crate::choice::Choice;
use crate::decisions::holds_all;
use crate::job::Job;
use crate::lp::rows::{Rows, scaled};

/// An instance cut down to some of its items and factors, which are renumbered from 0.
///
/// Where the instance has no factors, each item that can wait is its own.
pub(crate) struct Presolved<'a> {
    pub(crate) job: Job<'a>,
    /// Each item's and each factor's number in the instance.
    pub(crate) items: Vec<usize>,
    pub(crate) factors: Vec<usize>,
    /// The set of the instance's factors, and the items' exposure to those that are left.
    pub(crate) set: &'a dyn UncertaintySet,
    pub(crate) exposure: Exposure,
    /// Each item's price now, and its least price in a worst case, or infinity if it does not wait.
    pub(crate) quotes: Vec<f64>,
    pub(crate) floor: Vec<f64>,
    /// What is settled before the search begins.
    pub(crate) choices: Vec<Choice>,
    /// The limits, each with a largest coefficient of 1.
    pub(crate) limits: Vec<Row>,
    /// For a problem with rows and no structure, their duals at the least prices, and the items in use there.
    pub(crate) row_duals: Vec<f64>,
    pub(crate) support: Vec<usize>,
    /// No plan of interest costs more than `ceiling`, and none less than `least`.
    pub(crate) ceiling: f64,
    pub(crate) least: f64,
    /// About how many items a solution has, and what one of them costs.
    pub(crate) size: usize,
    pub(crate) unit: f64,
    restricted: Option<Box<dyn Problem>>,
    rows: OnceLock<Option<Rows>>,
    is_integral: OnceLock<bool>,
}

/// The set of an instance's factors, which are its items if it has no others.
pub(crate) fn factor_set(set: &dyn UncertaintySet) -> &dyn UncertaintySet {
    set.factors().map_or(set, |(_, factors)| factors)
}

impl<'a> Presolved<'a> {
    /// What is left for plans that keep `choices` and cost at most `ceiling`. There is `None` if it is
    /// proven that no solution keeps them.
    pub(crate) fn new(
        job: Job<'a>,
        choices: &[Choice],
        ceiling: f64,
    ) -> Result<Option<Self>, Halt> {
        let (instance, mut choices) = (job.instance, choices.to_vec());
        let mut floor = least::floor(instance);
        dominance::apply(instance, &mut choices, &mut floor);
        let quotes = instance.first_stage_costs();
        let least = Least::new(job, instance.problem(), &choices, (quotes, &floor), ceiling)?;
        let Some(least) = least else { return Ok(None) };
        least.rule_out(job, ceiling, &mut choices, (quotes, &mut floor));

        let structure = instance.problem().structure();
        let is_usable = |&item: &usize| choices[item] != Choice::NotNow || floor[item].is_finite();
        let items: Vec<usize> =
            (0..choices.len()).filter(|item| structure.is_none() || is_usable(item)).collect();
        let (factors, exposure) = exposure(instance.set(), &items, &floor)?;
        let restrict = |row: &Row| {
            let open = row.terms.iter().filter(|term| choices[term.0] != Choice::NotNow);
            let terms = open.filter_map(|&(item, a)| Some((items.binary_search(&item).ok()?, a)));
            scaled(&Row::new(terms, row.sense, row.rhs))
        };
        // Before there is a plan the ceiling is far too high to tell the size of costs.
        let is_guessed = !job.incumbent.has_plan() && choices.contains(&Choice::Free);
        let total = match instance.is_signed() || is_guessed && least.magnitude > 0.0 {
            true => least.magnitude.max(instance.least_magnitude()),
            false => ceiling,
        };
        job.meter.work.add(60 * choices.len() as u64);
        Ok(Some(Self {
            job,
            factors,
            set: factor_set(instance.set()),
            exposure,
            quotes: gather(&items, instance.first_stage_costs()),
            floor: gather(&items, &floor),
            choices: gather(&items, &choices),
            limits: instance.limits().iter().map(|limit| restrict(&limit.row)).collect(),
            row_duals: least.row_duals,
            support: if structure.is_none() { least.used } else { Vec::new() },
            ceiling,
            least: least.bound,
            size: least.size,
            unit: total.max(f64::MIN_POSITIVE) / least.size as f64,
            restricted: (structure.filter(|_| items.len() < choices.len()))
                .map(|structure| structure.restricted(&items)),
            rows: OnceLock::new(),
            is_integral: OnceLock::new(),
            items,
        }))
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn problem(&self) -> &dyn Problem {
        self.restricted.as_deref().unwrap_or(self.job.instance.problem())
    }

    /// The problem's rows, if it has any.
    pub(crate) fn rows(&self) -> Option<&Rows> {
        self.rows.get_or_init(|| Rows::of(self.problem())).as_ref()
    }

    /// Whether every point of the problem's rows is a mixture of solutions.
    pub(crate) fn is_integral(&self) -> bool {
        *self.is_integral.get_or_init(|| self.problem().is_integral())
    }

    pub(crate) fn can_wait(&self, item: usize) -> bool {
        self.floor[item].is_finite()
    }

    /// Whether `solution` holds all that is `forced`, and nothing that `choices` leave no stage.
    pub(crate) fn allows(&self, solution: &[usize], forced: &[usize], choices: &[Choice]) -> bool {
        let has_stage = |&item: &usize| choices[item] != Choice::NotNow || self.can_wait(item);
        holds_all(solution, forced) && solution.iter().all(has_stage)
    }

    /// What every total includes.
    pub(crate) fn constant(&self) -> f64 {
        self.job.instance.cost_now(&[])
    }

    /// `cost`, or less if it is so high that it makes no difference how high. That keeps an LP precise.
    pub(crate) fn tamed(&self, cost: f64) -> f64 {
        if self.job.instance.is_signed() { cost } else { cost.min(2.0 * self.ceiling) }
    }

    /// The items' later costs where the factors that are left have these `values`.
    pub(crate) fn costs(&self, values: &[f64]) -> Vec<f64> {
        self.exposure.costs(values)
    }

    /// The items' later costs in each scenario of a finite set.
    pub(crate) fn listed_costs(&self) -> Vec<Vec<f64>> {
        let instance = self.job.instance;
        let groups = waiting_groups(instance);
        let costs = |scenario: &[f64]| {
            let mut costs = scenario.to_vec();
            groups.iter().for_each(|group| dominance::merge(group, &mut costs));
            gather(&self.items, &costs)
        };
        instance.set().listed().unwrap_or_default().into_iter().map(costs).collect()
    }

    /// Rules out what is too dear even for one who knows that the costs will be `later`, in `choices` and by
    /// making those costs infinite. It returns a bound on what he pays.
    pub(crate) fn narrow(&self, choices: &mut [Choice], later: &mut [f64]) -> Result<f64, Halt> {
        let least =
            Least::new(self.job, self.problem(), choices, (&self.quotes, later), self.ceiling)?;
        least.iter().for_each(|least| {
            least.rule_out(self.job, self.ceiling, choices, (&self.quotes, later))
        });
        Ok(least.map_or(f64::INFINITY, |least| least.bound))
    }

    /// The entries of the factors that are left, in a vector over all factors.
    pub(crate) fn gather(&self, whole: &[f64]) -> Vec<f64> {
        gather(&self.factors, whole)
    }

    /// A vector over all factors, with these entries for those that are left, and zero elsewhere.
    pub(crate) fn scatter(&self, entries: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut whole = vec![0.0; self.set.items()];
        entries.into_iter().for_each(|(factor, entry)| whole[self.factors[factor]] += entry);
        whole
    }

    /// The instance's scenario at a `point` of the factors' set.
    pub(crate) fn scenario(&self, point: Scenario) -> Scenario {
        match self.job.instance.set().factors() {
            Some((exposure, _)) => exposure.scenario(point),
            None => point,
        }
    }

    /// The numbers that `items` have in the instance.
    pub(crate) fn originals(&self, items: impl IntoIterator<Item = usize>) -> Vec<usize> {
        items.into_iter().map(|item| self.items[item]).collect()
    }

    /// The choices of exactly `first_stage`, which is numbered as in the instance, if all of it is left.
    pub(crate) fn exactly(&self, first_stage: &[usize]) -> Option<Vec<Choice>> {
        let left = first_stage.iter().map(|item| self.items.binary_search(item).ok());
        Some(Choice::exactly(self.len(), &left.collect::<Option<Vec<_>>>()?))
    }

    /// The completions of `first_stage` in which the items have these shares `later`, numbered as in the
    /// instance. `solutions` gives those whose mixture that is, if they are known.
    pub(crate) fn completions(
        &self,
        first_stage: &[usize],
        later: impl IntoIterator<Item = (usize, f64)>,
        solutions: Option<Vec<Weighted>>,
    ) -> Completions {
        let mut shares = vec![0.0; self.job.instance.items()];
        later.into_iter().for_each(|(item, share)| shares[self.items[item]] = share);
        first_stage.iter().for_each(|&item| shares[item] = 0.0);
        let renumbered =
            |Weighted { weight, items }| Weighted { weight, items: self.originals(items) };
        let solutions = solutions.map(|parts| parts.into_iter().map(renumbered).collect());
        crate::completions::completions(self.job.instance.problem(), first_stage, shares, solutions)
    }
}

/// The factors that matter to `items`, of which those with a finite `floor` wait, and their exposure.
fn exposure(
    set: &dyn UncertaintySet,
    items: &[usize],
    floor: &[f64],
) -> Result<(Vec<usize>, Exposure), Halt> {
    let (given, inner) = (set.factors().map(|(exposure, _)| exposure), factor_set(set));
    let mut triples = Vec::with_capacity(items.len());
    for (at, &item) in items.iter().enumerate().filter(|&(_, &item)| floor[item].is_finite()) {
        let own = [(item, 1.0)];
        let weights = given.map_or(&own[..], |exposure| exposure.of(item));
        triples.extend(weights.iter().filter(|w| w.1 != 0.0).map(|&(f, weight)| (at, f, weight)));
    }
    // In these sets a factor that nothing buys can still limit what the others do.
    let is_tied = Budgets::of(inner).is_some_and(|budgets| !budgets.is_monotone())
        || Ellipsoid::of(inner).is_some_and(Ellipsoid::is_cut_at_zero);
    let mut factors: Vec<usize> =
        if is_tied { (0..inner.items()).collect() } else { triples.iter().map(|t| t.1).collect() };
    factors.sort_unstable();
    factors.dedup();
    let mut numbers = vec![0; inner.items()];
    factors.iter().enumerate().for_each(|(number, &factor)| numbers[factor] = number);
    triples.iter_mut().for_each(|triple| triple.1 = numbers[triple.1]);
    let mut exposure = Exposure::new(items.len(), factors.len(), &triples)?;
    if let Some(given) = given {
        exposure = exposure.with_offsets(items.iter().map(|&item| given.offset(item)).collect())?;
    }
    Ok((factors, exposure))
}

fn gather<T: Copy>(chosen: &[usize], whole: &[T]) -> Vec<T> {
    chosen.iter().map(|&at| whole[at]).collect()
}
