//! The cheapest solution of a 0-1 program, from searches whose tolerances are not to be trusted.

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Problem, Termination, cost_of};

use crate::BinaryProgram;
use crate::sides::add_with_care;

/// How much dearer than the optimum an item may be before it blurs the costs that matter.
const SPREAD: f64 = 64.0;

/// How many of the solver's points may fail the rows before it is given up on.
const MAX_REJECTED: usize = 200;

/// One call of [`Problem::cheapest`].
pub(crate) struct Oracle<'a> {
    program: &'a BinaryProgram,
    /// The costs, with nothing for the forced items.
    costs: Vec<f64>,
    /// It gets its rows when the solver first needs them.
    model: Model,
    chosen: Vec<Var>,
    /// The best solution so far.
    pub(crate) best: Option<Vec<usize>>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(program: &'a BinaryProgram, costs: &[f64], forced: &[usize]) -> Self {
        let (mut model, mut costs) = (Model::new(), costs.to_vec());
        let chosen: Vec<Var> = costs.iter().map(|_| model.binary(0.0)).collect();
        for &item in forced {
            costs[item] = 0.0;
            model.column_mut(chosen[item]).lower = 1.0;
        }
        Self { program, costs, model, chosen, best: None }
    }

    /// Makes `best` the cheapest solution, if there is any.
    ///
    /// A search tells costs apart only down to a fraction of the largest. So items that cost more than
    /// the whole solution are ruled out, and the rest are solved again at their own scale.
    pub(crate) fn run(&mut self, context: &Context) -> Result<(), Halt> {
        loop {
            let ceiling = self.ceiling();
            for (&var, &cost) in self.chosen.iter().zip(&self.costs) {
                let column = self.model.column_mut(var);
                (column.cost, column.upper) =
                    if cost <= ceiling { (cost, 1.0) } else { (0.0, 0.0) };
            }
            if !self.try_quickly(context)? {
                self.ask_solver(context)?;
            }
            let dearest = self.model.columns().iter().map(|column| column.cost).fold(0.0, f64::max);
            if self.ceiling() == 0.0 || dearest <= SPREAD * self.ceiling() {
                return Ok(());
            }
        }
    }

    fn ceiling(&self) -> f64 {
        self.best.as_ref().map_or(f64::MAX, |best| cost_of(best, &self.costs))
    }

    fn offer(&mut self, solution: Vec<usize>) {
        if cost_of(&solution, &self.costs) <= self.ceiling() {
            self.best = Some(solution);
        }
    }

    /// Returns whether the quick search has settled the matter.
    fn try_quickly(&mut self, context: &Context) -> Result<bool, Halt> {
        let program = self.program;
        let Some(quick) = &program.quick else { return Ok(false) };
        let mut search = quick.search(self.model.columns());
        let ending = search.run(|items| program.is_solution(items), context);
        search.best.into_iter().for_each(|solution| self.offer(solution));
        Ok(ending?)
    }

    /// A point that meets the rows only within the solver's tolerance is cut off.
    fn ask_solver(&mut self, context: &Context) -> Result<(), Halt> {
        let rows = self.program.constraints();
        if self.model.constraints().is_empty() {
            rows.iter().for_each(|row| add_with_care(&mut self.model, row, &self.chosen));
        }
        for _ in 0..MAX_REJECTED {
            let answer = context.solve(&self.model, 0.0)?;
            let point: Option<Vec<f64>> =
                answer.values.map(|v| v.iter().map(|x| x.round()).collect());
            let broken =
                point.as_ref().and_then(|at| rows.iter().find(|row| !row.holds(|i| at[i])));
            if let (Some(point), None) = (&point, broken) {
                self.offer((0..point.len()).filter(|&item| point[item] == 1.0).collect());
            }
            match (answer.termination, point, broken) {
                (Termination::Stopped(stop), ..) => return Err(stop.into()),
                (Termination::Infeasible, ..) | (_, Some(_), None) => return Ok(()),
                (_, None, _) => return Err(Halt::numerical("the solver gave no point")),
                (_, Some(point), Some(row)) => self.demand_change(&row.merged().terms, &point),
            }
        }
        Err(Halt::numerical("the rows' coefficients differ too much in size for the solver"))
    }

    /// Demands that some item of `terms` differ from `point`.
    fn demand_change(&mut self, terms: &[(usize, f64)], point: &[f64]) {
        let taken: f64 = terms.iter().map(|&(item, _)| point[item]).sum();
        let changes = terms.iter().map(|&(item, _)| (self.chosen[item], 1.0 - 2.0 * point[item]));
        self.model.constrain(changes, 1.0 - taken, f64::INFINITY);
    }
}
