//! From what is found for a program's instance to the program's own variables and objective, and back.

use rtst_core::{
    Completions, Context, Error, Halt, Invalid, Outcome, Plan, Purchase, Status, check,
    incremental, tolerance,
};

use super::Program;

/// How a method ended on a [`Program`], in its own objective.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProgramOutcome {
    /// Why the method returned.
    pub status: Status,
    /// The best plan that it evaluated, [in variables](Program::plan_in_variables).
    pub plan: Option<Plan>,
    /// The factors' values at which that plan does worst.
    pub worst_factors: Option<Vec<f64>>,
    /// A proven bound on the optimum: from below for a minimization, and from above for a maximization.
    pub bound: Option<f64>,
    /// |value − bound| / |value|. Near a value of 0 it is relative to a hundredth of the median cost.
    pub gap: Option<f64>,
    /// Why there is no solution, if there is none.
    pub reason: Option<String>,
}

/// A value for every variable of a [`Program`], and the objective there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// The first-stage variables that are 1, ascending.
    pub first_stage: Vec<usize>,
    /// The other variables that are 1, ascending.
    pub second_stage: Vec<usize>,
    /// The objective.
    pub value: f64,
}

impl Program {
    /// The best first stage, to the context's gap, in pure Rust. A stop gives the best one so far.
    pub fn solve(&self, context: &Context) -> Result<ProgramOutcome, Error> {
        Ok(self.outcome(&rtst_search::solve(&self.instance, context)?))
    }

    /// The objective at worst where just these first-stage variables are 1, with its proof.
    pub fn evaluate(
        &self,
        first_stage: &[usize],
        context: &Context,
    ) -> Result<ProgramOutcome, Error> {
        let first_stage = self.check_first_stage(first_stage)?;
        let outcome = match rtst_search::evaluate(&self.instance, &first_stage, context) {
            Ok(None) => Outcome::because("no second stage completes this first stage".into()),
            evaluation => Outcome::evaluated(evaluation)?,
        };
        Ok(self.outcome(&outcome))
    }

    /// The objective at a `total` of the [instance](Self::instance).
    pub fn objective(&self, total: f64) -> f64 {
        self.parts.direction.signed(total)
    }

    /// What an `outcome` for the [instance](Self::instance) means for the program.
    pub fn outcome(&self, outcome: &Outcome) -> ProgramOutcome {
        let plan = outcome.plan.as_ref();
        ProgramOutcome {
            status: outcome.status,
            plan: plan.map(|plan| self.plan_in_variables(plan)),
            worst_factors: plan
                .and_then(|plan| self.factors.values(&plan.worst_scenario))
                .map(Vec::from),
            bound: outcome.lower_bound.map(|bound| self.objective(bound)),
            gap: outcome.gap(),
            reason: outcome.reason.clone(),
        }
    }

    /// A plan for the [instance](Self::instance) in the program's terms: its value is the objective, its
    /// worst scenario has each variable's coefficient, and its completions list variables.
    pub fn plan_in_variables(&self, plan: &Plan) -> Plan {
        let mut plan = plan.clone();
        plan.value = self.objective(plan.value);
        plan.worst_scenario.costs = self.coefficients(&plan.worst_scenario.costs);
        let is_variable = |item: &usize| *item < self.variables();
        each_completion(&mut plan, |items| items.retain(is_variable));
        plan
    }

    /// The reverse of [`plan_in_variables`](Self::plan_in_variables), for [`verify`](rtst_core::verify).
    /// A plan that is false or malformed stays so.
    pub fn plan_in_items(&self, mut plan: Plan) -> Plan {
        plan.value = self.objective(plan.value);
        let stated = &plan.worst_scenario.costs;
        // A carrier's cost is a difference of the stated numbers, so the factors give it more precisely.
        let from_factors =
            self.factors.values(&plan.worst_scenario).and_then(|at| self.costs_at(at).ok());
        let is_stated = |costs: &Vec<f64>| self.coefficients(costs) == *stated;
        let costs = from_factors.filter(is_stated).or_else(|| self.costs_of(stated).ok());
        plan.worst_scenario.costs = costs.unwrap_or_default();

        let carrier = |own: &usize| Some(self.variables() + self.carried.binary_search(own).ok()?);
        let carriers: Vec<usize> = plan.first_stage.iter().filter_map(carrier).collect();
        each_completion(&mut plan, |items| items.extend(&carriers));
        plan
    }

    /// What a `purchase` for the [instance](Self::instance) means for the program.
    pub fn assignment(&self, purchase: &Purchase) -> Assignment {
        let later = purchase.second_stage.iter().copied();
        Assignment {
            first_stage: purchase.first_stage.clone(),
            second_stage: later.filter(|&item| item < self.variables()).collect(),
            value: self.objective(purchase.total()),
        }
    }

    /// The best way to finish `first_stage` once the `factors` are known, if there is any.
    pub fn complete(
        &self,
        first_stage: &[usize],
        factors: &[f64],
        context: &Context,
    ) -> Result<Option<Assignment>, Halt> {
        let (first_stage, costs) = (self.check_first_stage(first_stage)?, self.costs_at(factors)?);
        let purchase = incremental(&self.instance, &first_stage, &costs, context)?;
        Ok(purchase.map(|purchase| self.assignment(&purchase)))
    }

    /// The later costs of the [instance](Self::instance) where the factors have these `values`.
    pub fn costs_at(&self, values: &[f64]) -> Result<Vec<f64>, Invalid> {
        let (given, factors) = (values.len(), self.parts.set.items());
        if given != factors {
            return Err(Invalid::new(
                "factors",
                format!("there are {given} values for {factors} factors"),
            ));
        }
        values.iter().try_for_each(|&value| check::number(|| "factors".into(), value))?;
        Ok(self.factors.exposure().costs(values))
    }

    /// The later costs of the [instance](Self::instance) where the variables have these `coefficients`.
    /// That of a first-stage variable with no exposure must be its cost.
    pub fn costs_of(&self, coefficients: &[f64]) -> Result<Vec<f64>, Invalid> {
        check::numbers("coefficients", coefficients, self.variables())?;
        let mut costs: Vec<f64> = coefficients.iter().map(|&own| self.objective(own)).collect();
        for &variable in &self.parts.first_stage {
            let known = self.instance.first_stage_costs()[variable];
            let moved = std::mem::take(&mut costs[variable]) - known;
            if self.carried.binary_search(&variable).is_ok() {
                costs.push(moved);
            } else if moved.abs() > tolerance::MEMBERSHIP * known.abs() {
                return Err(
                    Invalid::new("coefficients", "no factor moves this one").for_item(variable)
                );
            }
        }
        Ok(costs)
    }

    /// Each variable's coefficient where the [instance](Self::instance) has these later `costs`.
    pub fn coefficients(&self, costs: &[f64]) -> Vec<f64> {
        let now = &self.instance.first_stage_costs()[..self.variables()];
        let mut totals: Vec<f64> = now.iter().zip(costs).map(|(now, later)| now + later).collect();
        for (&own, carried) in self.carried.iter().zip(costs.iter().skip(self.variables())) {
            totals[own] += carried;
        }
        totals.into_iter().map(|total| self.objective(total)).collect()
    }
}

/// A 0-1 program's proofs list whole completions, never shares.
fn each_completion(plan: &mut Plan, mut change: impl FnMut(&mut Vec<usize>)) {
    match &mut plan.recourse.completions {
        Completions::Mixture(mixture) => {
            mixture.iter_mut().for_each(|part| change(&mut part.items))
        }
        Completions::PerScenario(each) => each.iter_mut().for_each(change),
        _ => {}
    }
}
