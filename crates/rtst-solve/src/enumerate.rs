//! The definition as an algorithm: the least Eval over all first stages.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Row, Sense, tolerance, two_stage};
use rtst_search::Run;

/// How many recent worst scenarios are tried against a first stage before it is evaluated.
const WITNESSES: usize = 4;

/// The optimal plan for any problem and set, by a walk through the first stages.
///
/// It passes over those that break a limit or have no completion, and those that lose to the best
/// plan under a scenario that it has already seen.
/// That still leaves up to 2ⁿ evaluations, so it suits about 25
/// items. It proves little until it ends.
pub fn enumerate(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    crate::conditions::no_program(instance)?;
    Run::exact(instance, rtst_search::evaluate, context, |run, opening| {
        let (quotes, committed) = (instance.quotes(), instance.buy_now());
        let is_open =
            |item: &usize| quotes[*item].is_finite() && committed.binary_search(item).is_err();
        let open = (0..instance.items()).filter(is_open).collect();
        let sides = instance.limits().iter().flat_map(|limit| sides(&limit.row)).collect();
        Walk { run, open, sides, taken: Vec::new(), witnesses: vec![opening.costs.clone()] }
            .finish()
    })
}

/// `row` as one or two rows of the sense "at most".
fn sides(row: &Row) -> impl Iterator<Item = Row> {
    let (lower, upper) = row.range();
    let finite = [(1.0, upper), (-1.0, -lower)].into_iter().filter(|side| side.1.is_finite());
    finite.map(|(sign, most)| {
        Row::new(row.terms.iter().map(|&(item, weight)| (item, sign * weight)), Sense::AtMost, most)
            .merged()
    })
}

struct Walk<'r, 'a> {
    run: &'r mut Run<'a>,
    /// The items that may or may not be bought now.
    open: Vec<usize>,
    /// The limits, each side as a row of the sense "at most".
    sides: Vec<Row>,
    /// The places in `open` of those that the current first stage holds, ascending.
    taken: Vec<usize>,
    /// Scenarios of the set, the last to be of use first.
    witnesses: Vec<Vec<f64>>,
}

impl Walk<'_, '_> {
    /// Visits the subsets of `open` in lexicographic order.
    fn finish(mut self) -> Result<(), Halt> {
        self.visit()?;
        let mut next = 0;
        loop {
            if next < self.open.len() {
                self.taken.push(next);
                next += 1;
                if self.may_improve(next)? {
                    self.visit()?;
                } else {
                    self.taken.pop();
                }
            } else if let Some(last) = self.taken.pop() {
                next = last + 1;
            } else {
                self.run.raise(self.cutoff());
                return Ok(());
            }
        }
    }

    fn visit(&mut self) -> Result<(), Halt> {
        if self.may_improve(self.open.len())?
            && let Some(plan) = self.run.evaluate(&self.first_stage())?
        {
            self.witnesses.insert(0, plan.worst_scenario.costs);
            self.witnesses.truncate(WITNESSES);
        }
        Ok(())
    }

    /// Whether a first stage that agrees with this one on the first `decided` open items could win.
    fn may_improve(&mut self, decided: usize) -> Result<bool, Halt> {
        self.run.step()?;
        let instance = self.run.instance;
        let passed = (0..decided).filter(|at| self.taken.binary_search(at).is_err());
        let not_now: Vec<usize> =
            passed.map(|at| self.open[at]).chain(instance.not_now().iter().copied()).collect();
        let narrowed = instance.clone().with_commitments(&self.first_stage(), &not_now)?;
        if !self.sides.iter().all(|side| can_be_met(side, &narrowed)) {
            return Ok(false);
        }
        for at in 0..self.witnesses.len() {
            let purchase = two_stage(&narrowed, &self.witnesses[at], self.run.context)?;
            if purchase.is_none_or(|purchase| purchase.total() >= self.cutoff()) {
                self.witnesses[..=at].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn first_stage(&self) -> Vec<usize> {
        let chosen = self.taken.iter().map(|&at| self.open[at]);
        chosen.chain(self.run.instance.buy_now().iter().copied()).collect()
    }

    fn cutoff(&self) -> f64 {
        self.run.value() * (1.0 - tolerance::EVALUATION)
    }
}

/// Whether a row of the sense "at most" holds once every open item that lowers its sum is bought.
fn can_be_met(side: &Row, instance: &Instance) -> bool {
    let is_in = |list: &[usize], item| list.binary_search(&item).is_ok();
    let counts = |&(item, weight): &(usize, f64)| {
        is_in(instance.buy_now(), item) || weight < 0.0 && !is_in(instance.not_now(), item)
    };
    let least = side.terms.iter().copied().filter(counts);
    // The sum is a merged row's, so it gets room for the rounding. The evaluation has the last word.
    let size: f64 = side.terms.iter().map(|term| term.1.abs()).sum();
    least.map(|term| term.1).sum::<f64>() <= side.rhs + 2.0 * tolerance::FEASIBILITY * size
}
