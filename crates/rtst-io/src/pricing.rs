//! How prices as the user gives them, for one unit of an item or market, become those of the set.

use std::sync::Arc;

use rtst_core::{Instance, Invalid, UncertaintySet, tolerance};
use rtst_uncertainty::{AbsoluteBudget, Factors, History, RelativeBudget};

use crate::recipe::SetChoice;
use crate::table::Prices;

/// A *series* is what has a price of its own in the user's files: a row of the table, or a market.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pricing {
    /// For each coordinate of the set, its series and what that series' price is multiplied by.
    /// With none, the coordinates are the series.
    pub(crate) spread: Option<Vec<(usize, f64)>>,
    /// Whether the coordinates are prices of one unit, which no budget of money can bound.
    pub(crate) is_per_unit: bool,
    /// Past prices of the series, with what the input says besides.
    pub(crate) observed: Option<Arc<(Prices, Given)>>,
    /// For a program that was a model, the series are the coefficients that its factors stand for.
    pub(crate) coefficients: Option<Coefficients>,
}

/// For each factor: a variable's name, and the base and weight by which the factor gives its coefficient.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coefficients {
    pub(crate) names: Vec<String>,
    pub(crate) lines: Vec<(f64, f64)>,
}

/// What the input says of each series' later price.
#[derive(Clone, Debug, Default)]
pub(crate) struct Given {
    pub(crate) nominal: Option<Vec<f64>>,
    pub(crate) deviation: Option<Vec<f64>>,
    /// Deviations as shares of the nominal prices.
    pub(crate) shares: Option<Vec<f64>>,
    pub(crate) worst: Option<Vec<f64>>,
}

impl Given {
    /// The nominal prices: those given, or else the history's means.
    pub(crate) fn nominal(&self, history: Option<&History>) -> Option<Vec<f64>> {
        self.nominal.clone().or_else(|| history.map(History::mean))
    }

    /// The deviations from `nominal`: those given, or else the history's. An error has its series.
    pub(crate) fn deviation(
        &self,
        nominal: &[f64],
        history: Option<&History>,
    ) -> Result<Option<Vec<f64>>, (usize, String)> {
        let of_shares =
            |shares: &Vec<f64>| nominal.iter().zip(shares).map(|(a, b)| a * b).collect();
        let stated: Option<Vec<f64>> =
            self.shares.as_ref().map(of_shares).or(self.deviation.clone());
        let Some(worst) = &self.worst else {
            return Ok(stated.or_else(|| history.map(History::deviation)));
        };
        for (series, (&worst, &nominal)) in worst.iter().zip(nominal).enumerate() {
            let differs =
                |given: &f64| (given - (worst - nominal)).abs() > tolerance::VALUE * worst;
            if let Some(given) = stated.as_ref().map(|given| given[series]).filter(differs) {
                let sum = format!("nominal + deviation = {}", nominal + given);
                return Err((series, format!("worst is {worst}, but {sum}: keep one column")));
            }
            if worst < nominal {
                return Err((series, format!("worst, {worst}, is below nominal, {nominal}")));
            }
        }
        Ok(stated.or_else(|| Some(worst.iter().zip(nominal).map(|(a, b)| a - b).collect())))
    }

    pub(crate) fn has_deviation(&self) -> bool {
        self.deviation.is_some() || self.shares.is_some() || self.worst.is_some()
    }
}

impl Pricing {
    /// The number of series, where the set has this many `coordinates`.
    pub(crate) fn series(&self, coordinates: usize) -> usize {
        let most = |spread: &Vec<(usize, f64)>| spread.iter().map(|entry| entry.0 + 1).max();
        self.spread.as_ref().and_then(most).unwrap_or(coordinates)
    }

    /// The set's coordinates where the series have these `prices`.
    pub(crate) fn point(&self, prices: Vec<f64>) -> Vec<f64> {
        if let Some(Coefficients { lines, .. }) = &self.coefficients {
            return prices
                .iter()
                .zip(lines)
                .map(|(own, (base, weight))| (own - base) / weight)
                .collect();
        }
        match &self.spread {
            Some(spread) => spread.iter().map(|&(series, scale)| prices[series] * scale).collect(),
            None => prices,
        }
    }

    /// The set of a budget, around the series' `nominal` prices.
    pub(crate) fn budget(
        &self,
        nominal: Vec<f64>,
        deviation: Vec<f64>,
        choice: SetChoice,
    ) -> Result<Arc<dyn UncertaintySet>, Invalid> {
        let (nominal, deviation) = (self.point(nominal), self.point(deviation));
        match choice {
            SetChoice::Budget(budget) if !self.is_per_unit => {
                shared(AbsoluteBudget::new(nominal, deviation, budget))
            }
            SetChoice::RelativeBudget(budget) => {
                shared(RelativeBudget::new(nominal, deviation, budget))
            }
            _ => Err(Invalid::new("budget", "the markets' prices are for one unit, and no money")),
        }
    }

    /// The set that is fitted to `rows` of the series' prices.
    pub(crate) fn fitted(
        &self,
        rows: impl Iterator<Item = Vec<f64>>,
        choice: SetChoice,
    ) -> Result<Arc<dyn UncertaintySet>, Invalid> {
        let history = History::new(rows.map(|row| self.point(row)).collect())?;
        match choice {
            SetChoice::Ellipsoid(radius) => shared(history.ellipsoid(radius)),
            SetChoice::Discrete => shared(history.discrete()),
            _ => shared(history.hull()),
        }
    }
}

fn shared(set: Result<impl UncertaintySet, Invalid>) -> Result<Arc<dyn UncertaintySet>, Invalid> {
    Ok(Arc::new(set?))
}

/// The set that an instance's uncertainty describes: of its factors if it has any, else of its items.
pub(crate) fn inner_set(instance: &Instance) -> &dyn UncertaintySet {
    instance.set().factors().map_or(instance.set(), |(_, set)| set)
}

/// The names of that set's coordinates.
pub(crate) fn coordinate_names(instance: &Instance) -> Option<&[String]> {
    instance.set_as::<Factors>().map_or(instance.names(), Factors::names)
}

/// The instance with `set` in the place of its [`inner_set`].
pub(crate) fn with_inner_set(
    instance: Instance,
    set: Arc<dyn UncertaintySet>,
) -> Result<Instance, Invalid> {
    let set = match instance.set_as::<Factors>() {
        Some(factors) => Arc::new(factors.with_set(set)?),
        None => set,
    };
    instance.with_set(set)
}

/// How many times as large `ours` typically are as `theirs`, in words, if that is too far apart for
/// prices of one thing in one unit.
pub(crate) fn far_apart(ours: &[f64], theirs: &[f64]) -> Option<String> {
    let ratios = ours.iter().zip(theirs).take(10_000).map(|(a, b)| a / b);
    let mut ratios: Vec<f64> = ratios.filter(|ratio| ratio.is_normal()).collect();
    ratios.sort_unstable_by(f64::total_cmp);
    match *ratios.get(ratios.len() / 2)? {
        ratio if ratio >= 10.0 => Some(format!("about {ratio:.0} times")),
        ratio if ratio <= 0.1 => Some(format!("about 1/{:.0} of", ratio.recip())),
        _ => None,
    }
}
