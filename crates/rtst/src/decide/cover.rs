//! Choosing the size of the set by blocked cross-validation.
//!
//! The rows are cut into blocks of time, since neighbouring dates are alike and would vouch for each other
//! (Bergmeir and Benítez, 2012). For a size, each block is held out in turn: the set is fitted on the
//! others, a plan is made for it, and its promise is tried on the block. The plan must be made anew, for
//! it leaves open just those items whose past looks calm. Bisection finds the least size that passes.

use std::sync::{Mutex, PoisonError};

use rtst_core::tolerance::DEFAULT_GAP;
use rtst_core::{Context, Error, Instance, Outcome, Progress, Status};
use rtst_io::{Cover, Prices, Tally};

use super::failure::Failure;
use super::input::{Input, Sizing};
use super::options::Options;
use super::{replay, sets, text, work};
use crate::evaluation::evaluate;

const BLOCKS: usize = 5;

/// A block of one row, and enough others to have a spread.
const LEAST_ROWS: usize = BLOCKS;

/// A trial's plan need only be much like the best, and its promise is exact all the same. So once its
/// search has done some work, in nodes × items, this gap will do. After much work, any will.
const TRIAL_GAP: f64 = 2e-3;
const SOME_WORK: u64 = 5_000;
const MUCH_WORK: u64 = 50_000;

/// A search that was cut short is not repeated for a size within this share of its own. The plan that it
/// found is about as good there, and is evaluated anew.
const NEAR: f64 = 0.15;

/// In standard deviations. No past that is worth fitting needs more.
const LARGEST_RADIUS: f64 = 20.0;

/// The normal quantile for a two-sided confidence of 90%.
const Z: f64 = 1.645;

/// A size, and the first stage that was found for it.
type Tried = (f64, Vec<usize>);

struct Trials<'a> {
    input: &'a Input,
    history: Prices,
    /// The rows from the oldest to the latest.
    order: Vec<usize>,
    /// The first stage, if it is the user's own.
    fixed: Option<&'a [usize]>,
    /// For each block, the searches that were cut short.
    costly: [Mutex<Vec<Tried>>; BLOCKS],
}

impl Input {
    /// The input with the size of its set chosen, if that is left to [`Sizing::Cover`], and the record
    /// of that choice. Doubts about it join the document's warnings.
    ///
    /// [`solve`](super::solve) does this itself. It takes half of the time that is left at most.
    pub fn covered(
        self,
        options: &Options,
        context: &Context,
    ) -> Result<(Self, Option<Cover>), Failure> {
        self.covered_for(None, options, context)
    }

    pub(super) fn covered_for(
        mut self,
        fixed: Option<&[usize]>,
        options: &Options,
        context: &Context,
    ) -> Result<(Self, Option<Cover>), Failure> {
        let Sizing::Cover(share) = self.sizing else { return Ok((self, None)) };
        let history = self.document.history().filter(|past| past.rows.len() >= LEAST_ROWS);
        let history = history.ok_or_else(|| {
            Failure::Input(format!(
                "--cover needs at least {LEAST_ROWS} rows in --observed, with all that is uncertain: give more, or give a budget"
            ))
        })?;
        let doubt = history.order_doubt();
        let trials = Trials {
            input: &self,
            order: history.chronological(),
            history,
            fixed,
            costly: Default::default(),
        };
        let (cover, warnings) =
            trials.choose(share, options, &work::share_of_time(context, 0.5))?;
        self.document.warnings.extend(doubt.into_iter().chain(warnings));
        Ok((self.sized(cover.chosen)?, Some(cover)))
    }
}

impl Trials<'_> {
    /// The least size that passes, and warnings if that is not the whole truth.
    fn choose(
        &self,
        share: f64,
        options: &Options,
        context: &Context,
    ) -> Result<(Cover, Vec<String>), Failure> {
        let (noun, largest) = match self.input.radius() {
            Some(_) => ("radius", LARGEST_RADIUS),
            None => ("budget", sets::inner(&self.input.document.instance).items() as f64),
        };
        let (sizes, rows) = (round_sizes(largest), self.order.len());
        let wanted = (share * rows as f64 - 1e-9).ceil() as usize;
        let (mut needed, mut warnings) = (wanted, Vec::new());
        // Sizes before `low` have failed. That at `high` has passed, once there is a `record` of it.
        let (mut low, mut high, mut record) = (0, sizes.len() - 1, None);
        while low < high || record.is_none() {
            let (at, left) = (low.midpoint(high), (high - low + 1).ilog2() + 1);
            options.tell(&format!("choosing the {noun}: trying {}", text::amount(sizes[at])));
            let has_held = match self
                .run(sizes[at], &work::share_of_time(context, 2.0 / f64::from(left)))
            {
                Ok(has_held) => has_held,
                Err(Failure::Stopped(stop)) => {
                    warnings.push(format!(
                        "{stop} while --cover was choosing, so the {noun} may be larger than it need be"
                    ));
                    break;
                }
                // The search proper will say why there is no plan.
                Err(Failure::NoSolution(_)) => break,
                Err(failure) => return Err(failure),
            };
            match Tally::of(&has_held).held {
                held if held >= needed => (high, record) = (at, Some(has_held)),
                _ if at < high => low = at + 1,
                // Even the largest size fails, so look for the least that does as well.
                held => (low, needed, record) = (0, held, Some(has_held)),
            }
        }
        if needed < wanted {
            warnings.push(format!(
                "no {noun} reaches --cover {}: prices rose further than the set allows at any \
                 {noun}. Give more past prices, or larger deviations with --rise",
                text::percent(share)
            ));
        }
        if (1.0 - share) * (rows as f64 + 1.0) < 1.0 - 1e-9 {
            warnings.push(format!(
                "{rows} rows are too few to show --cover {}: a promise that held on all of them \
                 still fails about once in {}",
                text::percent(share),
                rows + 1
            ));
        }
        let (mut cover, record) = (Cover::default(), record.unwrap_or_default());
        (cover.share, cover.chosen, cover.blocks) = (share, sizes[high], BLOCKS);
        (cover.unseen, cover.interval) = (Tally::of(&record), interval(&record));
        Ok((cover, warnings))
    }

    /// A plan for the `instance` of this `size` that was fitted without `block`.
    fn plan(
        &self,
        block: usize,
        size: f64,
        instance: &Instance,
        context: &Context,
    ) -> Result<Outcome, Error> {
        let mut costly = self.costly[block].lock().unwrap_or_else(PoisonError::into_inner);
        let near = costly.iter().rfind(|own| (own.0 - size).abs() <= NEAR * size);
        if let Some(first_stage) = self.fixed.or(near.map(|own| &own.1[..])) {
            return evaluate(instance, first_stage, context);
        }
        let context = context.clone().with_gap(DEFAULT_GAP);
        let outcome = work::brief_search(instance, is_enough(instance.items()), &context)?;
        let unproven = outcome.plan.as_ref().filter(|_| outcome.status != Status::Optimal);
        costly.extend(unproven.map(|plan| (size, plan.first_stage.clone())));
        Ok(outcome)
    }

    /// For each row by date, whether the promise held that was made for `size` without its block.
    fn run(&self, size: f64, context: &Context) -> Result<Vec<bool>, Failure> {
        let block = |at: usize, own: &Context| {
            let [start, end] = [at, at + 1].map(|edge| edge * self.order.len() / BLOCKS);
            let others = [&self.order[..start], &self.order[end..]].concat();
            context.check()?;
            let instance: Instance = self.input.document.refit(&others, self.input.choice(size))?;
            let outcome = self.plan(at, size, &instance, own)?;
            let plan = outcome.plan.ok_or_else(|| match outcome.status {
                Status::Infeasible => Failure::NoSolution(String::new()),
                _ => context.check().err().unwrap_or(rtst_core::Stop::TimeLimit).into(),
            })?;
            let rows = self.order[start..end].iter().map(|&row| &self.history.rows[row]);
            replay::holds(&instance.afresh(), &plan, rows, context)
        };
        // The last plan leaves time to be tried.
        let blocks = work::each(BLOCKS, &work::share_of_time(context, 0.8), block);
        Ok(blocks.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }
}

/// Whether a trial's search over this many `items` may end at a plan's value.
fn is_enough(items: usize) -> impl Fn(f64, Progress) -> bool {
    move |value, progress| match progress.steps * items as u64 {
        ..SOME_WORK => false,
        work => {
            value - progress.lower_bound <= TRIAL_GAP * value.abs()
                || work >= MUCH_WORK && progress.steps >= 10
        }
    }
}

/// Zero, and the sizes from 0.1 to `largest` that a person would type: with two digits and one decimal at most.
fn round_sizes(largest: f64) -> Vec<f64> {
    let next = |&tenths: &u64| Some(tenths + 10_u64.pow(tenths.max(10).ilog10() - 1));
    let sizes = std::iter::successors(Some(0), next).map(|tenths| tenths as f64 / 10.0);
    sizes.take_while(|&size| size < largest).chain([largest]).collect()
}

/// Wilson's interval for the share on which a promise holds.
///
/// Failures come in runs, so the rows count as fewer: as many as a Markov chain with their
/// autocorrelation ρ is worth, which is (1 − ρ) / (1 + ρ) of them.
fn interval(has_held: &[bool]) -> [f64; 2] {
    if has_held.is_empty() {
        return [0.0, 1.0];
    }
    let (rows, share) = (has_held.len() as f64, Tally::of(has_held).share());
    let apart = |held: bool| f64::from(held) - share;
    let together: f64 = has_held.windows(2).map(|pair| apart(pair[0]) * apart(pair[1])).sum();
    let rho = (together / (rows * share * (1.0 - share)).max(f64::MIN_POSITIVE)).clamp(0.0, 0.95);
    let pull = Z * Z / (rows * (1.0 - rho) / (1.0 + rho));
    let reach = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt();
    [-reach, reach].map(|side| ((share + pull / 2.0 + side) / (1.0 + pull)).clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_two_digits_and_end_at_the_largest() {
        let sizes = round_sizes(125.0);
        assert_eq!(sizes[..3], [0.0, 0.1, 0.2]);
        assert_eq!(sizes[99..102], [9.9, 10.0, 11.0]);
        assert_eq!(sizes[sizes.len() - 5..], [99.0, 100.0, 110.0, 120.0, 125.0]);
    }

    #[test]
    fn failures_in_a_run_leave_more_doubt_than_scattered_ones() {
        let [low, high] = interval(&Vec::from_iter((0..100).map(|row| row % 10 != 5)));
        assert!((low - 0.8396).abs() < 1e-4 && (high - 0.9393).abs() < 1e-4, "{low} {high}");
        let run = interval(&Vec::from_iter((0..100).map(|row| !(40..50).contains(&row))));
        assert!(run[0] < 0.7 && run[1] > high, "{run:?}");
    }
}
