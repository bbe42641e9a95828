//! Random two-stage programs.
//!
//! The knapsacks and the capital budgeting follow the models of Arslan and Detienne ("Decomposition-based
//! approaches for a class of two-stage robust binary optimization problems"), with numbers of our own.

use std::sync::Arc;

use rtst_binary::{Direction, Program, ProgramParts};
use rtst_core::{Invalid, Row, Sense, check};
use rtst_uncertainty::RelativeBudget;

use crate::kind::ProgramKind;
use crate::random::{RandomSource, Stream};
use crate::recipe::{Recipe, check_size_and_budget};

/// The most variables that a recipe may ask for.
const MAX_SIZE: usize = 1_000_000;

/// How many risks the projects of a capital budgeting share.
const RISKS: usize = 6;

/// All that decides a random two-stage program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProgramRecipe {
    kind: ProgramKind,
    size: usize,
    budget: f64,
    seed: u64,
}

impl ProgramRecipe {
    /// A program of at most `size` variables, which is at least 8. The seed is 0, and the budget 0.3.
    pub fn new(kind: ProgramKind, size: usize) -> Self {
        Self { kind, size, budget: Recipe::DEFAULT_BUDGET, seed: 0 }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the share of the factors that can be at their worst together, from 0 to 1.
    #[must_use]
    pub fn with_budget(self, budget: f64) -> Self {
        Self { budget, ..self }
    }

    /// Builds the program, in time linear in its size.
    pub fn build(&self) -> Result<Program, Invalid> {
        check::size("size", self.size, MAX_SIZE)?;
        check_size_and_budget(self.size, self.budget)?;
        let random = &mut RandomSource::new(self.seed, Stream::Problem);
        let draft = match self.kind {
            ProgramKind::Knapsack => knapsack(self.size / 3, random),
            ProgramKind::CapitalBudgeting => capital_budgeting(self.size / 2 - 1, random),
            ProgramKind::FacilityLocation => facility_location(self.size, random),
        };
        let factors = draft.factor_names.len();
        let set = RelativeBudget::new(
            vec![0.0; factors],
            vec![1.0; factors],
            self.budget * factors as f64,
        )?;
        let mut parts = ProgramParts::new(draft.costs, draft.first_stage, Arc::new(set));
        (parts.direction, parts.exposure, parts.constraints) =
            (draft.direction, draft.exposure, draft.rows);
        (parts.names, parts.factor_names) = (Some(draft.names), Some(draft.factor_names));
        Program::new(parts)
    }
}

/// A program whose factors each lie between 0 and 1.
#[derive(Default)]
struct Draft {
    direction: Direction,
    names: Vec<String>,
    costs: Vec<f64>,
    first_stage: Vec<usize>,
    factor_names: Vec<String>,
    exposure: Vec<(usize, usize, f64)>,
    rows: Vec<Row>,
}

impl Draft {
    fn new(direction: Direction, factor: &str, factors: usize) -> Self {
        let factor_names = (0..factors).map(|at| format!("{factor}_{at}")).collect();
        Self { direction, factor_names, ..Self::default() }
    }

    /// Adds a second-stage variable with a weight in each of some factors.
    fn later(&mut self, name: String, cost: f64, weights: &[(usize, f64)]) -> usize {
        let variable = self.costs.len();
        self.names.push(name);
        self.costs.push(cost);
        self.exposure.extend(weights.iter().map(|&(factor, weight)| (variable, factor, weight)));
        variable
    }

    fn now(&mut self, name: String, cost: f64, weights: &[(usize, f64)]) -> usize {
        self.first_stage.push(self.costs.len());
        self.later(name, cost, weights)
    }

    /// `variable` may be 1 only if `needed` is.
    fn needs(&mut self, variable: usize, needed: usize) {
        self.rows.push(Row::new([(variable, 1.0), (needed, -1.0)], Sense::AtMost, 0.0));
    }
}

/// Orders are accepted now. Later each is outsourced at a loss, or made in house, where a fault costs a part
/// of its profit unless more capacity is spent on a repair.
fn knapsack(orders: usize, random: &mut RandomSource) -> Draft {
    let (mut draft, mut loads, mut total) =
        (Draft::new(Direction::Maximize, "fault", orders), Vec::new(), 0.0);
    for order in 0..orders {
        let weight = random.between(20.0, 1000.0).round();
        let profit = (weight + random.between(50.0, 150.0)).round();
        let [outsourcing, loss, repair] =
            [(profit, 1.1, 1.5), (profit, 0.2, 0.6), (weight, 0.1, 0.6)]
                .map(|(size, least, most)| (size * random.between(least, most)).round());
        let accept = draft.now(format!("accept_{order}"), profit - outsourcing, &[]);
        let make = draft.later(format!("make_{order}"), outsourcing, &[(order, -loss)]);
        let mend = draft.later(format!("repair_{order}"), 0.0, &[(order, loss)]);
        draft.needs(make, accept);
        draft.needs(mend, make);
        loads.extend([(make, weight), (mend, repair)]);
        total += weight;
    }
    draft.rows.push(Row::new(loads, Sense::AtMost, (total * random.between(0.4, 0.8)).round()));
    draft
}

/// A project is started now, or for a part of its profit once the risks are known. Each stage offers a loan.
fn capital_budgeting(projects: usize, random: &mut RandomSource) -> Draft {
    let mut draft = Draft::new(Direction::Maximize, "risk", RISKS);
    let (mut early, mut late) = (Vec::new(), Vec::new());
    for project in 0..projects {
        let outlay = random.between(10.0, 100.0).round();
        // Profits are in hundredths of the outlay's unit, and in fives, so that a late one is whole too.
        let profit = 5.0 * (outlay * random.between(3.6, 4.4)).round();
        let weights: Vec<(usize, f64)> = (0..RISKS)
            .map(|risk| (risk, 5.0 * (profit * random.between(-0.06, 0.04)).round() + 0.0))
            .collect();
        let reduced: Vec<_> =
            weights.iter().map(|&(risk, weight)| (risk, weight * 4.0 / 5.0)).collect();
        let now = draft.now(format!("early_{project}"), profit, &weights);
        let later = draft.later(format!("late_{project}"), profit * 4.0 / 5.0, &reduced);
        draft.rows.push(Row::count([now, later], Sense::AtMost, 1.0));
        early.push((now, outlay));
        late.push((later, outlay));
    }
    let cash = (early.iter().map(|term| term.1).sum::<f64>() * random.between(0.2, 0.6)).round();
    let loan = (cash / 5.0).round();
    early.push((draft.now("early_loan".into(), -12.0 * loan, &[]), -loan));
    late.push((draft.later("late_loan".into(), -14.0 * loan, &[]), -loan));
    draft.rows.push(Row::new(early.clone(), Sense::AtMost, cash));
    draft.rows.push(Row::new([early, late].concat(), Sense::AtMost, cash));
    draft
}

/// Sites in a square are opened now, and three times as many clients are assigned later. A disruption of a
/// site doubles the cost of serving from it.
fn facility_location(size: usize, random: &mut RandomSource) -> Draft {
    let sites = (size / 3).isqrt().max(2);
    let clients = size / sites - 1;
    let mut draft = Draft::new(Direction::Minimize, "disruption", sites);
    let point =
        |random: &mut RandomSource| (random.between(0.0, 100.0), random.between(0.0, 100.0));
    let mut places = Vec::new();
    for site in 0..sites {
        draft.now(format!("open_{site}"), random.between(150.0, 300.0).round(), &[]);
        places.push(point(random));
    }
    for client in 0..clients {
        let ((x, y), demand) = (point(random), random.between(1.0, 4.0));
        let mut ways = Vec::new();
        for (site, place) in places.iter().enumerate() {
            let (east, north) = (place.0 - x, place.1 - y);
            let cost = (demand * (east * east + north * north).sqrt()).round();
            let serve = draft.later(format!("serve_{client}_from_{site}"), cost, &[(site, cost)]);
            draft.needs(serve, site);
            ways.push(serve);
        }
        draft.rows.push(Row::count(ways, Sense::Equal, 1.0));
    }
    draft
}
