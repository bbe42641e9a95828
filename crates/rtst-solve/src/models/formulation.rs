//! The parts from which all the paper's models are built: a first stage, completions of it, and
//! their worst cost.

use std::any::Any;

use rtst_core::model::{Column, Model, Var};
use rtst_core::{Context, Halt, Instance, Row, Stop, Termination, tolerance};
use rtst_search::Run;
use rtst_uncertainty::Hull;

/// An item that is sure to cost this many ceilings is left out. No plan of interest uses it.
const HOPELESS: f64 = 1e3;

/// Other costs are cut down to this many ceilings, which can only lower the optimum.
const STEEPEST: f64 = 1e6;

/// A scenario's cost below this part of the ceiling counts as zero. It would upset a solver's scaling.
const NEGLIGIBLE: f64 = 1e-9;

/// An optimum below this part of the ceiling is too blurred to keep, and is found again.
pub(super) const BLURRED: f64 = 1e-2;

/// How often the scale is brought down to a value that may truly be zero.
const MOST_RESCALINGS: usize = 4;

/// Whether items are bought whole or in parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Whole,
    Parts,
}

/// A model under construction.
pub(super) struct Formulation<'a> {
    instance: &'a Instance,
    pub(super) model: Model,
    pub(super) now: Vec<Var>,
    /// The cost that counts as 1 in the model.
    pub(super) unit: f64,
    /// The cost of a known plan, or infinity.
    ceiling: f64,
    /// The second stage's cost, once rows bound it.
    worst: Option<Var>,
}

/// The optimum of a [`Formulation`] with a whole first stage.
pub(super) struct Solved {
    pub(super) first_stage: Vec<usize>,
    pub(super) values: Vec<f64>,
    /// The solver's bound in the user's units, or zero if it is blurred.
    pub(super) bound: f64,
}

impl<'a> Formulation<'a> {
    /// The first stage alone, within the commitments and the limits.
    ///
    /// A solver tells costs apart only down to a fraction of the largest. So with a finite
    /// `ceiling`, the positive cost of a known plan, that cost is the unit and far greater costs
    /// are tamed. With an infinite one, the model has the user's own numbers.
    pub(super) fn new(instance: &'a Instance, first_stage: Domain, ceiling: f64) -> Self {
        let unit = if ceiling.is_finite() { ceiling } else { 1.0 };
        let mut model = Model::new();
        let variable = |quote: f64| {
            let is_open = quote.is_finite() && quote <= HOPELESS * ceiling;
            let (cost, upper) = if is_open { (quote / unit, 1.0) } else { (0.0, 0.0) };
            share(&mut model, first_stage, cost, upper)
        };
        let now: Vec<Var> = instance.quotes().into_iter().map(variable).collect();
        for &item in instance.buy_now() {
            model.column_mut(now[item]).lower = 1.0;
        }
        for limit in instance.limits() {
            model.add_row(&near_one(&limit.row), &now);
        }
        Self { instance, model, now, unit, ceiling, worst: None }
    }

    /// Adds a second stage that completes the first, and returns its shares.
    ///
    /// A whole one gives a solution. One in parts gives a point of the problem's polytope.
    pub(super) fn completion(&mut self, domain: Domain) -> Vec<Var> {
        let (model, problem) = (&mut self.model, self.instance.problem());
        let (mut later, mut chosen) = (Vec::new(), Vec::new());
        for (&now, floor) in self.now.iter().zip(self.instance.set().floor()) {
            let upper = if floor <= HOPELESS * self.ceiling { 1.0 } else { 0.0 };
            let (rest, both) = (share(model, domain, 0.0, upper), model.continuous(0.0, 0.0, 1.0));
            model.constrain([(now, 1.0), (rest, 1.0), (both, -1.0)], 0.0, 0.0);
            later.push(rest);
            chosen.push(both);
        }
        self.instance
            .not_later()
            .iter()
            .for_each(|&item| model.column_mut(later[item]).upper = 0.0);
        problem.describe(model, &chosen);
        if domain == Domain::Whole {
            problem.exclude_the_rest(model, &chosen);
        }
        later
    }

    /// Adds the worst cost of `later` over the whole set.
    pub(super) fn against_set(&mut self, later: &[Var]) {
        let set = self.instance.set();
        let (exposure, inner) = set.factors().unzip();
        match (inner.unwrap_or(set) as &dyn Any).downcast_ref::<Hull>() {
            Some(hull) => hull.scenarios().outer_iter().for_each(|corner| {
                let corner = corner.to_vec();
                let costs = exposure.map(|exposure| exposure.costs(&corner)).unwrap_or(corner);
                self.bound_worst(later, costs.iter(), STEEPEST * self.ceiling);
            }),
            None => set.describe(&mut self.model, later, self.unit),
        }
    }

    /// Adds a completion of its own for the scenario `costs`, and returns its shares.
    pub(super) fn against_scenario(&mut self, costs: &[f64], domain: Domain) -> Vec<Var> {
        let later = self.completion(domain);
        // A completion with so dear an item loses to the known plan at either price.
        self.bound_worst(&later, costs.iter(), 2.0 * self.ceiling);
        later
    }

    /// Adds the second stage of the compact model, and returns the shares of its completions.
    pub(super) fn compact(&mut self, context: &Context) -> Result<Vec<Vec<Var>>, Stop> {
        let Some(scenarios) = self.instance.set().listed() else {
            let later = self.completion(Domain::Parts);
            context.check()?;
            self.against_set(&later);
            return Ok(vec![later]);
        };
        let each = |costs| context.check().map(|()| self.against_scenario(costs, Domain::Parts));
        scenarios.into_iter().map(each).collect()
    }

    /// Cuts off exactly this first stage.
    pub(super) fn exclude(&mut self, first_stage: &[usize]) {
        let mut changes: Vec<(Var, f64)> = self.now.iter().map(|&now| (now, 1.0)).collect();
        first_stage.iter().for_each(|&item| changes[item].1 = -1.0);
        self.model.constrain(changes, 1.0 - first_stage.len() as f64, f64::INFINITY);
    }

    /// Lowers the costs that would blur all others, and drops those of items that are left out.
    pub(super) fn tame(&mut self) {
        // Where some terms are negative, the large ones may be what holds the optimum up.
        let can_fall = |c: &Column| c.cost < 0.0 || (c.cost > 0.0 && c.lower < 0.0);
        let may_cut = self.ceiling.is_finite() && !self.model.columns().iter().any(can_fall);
        let steepest = if may_cut { STEEPEST } else { f64::INFINITY };
        for var in self.model.vars() {
            let column = self.model.column_mut(var);
            if column.lower >= 0.0 {
                column.cost = if column.upper > 0.0 { column.cost.min(steepest) } else { 0.0 };
            }
        }
    }

    /// A solver's `bound` in the user's units, less what costs that could not be tamed may hide.
    pub(super) fn proven(&self, bound: f64) -> f64 {
        let largest = self.model.columns().iter().map(|c| c.cost.abs()).fold(0.0, f64::max);
        let doubt = if largest > STEEPEST { tolerance::ROUNDING * largest } else { 0.0 };
        (bound - doubt) * self.unit
    }

    /// Solves the model, or gives `None` if it is infeasible.
    ///
    /// If the run is stopped, it gets the solver's best first stage, and the solver's bound times
    /// `worth`, the part of this model's optimum that the true optimum is sure to reach.
    pub(super) fn solve(&mut self, run: &mut Run, worth: f64) -> Result<Option<Solved>, Halt> {
        run.step()?;
        self.tame();
        // A little of the gap is kept back for the rounding in a plan's evaluation.
        let answer = run.context.solve(&self.model, 0.9 * run.context.gap())?;
        let bound = if answer.bound >= BLURRED / 2.0 { self.proven(answer.bound) } else { 0.0 };
        let solved = answer.values.map(|values| {
            let is_bought = |&item: &usize| values[self.now[item].index()] > 0.5;
            Solved { first_stage: (0..self.now.len()).filter(is_bought).collect(), values, bound }
        });
        match answer.termination {
            Termination::Optimal | Termination::Infeasible => Ok(solved),
            Termination::Stopped(stop) => {
                run.raise(worth * bound);
                solved.inspect(|solved| run.salvage(&solved.first_stage));
                Err(stop.into())
            }
            _ => Err(Halt::numerical("the solver calls the model unbounded")),
        }
    }

    fn bound_worst<'c>(&mut self, later: &[Var], costs: impl Iterator<Item = &'c f64>, most: f64) {
        let (worst, unit) = (self.worst(), self.unit);
        let least = if self.ceiling.is_finite() { NEGLIGIBLE * self.ceiling } else { 0.0 };
        let terms = later.iter().zip(costs).filter(|&(_, &cost)| cost.abs() > least);
        let terms = terms.map(|(&share, cost)| (share, -cost.min(most) / unit));
        self.model.constrain(terms.chain([(worst, 1.0)]), 0.0, f64::INFINITY);
    }

    /// The variable for the second stage's cost. All of that cost so far moves into a row under it.
    fn worst(&mut self) -> Var {
        if let Some(worst) = self.worst {
            return worst;
        }
        self.tame();
        let others = self.model.vars().skip(self.now.len());
        let costs = others.map(|var| (var, -std::mem::take(&mut self.model.column_mut(var).cost)));
        let mut terms: Vec<(Var, f64)> = costs.filter(|&(_, cost)| cost != 0.0).collect();
        let least = if self.instance.is_signed() { f64::NEG_INFINITY } else { 0.0 };
        let worst = self.model.continuous(1.0, least, f64::INFINITY);
        if !terms.is_empty() {
            terms.push((worst, 1.0));
            self.model.constrain(terms, 0.0, f64::INFINITY);
        }
        *self.worst.insert(worst)
    }
}

/// `row`, scaled by a power of two if its weights are so large or small that a solver's tolerances misjudge it.
fn near_one(row: &Row) -> Row {
    let Row { terms, sense, rhs } = row.merged();
    let largest = terms.iter().map(|term| term.1.abs()).reduce(f64::max).unwrap_or(rhs.abs());
    let is_odd = largest.is_normal() && !(1e-2..1e4).contains(&largest);
    let unit = if is_odd { largest.log2().round().exp2() } else { 1.0 };
    Row::new(terms.into_iter().map(|(item, weight)| (item, weight / unit)), sense, rhs / unit)
}

fn share(model: &mut Model, domain: Domain, cost: f64, upper: f64) -> Var {
    let var = model.continuous(cost, 0.0, upper);
    model.column_mut(var).integer = domain == Domain::Whole;
    var
}

/// The values of `vars`.
pub(super) fn values_of(vars: &[Var], values: &[f64]) -> Vec<f64> {
    vars.iter().map(|var| values[var.index()]).collect()
}

/// Calls `attempt` with `ceiling`, and again with the value that it returns while that is blurred.
pub(super) fn at_own_scale<T>(
    mut ceiling: f64,
    mut attempt: impl FnMut(f64) -> Result<Option<(f64, T)>, Halt>,
) -> Result<(f64, T), Halt> {
    let lost = || Halt::numerical("the solver finds no point in a model that has one");
    let mut found = attempt(ceiling)?.ok_or_else(lost)?;
    for _ in 0..MOST_RESCALINGS {
        if found.0 <= 0.0 || found.0 >= BLURRED * ceiling {
            break;
        }
        ceiling = found.0;
        found = attempt(ceiling)?.unwrap_or(found);
    }
    Ok(found)
}
