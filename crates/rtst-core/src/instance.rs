//! A problem with its prices.

use std::any::Any;
use std::sync::Arc;

use crate::{Invalid, Problem, UncertaintySet, check};

/// A robust two-stage problem whose parts fit together. Clones share the large parts.
#[derive(Clone, Debug)]
pub struct Instance {
    problem: Arc<dyn Problem>,
    set: Arc<dyn UncertaintySet>,
    first_stage_costs: Arc<[f64]>,
    names: Option<Arc<Vec<String>>>,
    buy_now: Vec<usize>,
    not_now: Vec<usize>,
}

impl Instance {
    /// Joins a problem, each item's price now, and the set of prices later.
    pub fn new(
        problem: impl Problem,
        first_stage_costs: Vec<f64>,
        set: impl UncertaintySet,
    ) -> Result<Self, Invalid> {
        Self::from_shared(Arc::new(problem), first_stage_costs, Arc::new(set))
    }

    /// As [`new`](Self::new), for parts whose types are chosen at run time.
    pub fn from_shared(
        problem: Arc<dyn Problem>,
        first_stage_costs: Vec<f64>,
        set: Arc<dyn UncertaintySet>,
    ) -> Result<Self, Invalid> {
        check::size("first_stage_costs", first_stage_costs.len(), check::MAX_ITEMS)?;
        check::costs("first_stage_costs", &first_stage_costs, problem.items())?;
        check::length("uncertainty", set.items(), problem.items())?;
        Ok(Self {
            problem,
            set,
            first_stage_costs: first_stage_costs.into(),
            names: None,
            buy_now: Vec::new(),
            not_now: Vec::new(),
        })
    }

    /// Names the items.
    pub fn with_names(self, names: Vec<String>) -> Result<Self, Invalid> {
        check::length("names", names.len(), self.items())?;
        Ok(Self { names: Some(names.into()), ..self })
    }

    /// Replaces the problem by another over the same items.
    pub fn with_problem(self, problem: Arc<dyn Problem>) -> Result<Self, Invalid> {
        check::length("problem", problem.items(), self.items())?;
        Ok(Self { problem, ..self })
    }

    /// Replaces the set.
    pub fn with_set(self, set: Arc<dyn UncertaintySet>) -> Result<Self, Invalid> {
        check::length("uncertainty", set.items(), self.items())?;
        Ok(Self { set, ..self })
    }

    /// Sets the items that every first stage must hold, and those that none may.
    pub fn with_commitments(self, buy_now: &[usize], not_now: &[usize]) -> Result<Self, Invalid> {
        let buy_now = check::item_set("buy_now", buy_now, self.items())?;
        let not_now = check::item_set("not_now", not_now, self.items())?;
        if let Some(&item) = not_now.iter().find(|item| buy_now.binary_search(item).is_ok()) {
            return Err(Invalid::new("not_now", "the item must also be bought now").for_item(item));
        }
        Ok(Self { buy_now, not_now, ..self })
    }

    /// The number of items.
    pub fn items(&self) -> usize {
        self.first_stage_costs.len()
    }

    /// What must be bought in the end.
    pub fn problem(&self) -> &dyn Problem {
        &*self.problem
    }

    /// The problem, if it is a `P`.
    pub fn problem_as<P: Problem>(&self) -> Option<&P> {
        (self.problem() as &dyn Any).downcast_ref()
    }

    /// What prices may be later.
    pub fn set(&self) -> &dyn UncertaintySet {
        &*self.set
    }

    /// The set, if it is an `S`.
    pub fn set_as<S: UncertaintySet>(&self) -> Option<&S> {
        (self.set() as &dyn Any).downcast_ref()
    }

    /// Each item's price now.
    #[inline]
    pub fn first_stage_costs(&self) -> &[f64] {
        &self.first_stage_costs
    }

    /// Each item's price now, and infinity for one that cannot be bought now.
    pub fn quotes(&self) -> Vec<f64> {
        let mut quotes = self.first_stage_costs.to_vec();
        for &item in &self.not_now {
            quotes[item] = f64::INFINITY;
        }
        quotes
    }

    /// The items' names, if they have any.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref().map(Vec::as_slice)
    }

    /// The items that every first stage must hold.
    pub fn buy_now(&self) -> &[usize] {
        &self.buy_now
    }

    /// The items that no first stage may hold.
    pub fn not_now(&self) -> &[usize] {
        &self.not_now
    }

    /// Whether any item must, or may not, be bought now.
    pub fn has_commitments(&self) -> bool {
        !self.buy_now.is_empty() || !self.not_now.is_empty()
    }

    /// Accepts a first stage whose items exist and that keeps the commitments, and sorts it.
    pub fn check_first_stage(&self, items: &[usize]) -> Result<Vec<usize>, Invalid> {
        let sorted = check::item_set("first_stage", items, self.items())?;
        let holds = |item: &usize| sorted.binary_search(item).is_ok();
        if let Some(&item) = self.buy_now.iter().find(|item| !holds(item)) {
            return Err(Invalid::new("first_stage", "the item must be bought now").for_item(item));
        }
        if let Some(&item) = self.not_now.iter().find(|item| holds(item)) {
            return Err(Invalid::new("first_stage", "the item cannot be bought now").for_item(item));
        }
        Ok(sorted)
    }
}
