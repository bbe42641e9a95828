//! A problem that needs every item, under a polytope with few rows (Theorem 5).
//!
//! Once the rows have prices, each item is bought in whichever stage is cheaper. The best prices are
//! a basic solution of the adversary's dual: k rows have a price, and these cover k items to exactly
//! 0 or 1. For m rows and n items there are O((2n + m)ᵐ) such choices.

use itertools::Itertools;
use rtst_core::{Context, Error, Halt, Instance, Outcome, tolerance};
use rtst_search::Run;
use rtst_uncertainty::Budgets;

/// The optimal plan, by trying every basis of the adversary's dual, in O(nm) each.
///
/// The only solution must be all items. The set is a polytope or any kind of budgets, and limits on
/// single items do not count among its m rows. The first stage may have no limits.
pub fn bases(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let budgets = match budgets_of(instance, context) {
        Ok(budgets) => budgets,
        Err(halt) => return Outcome::halted(halt, None, 0.0),
    };
    Run::exact(instance, rtst_search::evaluate, context, |run, _| {
        let mut dual = Dual::new(instance, budgets);
        let ending = dual.try_all(run);
        let first_stage = dual.first_stage();
        ending.inspect_err(|_| run.salvage(&first_stage))?;
        run.raise(dual.least);
        run.plan_for(&first_stage).map(drop)
    })
}

/// A problem whose only solution is every item, under a polytope or budgets.
pub fn every_item_under_budgets(instance: &Instance, context: &Context) -> Result<(), Error> {
    match budgets_of(instance, context) {
        Err(Halt::Failed(error)) => Err(error),
        _ => Ok(()),
    }
}

fn budgets_of<'a>(instance: &'a Instance, context: &Context) -> Result<&'a Budgets, Halt> {
    let refusal = |cause: &str| Halt::from(Error::Unsupported(cause.into()));
    let (problem, all) = (instance.problem(), (0..instance.items()).collect::<Vec<_>>());
    if !instance.limits().is_empty() {
        return Err(refusal("it decides each item on its own, which `limits` do not allow"));
    }
    crate::conditions::no_factors(instance)?;
    let budgets = Budgets::of(instance.set());
    let budgets = budgets.ok_or_else(|| refusal("it needs a polytope or budgets"))?;
    let smallest = || problem.cheapest(&vec![1.0; all.len()], &[], context);
    if problem.is_solution(&all) && smallest()?.as_ref() == Some(&all) {
        return Ok(budgets);
    }
    Err(refusal("it needs a problem whose only solution is every item"))
}

/// The search for the best prices.
struct Dual<'a> {
    budgets: &'a Budgets,
    quotes: Vec<f64>,
    may_wait: Vec<bool>,
    best_prices: Vec<f64>,
    least: f64,
}

impl<'a> Dual<'a> {
    fn new(instance: &Instance, budgets: &'a Budgets) -> Self {
        let mut may_wait = vec![true; instance.items()];
        instance
            .buy_now()
            .iter()
            .chain(instance.not_later())
            .for_each(|&item| may_wait[item] = false);
        let best_prices = vec![0.0; budgets.count()];
        Self { budgets, quotes: instance.quotes(), may_wait, best_prices, least: f64::INFINITY }
    }

    fn try_all(&mut self, run: &mut Run) -> Result<(), Halt> {
        // With positive weights, a cover of 0 only says that its rows have no price.
        let covers: &[f64] = if self.budgets.is_monotone() { &[1.0] } else { &[0.0, 1.0] };
        for priced in (0..self.budgets.count()).powerset() {
            for tight in self.distinct_weights(&priced).iter().combinations(priced.len()) {
                for sides in priced.iter().map(|_| covers).multi_cartesian_product() {
                    run.step()?;
                    let equations =
                        tight.iter().zip(sides).map(|(row, &b)| [row, &[b][..]].concat());
                    if let Some(solution) = solve(equations.collect()) {
                        self.try_prices(&priced, &solution);
                    }
                }
            }
            run.context.check()?;
        }
        Ok(())
    }

    /// The items' weights in the `priced` rows, each pattern once.
    fn distinct_weights(&self, priced: &[usize]) -> Vec<Vec<f64>> {
        let pattern = |item: usize| -> Vec<f64> {
            let weights = self.budgets.weights(item);
            let weight = |row: &usize| weights.iter().find(|w| w.0 == *row).map_or(0.0, |w| w.1);
            priced.iter().map(weight).collect()
        };
        let patterns = (0..self.quotes.len()).map(pattern).filter(|p| p.iter().any(|&w| w != 0.0));
        patterns.unique_by(|p| p.iter().map(|weight| weight.to_bits()).collect_vec()).collect()
    }

    fn try_prices(&mut self, priced: &[usize], solution: &[f64]) {
        let (mut prices, mut total) = (vec![0.0; self.budgets.count()], 0.0);
        for (&row, &price) in priced.iter().zip(solution) {
            if price < 0.0 && !self.budgets.is_equation(row) {
                return;
            }
            prices[row] = price;
            total += self.budgets.limit(row) * price;
        }
        for item in 0..self.quotes.len() {
            let (now, later) = self.options(item, &prices);
            total += now.min(later);
        }
        if total < self.least {
            (self.best_prices, self.least) = (prices, total);
        }
    }

    /// What an item adds to the dual if it is bought now, and if it is bought later.
    fn options(&self, item: usize, prices: &[f64]) -> (f64, f64) {
        let cover = self.budgets.cover(item, prices);
        let uncovered = |share: f64| match share - cover {
            excess if excess > tolerance::ROUNDING => self.budgets.reach()[item] * excess,
            _ => 0.0,
        };
        let later = self.budgets.base()[item] + uncovered(1.0);
        (
            self.quotes[item] + uncovered(0.0),
            if self.may_wait[item] { later } else { f64::INFINITY },
        )
    }

    fn first_stage(&self) -> Vec<usize> {
        let options = (0..self.quotes.len()).map(|item| self.options(item, &self.best_prices));
        options.positions(|(now, later)| now < later).collect()
    }
}

/// The one solution of square `equations`, each of which ends in its right-hand side.
fn solve(mut equations: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let size = equations.len();
    for column in 0..size {
        let largest = |a: &usize, b: &usize| {
            equations[*a][column].abs().total_cmp(&equations[*b][column].abs())
        };
        let row = (column..size).max_by(largest).filter(|&row| equations[row][column] != 0.0)?;
        equations.swap(column, row);
        let pivot = equations[column].clone();
        for (_, other) in equations.iter_mut().enumerate().filter(|&(at, _)| at != column) {
            let factor = other[column] / pivot[column];
            for (entry, above) in other.iter_mut().zip(&pivot) {
                let rest = *entry - factor * above;
                *entry = if rest.abs() > tolerance::ROUNDING * entry.abs() { rest } else { 0.0 };
            }
        }
    }
    Some(equations.iter().enumerate().map(|(at, row)| row[size] / row[at]).collect())
}
