//! Items whose later costs follow from shared factors, such as the bids on a lane from its spot price.
//!
//! With costs Wξ and ξ in a set, shares y cost at worst what the amounts Wᵀy cost in that set. So this one
//! wrapper serves every set.

use std::sync::{Arc, OnceLock};

use rtst_core::model::{Model, Var};
use rtst_core::{
    Context, Exposure, Halt, Invalid, Scenario, UncertaintySet, Worst, check, dot, tolerance,
};

/// The costs that an [`Exposure`] makes of each point of a set of factors.
///
/// A scenario's coordinates are the factors' values, followed by the coordinates of that point.
#[derive(Clone, Debug)]
pub struct Factors {
    set: Arc<dyn UncertaintySet>,
    exposure: Arc<Exposure>,
    names: Option<Vec<String>>,
    /// The items' costs in each scenario of a finite set.
    listed: OnceLock<Option<Vec<Vec<f64>>>>,
}

impl Factors {
    /// The costs of `items` items, from `(item, factor, weight)` triples with no negative weight.
    ///
    /// An item in no triple would be free later. It is refused unless it is among `not_later`, the items
    /// that the instance lets be bought only now.
    pub fn new(
        set: Arc<dyn UncertaintySet>,
        items: usize,
        triples: &[(usize, usize, f64)],
        not_later: &[usize],
    ) -> Result<Self, Invalid> {
        let exposure = Exposure::new(items, set.items(), triples)?;
        if let Some(at) = triples.iter().position(|&(.., weight)| weight < 0.0) {
            let cause = format!("the weight {} is negative", triples[at].2);
            return Err(Invalid::new(format!("exposure[{at}]"), cause).for_item(triples[at].0));
        }
        let not_later = check::item_set("not_later", not_later, items)?;
        let is_unpriced =
            |&item: &usize| exposure.of(item).is_empty() && not_later.binary_search(&item).is_err();
        if let Some(item) = (0..items).find(is_unpriced) {
            let cause = "the item has no later cost: give it a factor, or list it in `not_later`";
            return Err(Invalid::new("exposure", cause).for_item(item));
        }
        Self::from_exposure(set, exposure)
    }

    /// The costs by any `exposure`. With negative weights or offsets they suit a two-stage program only.
    pub fn from_exposure(
        set: Arc<dyn UncertaintySet>,
        exposure: Exposure,
    ) -> Result<Self, Invalid> {
        let unchecked =
            Self { set, exposure: exposure.into(), names: None, listed: OnceLock::new() };
        unchecked.with_set(Arc::clone(&unchecked.set))
    }

    /// Names the factors.
    pub fn with_names(self, names: Vec<String>) -> Result<Self, Invalid> {
        self.check_count("factor_names", names.len())?;
        Ok(Self { names: Some(names), ..self })
    }

    /// The same exposure to another set of as many factors.
    pub fn with_set(&self, set: Arc<dyn UncertaintySet>) -> Result<Self, Invalid> {
        self.check_count("uncertainty", set.items())?;
        if set.factors().is_some() {
            return Err(Invalid::new("uncertainty", "factors cannot follow from further factors"));
        }
        let (exposure, names) = (Arc::clone(&self.exposure), self.names.clone());
        let factors = Self { set, exposure, names, listed: OnceLock::new() };
        check::numbers("exposure", &factors.floor(), factors.items())?;
        Ok(factors)
    }

    /// The set of the factors.
    pub fn set(&self) -> &Arc<dyn UncertaintySet> {
        &self.set
    }

    /// How the items' costs follow from the factors.
    pub fn exposure(&self) -> &Exposure {
        &self.exposure
    }

    /// The factors' names, if they have any.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// The factors' values in a scenario of this set.
    pub fn values<'a>(&self, scenario: &'a Scenario) -> Option<&'a [f64]> {
        scenario.coordinates.get(..self.exposure.factors())
    }

    fn check_count(&self, place: &str, count: usize) -> Result<(), Invalid> {
        match self.exposure.factors() {
            factors if factors == count => Ok(()),
            factors => Err(Invalid::new(
                place,
                format!("has {count} entries, but there are {factors} factors"),
            )),
        }
    }
}

impl UncertaintySet for Factors {
    fn items(&self) -> usize {
        self.exposure.items()
    }

    fn floor(&self) -> Vec<f64> {
        let (exposure, least) = (&self.exposure, self.set.floor());
        let mut floor = exposure.costs(&least);
        // A negative weight is least where its factor is greatest.
        let mut greatest = vec![None; least.len()];
        for (item, factor, weight) in exposure.triples().filter(|triple| triple.2 < 0.0) {
            let most = greatest[factor].get_or_insert_with(|| {
                let mut alone = vec![0.0; least.len()];
                alone[factor] = 1.0;
                self.set.ceiling(&alone, &[])
            });
            floor[item] += weight * (*most - least[factor]);
        }
        floor
    }

    fn worst(&self, shares: &[f64], context: &Context) -> Result<Worst, Halt> {
        let worst = self.set.worst(&self.exposure.amounts(shares), context)?;
        Ok(Worst::new(self.exposure.scenario(worst.scenario), worst.prices))
    }

    fn ceiling(&self, shares: &[f64], prices: &[f64]) -> f64 {
        let offsets: Vec<f64> = (0..self.items()).map(|item| self.exposure.offset(item)).collect();
        dot(&offsets, shares) + self.set.ceiling(&self.exposure.amounts(shares), prices)
    }

    fn admits(&self, scenario: &Scenario) -> Result<(), String> {
        let values = self.values(scenario).ok_or("it needs a value for each factor")?;
        check::costs("worst_factors", values, values.len()).map_err(|fault| fault.to_string())?;
        let own = scenario.coordinates[values.len()..].to_vec();
        let inside = self.set.admits(&Scenario::new(values.to_vec(), own));
        inside.map_err(|cause| format!("among its factors, {cause}"))?;
        for (item, cost) in scenario.costs.iter().enumerate() {
            let terms = self.exposure.of(item).iter().map(|&(f, weight)| weight * values[f]);
            let size = terms.chain([self.exposure.offset(item)]).map(f64::abs).sum::<f64>();
            let wanted = self.exposure.cost(item, values);
            if (cost - wanted).abs() > tolerance::MEMBERSHIP * size {
                return Err(format!("its factors give item {item} the cost {wanted}, not {cost}"));
            }
        }
        Ok(())
    }

    fn describe(&self, model: &mut Model, shares: &[Var], unit: f64) {
        // The worst cost is proportional to the amounts, so they can be counted in a unit that keeps them
        // near 1, as a solver's tolerances assume. A power of two loses no digit.
        let sizes = self.exposure.triples().map(|triple| triple.2.abs()).filter(|w| w.is_normal());
        let (sum, count) = sizes.fold((0.0, 0.0), |(sum, n), size| (sum + size.log2(), n + 1.0));
        let typical = (sum / f64::max(count, 1.0)).round().exp2();
        let mut terms = vec![Vec::new(); self.exposure.factors()];
        for (item, factor, weight) in self.exposure.triples() {
            terms[factor].push((shares[item], weight / typical));
        }
        for (item, &share) in shares.iter().enumerate() {
            model.column_mut(share).cost += self.exposure.offset(item) / unit;
        }
        let amount = |terms: Vec<(Var, f64)>| {
            let is_signed = terms.iter().any(|&(_, weight)| weight < 0.0);
            let least = if is_signed { f64::NEG_INFINITY } else { 0.0 };
            let amount = model.continuous(0.0, least, f64::INFINITY);
            model.constrain(terms.into_iter().chain([(amount, -1.0)]), 0.0, 0.0);
            amount
        };
        let amounts: Vec<Var> = terms.into_iter().map(amount).collect();
        self.set.describe(model, &amounts, unit / typical);
    }

    fn negligible(&self) -> f64 {
        let weights = self.exposure.triples().map(|(.., weight)| weight.abs());
        self.set.negligible() * weights.filter(|w| w.is_normal()).reduce(f64::min).unwrap_or(0.0)
    }

    fn listed(&self) -> Option<Vec<&[f64]>> {
        let costs = |points: Vec<&[f64]>| points.iter().map(|p| self.exposure.costs(p)).collect();
        let listed = self.listed.get_or_init(|| self.set.listed().map(costs));
        Some(listed.as_ref()?.iter().map(Vec::as_slice).collect())
    }

    fn factors(&self) -> Option<(&Exposure, &dyn UncertaintySet)> {
        Some((&self.exposure, &*self.set))
    }
}
