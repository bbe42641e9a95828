//! Two-stage 0-1 programs, and the instances of items as which they are solved.
//!
//! Each variable is an item, which can be bought only now or only later, as its stage says. An item that is
//! bought now has a known price, so a first-stage variable with exposure gets a *carrier*: a further item, to
//! be bought later, that has the exposure and is tied to the variable by an equation. Costs are minimized,
//! so those of a maximization are negated.

mod answers;
mod parts;

use std::sync::Arc;

use rtst_core::{Exposure, Instance, Invalid, Row, Sense, UncertaintySet};
use rtst_uncertainty::Factors;

pub use self::answers::{Assignment, ProgramOutcome};
pub use self::parts::{Direction, ProgramParts};
use crate::problem::BinaryProgram;

/// A two-stage program in 0-1 variables, whose parts fit together. Clones share them.
///
/// The first-stage variables are decided. Then the factors take their worst values in the set. Then the
/// other variables are decided. A variable's coefficient is its cost plus the sum of weight × factor.
#[derive(Clone, Debug)]
pub struct Program {
    parts: Arc<ProgramParts>,
    instance: Instance,
    factors: Arc<Factors>,
    /// The variable of each carrier, ascending. The carriers follow the variables among the items.
    carried: Arc<[usize]>,
}

impl Program {
    /// Checks `parts`. The [`item`](Invalid::item) of a fault is a variable.
    pub fn new(parts: ProgramParts) -> Result<Self, Invalid> {
        Self::join(parts).map_err(|mut invalid| {
            invalid.cause = invalid.cause.replace("item", "variable");
            invalid
        })
    }

    fn join(parts: ProgramParts) -> Result<Self, Invalid> {
        let parts = parts.checked()?;
        let (variables, direction) = (parts.costs.len(), parts.direction);
        let is_first = |variable: &usize| parts.first_stage.binary_search(variable).is_ok();
        let mut carried: Vec<usize> = parts.exposure.iter().map(|t| t.0).filter(is_first).collect();
        carried.sort_unstable();
        carried.dedup();
        let items = variables + carried.len();

        let ties = carried.iter().zip(variables..);
        let ties =
            ties.map(|(&own, carrier)| Row::new([(own, 1.0), (carrier, -1.0)], Sense::Equal, 0.0));
        let problem =
            BinaryProgram::new(items, parts.constraints.iter().cloned().chain(ties).collect())?;

        let (mut now, mut later) = (vec![0.0; items], vec![0.0; items]);
        for (variable, &cost) in parts.costs.iter().enumerate() {
            let stage = if is_first(&variable) { &mut now } else { &mut later };
            stage[variable] = direction.signed(cost);
        }
        let exposed = |&(variable, factor, weight): &(usize, usize, f64)| {
            let item = carried.binary_search(&variable).map_or(variable, |at| variables + at);
            (item, factor, direction.signed(weight))
        };
        let triples: Vec<_> = parts.exposure.iter().map(exposed).collect();
        let exposure = Exposure::new(items, parts.set.items(), &triples)?.with_offsets(later)?;
        let mut factors = Factors::from_exposure(Arc::clone(&parts.set), exposure)?;
        if let Some(names) = &parts.factor_names {
            factors = factors.with_names(names.clone())?;
        }

        let factors = Arc::new(factors);
        let second_stage: Vec<usize> = (0..items).filter(|item| !is_first(item)).collect();
        let constant = direction.signed(parts.constant);
        let mut instance = Instance::signed(Arc::new(problem), now, factors.clone(), constant)?
            .with_commitments(&[], &second_stage)?
            .with_not_later(&parts.first_stage)?;
        if let Some(names) = &parts.names {
            let carriers = carried.iter().map(|&own| format!("{} (exposure)", names[own]));
            instance = instance.with_names(names.iter().cloned().chain(carriers).collect())?;
        }
        Ok(Self { parts: parts.into(), instance, factors, carried: carried.into() })
    }

    /// The same program over another set of as many factors.
    pub fn with_set(&self, set: Arc<dyn UncertaintySet>) -> Result<Self, Invalid> {
        Self::new(ProgramParts { set, ..ProgramParts::clone(&self.parts) })
    }

    /// The parts, with the first stage ascending.
    pub fn parts(&self) -> &ProgramParts {
        &self.parts
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.parts.costs.len()
    }

    /// The minimization as which the program is solved. Its first items are the variables.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Accepts a list of first-stage variables, and sorts it.
    pub fn check_first_stage(&self, variables: &[usize]) -> Result<Vec<usize>, Invalid> {
        let is_later = |variable: &&usize| self.parts.first_stage.binary_search(variable).is_err();
        match variables.iter().find(is_later) {
            Some(&variable) if variable >= self.variables() => {
                Err(Invalid::new("first_stage", format!("there is no variable {variable}")))
            }
            Some(&variable) => {
                Err(Invalid::new("first_stage", "the variable is decided later").for_item(variable))
            }
            None => self.instance.check_first_stage(variables),
        }
    }
}
