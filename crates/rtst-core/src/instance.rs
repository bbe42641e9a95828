//! A problem with its prices.

use std::any::Any;
use std::sync::Arc;

use crate::{Invalid, Limit, Problem, Row, UncertaintySet, check, tolerance};

/// A robust two-stage problem whose parts fit together. Clones share the large parts.
#[derive(Clone, Debug)]
pub struct Instance {
    problem: Arc<dyn Problem>,
    set: Arc<dyn UncertaintySet>,
    first_stage_costs: Arc<[f64]>,
    names: Option<Arc<Vec<String>>>,
    buy_now: Vec<usize>,
    not_now: Vec<usize>,
    not_later: Vec<usize>,
    limits: Arc<[Limit]>,
    /// What is added to every total, where costs may have any sign.
    constant: Option<f64>,
    least_magnitude: f64,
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
        check::costs("first_stage_costs", &first_stage_costs, problem.items())?;
        Self::join(problem, first_stage_costs, set, None)
    }

    /// An instance whose costs have any sign, and whose totals include `constant`. This is the form in
    /// which a two-stage program is solved, and it is outside the promise of compatibility.
    #[doc(hidden)]
    pub fn signed(
        problem: Arc<dyn Problem>,
        first_stage_costs: Vec<f64>,
        set: Arc<dyn UncertaintySet>,
        constant: f64,
    ) -> Result<Self, Invalid> {
        check::numbers("costs", &first_stage_costs, problem.items())?;
        check::number(|| "constant".into(), constant)?;
        if !problem.takes_negative_costs() {
            return Err(Invalid::new("problem", "it does not take negative costs"));
        }
        let instance = Self::join(problem, first_stage_costs, set, Some(constant))?;
        let floor = instance.set.floor();
        let sizes = instance.first_stage_costs.iter().chain(&floor).map(|cost| cost.abs());
        let mut sizes: Vec<f64> = sizes.filter(|size| size.is_normal()).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        // The median, so that one prohibitive cost does not blur the others.
        let typical = sizes.get(sizes.len().saturating_sub(1) / 2).copied().unwrap_or_else(|| {
            // With no costs, the scale is that of what the factors can add, or else the constant's.
            let most = instance.set.factors().map_or(0.0, |(exposure, set)| {
                let weight = exposure.triples().map(|triple| triple.2.abs()).fold(0.0, f64::max);
                weight * set.ceiling(&vec![1.0; set.items()], &[])
            });
            [most, constant.abs()].into_iter().find(|size| size.is_normal()).unwrap_or(1.0)
        });
        Ok(Self { least_magnitude: tolerance::NEAR_ZERO * typical, ..instance })
    }

    fn join(
        problem: Arc<dyn Problem>,
        first_stage_costs: Vec<f64>,
        set: Arc<dyn UncertaintySet>,
        constant: Option<f64>,
    ) -> Result<Self, Invalid> {
        check::size("first_stage_costs", first_stage_costs.len(), check::MAX_ITEMS)?;
        check::length("uncertainty", set.items(), problem.items())?;
        Ok(Self {
            problem,
            set,
            first_stage_costs: first_stage_costs.into(),
            names: None,
            buy_now: Vec::new(),
            not_now: Vec::new(),
            not_later: Vec::new(),
            limits: Arc::default(),
            constant,
            least_magnitude: 0.0,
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

    /// The same instance, with its problem [afresh](Problem::afresh). It is outside the promise of
    /// compatibility.
    #[doc(hidden)]
    #[must_use]
    pub fn afresh(&self) -> Self {
        let problem = self.problem.afresh().map_or_else(|| Arc::clone(&self.problem), Arc::from);
        Self { problem, ..self.clone() }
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

    /// Sets the items that can be bought only now.
    pub fn with_not_later(self, not_later: &[usize]) -> Result<Self, Invalid> {
        Ok(Self { not_later: check::item_set("not_later", not_later, self.items())?, ..self })
    }

    /// Sets the rows that every first stage must meet.
    pub fn with_limits(self, limits: Vec<Limit>) -> Result<Self, Invalid> {
        let rows: Vec<Row> = limits.iter().map(|limit| limit.row.clone()).collect();
        Row::check_all("limits", &rows, self.items())?;
        Ok(Self { limits: limits.into(), ..self })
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

    /// The items that can be bought only now.
    pub fn not_later(&self) -> &[usize] {
        &self.not_later
    }

    /// The rows that every first stage must meet.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// Whether costs and totals may be negative, as in a two-stage program.
    pub fn is_signed(&self) -> bool {
        self.constant.is_some()
    }

    /// What `first_stage` costs, with the constant of a two-stage program.
    pub fn cost_now(&self, first_stage: &[usize]) -> f64 {
        let constant = self.constant.unwrap_or(0.0);
        first_stage.iter().fold(constant, |sum, &item| sum + self.first_stage_costs[item])
    }

    /// The size below which totals are compared absolutely: a gap or a tolerance is relative to this
    /// or to the total, whichever is larger. It is zero unless costs of both signs can cancel.
    pub fn least_magnitude(&self) -> f64 {
        self.least_magnitude
    }

    /// Accepts a later cost for each item.
    pub fn check_costs(&self, place: &str, costs: &[f64]) -> Result<(), Invalid> {
        match self.is_signed() {
            true => check::numbers(place, costs, self.items()),
            false => check::costs(place, costs, self.items()),
        }
    }

    /// The first limit that `first_stage`, which ascends, breaks, in a user's words.
    pub fn broken_limit(&self, first_stage: &[usize]) -> Option<String> {
        let mut limits = self.limits.iter().enumerate();
        let (at, limit) = limits.find(|(_, limit)| !limit.is_met_by(first_stage))?;
        let (used, rhs) = (limit.used_by(first_stage), limit.row.rhs);
        let side = if used > rhs { "above" } else { "below" };
        let label = limit.label(at);
        Some(format!("the first stage breaks the limit {label}: it comes to {used}, {side} {rhs}"))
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
