//! Running methods on an instance, with a clock and a check of their answers.

use std::time::{Duration, Instant};

use anyhow::{Context as _, Result, bail, ensure};
use rtst::tolerance::VERIFICATION;
use rtst::{Context, Error, Instance, Method, Outcome, Status};

/// The gap of an optimum that other values are divided by.
const REFERENCE_GAP: f64 = 1e-6;

/// How long a run that must finish may take. A longer one fails, and so holds up no study.
const PATIENCE: Duration = Duration::from_secs(600);

/// A run shorter than this is too short to time once.
const BRIEF: Duration = Duration::from_millis(20);

/// The settings of a run that must finish. One thread gives the same answer every time.
pub(crate) fn patient() -> Context {
    rtst::context().with_threads(1).with_gap(REFERENCE_GAP).with_time_limit(PATIENCE)
}

/// The worst-case cost of the plan of a method that ran to its end.
pub(crate) fn value(outcome: &Outcome) -> Result<f64> {
    match (&outcome.plan, outcome.status) {
        (Some(plan), Status::Optimal | Status::Approximate | Status::Evaluated) => Ok(plan.value),
        (_, status) => bail!("a run that had to finish ended as {status:?}"),
    }
}

pub(crate) fn optimum(instance: &Instance) -> Result<f64> {
    value(&rtst::solve(instance, Method::Auto, &patient())?)
}

/// The answer of `run` and its seconds. A brief run is repeated, and its least time taken.
pub(crate) fn timed<T>(run: impl Fn() -> T) -> (T, f64) {
    let once = || {
        let start = Instant::now();
        (run(), start.elapsed())
    };
    let (answer, first) = once();
    let repeats = if first < BRIEF { 2 } else { 0 };
    let least = (0..repeats).map(|_| once().1).fold(first, Duration::min);
    (answer, (least.as_secs_f64() * 1e6).ceil().max(1.0) / 1e6)
}

/// The terms on which exact methods are compared.
#[derive(Clone, Copy)]
pub(crate) struct Race {
    /// The seconds that each method has.
    pub(crate) time_limit: f64,
    pub(crate) gap: f64,
    pub(crate) threads: usize,
}

/// How a method did in a race.
pub(crate) struct Finish {
    pub(crate) method: Method,
    /// The time to prove the optimum, or `None` if it was not proven within the limit.
    pub(crate) seconds: Option<f64>,
}

impl Race {
    /// Runs those of `methods` that apply. It is an error if one's bound is above another's plan.
    pub(crate) fn run(self, instance: &Instance, methods: &[Method]) -> Result<Vec<Finish>> {
        let context = rtst::context().with_threads(self.threads).with_gap(self.gap);
        let limit = Duration::try_from_secs_f64(self.time_limit)?;
        let (mut finishes, mut outcomes) = (Vec::new(), Vec::new());
        for &method in methods {
            let solve = || rtst::solve(instance, method, &context.clone().with_time_limit(limit));
            let (outcome, seconds) = match timed(solve) {
                (Err(Error::Unsupported(_)), _) => continue,
                (outcome, seconds) => (outcome.with_context(|| format!("{method}"))?, seconds),
            };
            let is_proven = outcome.status == Status::Optimal && seconds <= self.time_limit;
            finishes.push(Finish { method, seconds: is_proven.then_some(seconds) });
            outcomes.push((method, outcome));
        }
        agree(&outcomes)?;
        Ok(finishes)
    }
}

fn agree(outcomes: &[(Method, Outcome)]) -> Result<()> {
    for (prover, bound) in outcomes.iter().filter_map(|(by, it)| Some((by, it.lower_bound?))) {
        for (finder, plan) in outcomes.iter().filter_map(|(by, it)| Some((by, it.plan.as_ref()?))) {
            let value = plan.value;
            ensure!(
                bound <= value * (1.0 + VERIFICATION),
                "{prover} gives the bound {bound}, but {finder} has a plan that costs {value}"
            );
        }
    }
    Ok(())
}

/// Reads a time limit from the command line.
pub(crate) fn seconds(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|seconds| *seconds > 0.0 && *seconds <= 1e9);
    number.ok_or("it must be a number of seconds above 0")
}

#[cfg(test)]
mod tests {
    use rtst::generate::{ProblemKind, Recipe, SetKind};

    use super::*;

    fn solved(seed: u64) -> (Method, Outcome) {
        let recipe = Recipe::new(ProblemKind::Selection, SetKind::Hull, 12).with_seed(seed);
        (Method::Auto, rtst::solve(&recipe.build().unwrap(), Method::Auto, &patient()).unwrap())
    }

    #[test]
    fn answers_that_contradict_each_other_are_an_error() {
        assert!(agree(&[solved(1), solved(1)]).is_ok());
        assert!(agree(&[solved(1), solved(2)]).is_err());
    }

    #[test]
    fn a_method_that_does_not_apply_sits_the_race_out() {
        let instance = Recipe::new(ProblemKind::Tree, SetKind::Hull, 12).build().unwrap();
        let race = Race { time_limit: 600.0, gap: 1e-4, threads: 1 };
        let finishes = race.run(&instance, &[Method::Bases, Method::Auto]).unwrap();
        assert!(matches!(finishes[..], [Finish { method: Method::Auto, seconds: Some(_) }]));
    }
}
