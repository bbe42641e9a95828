//! The set of later prices that a recipe builds from a file's columns and past prices.

use std::sync::Arc;

use rtst_core::UncertaintySet;
use rtst_uncertainty::History;

use crate::draft::Draft;
use crate::error::Fault;
use crate::pricing::{Given, Pricing};
use crate::table::{Prices, Series, read_history};
use crate::{BadFile, Recipe};

/// All that is known of the later prices of some series.
pub(super) struct Outlook {
    given: Given,
    past: Option<Prices>,
    pub(super) nominal: Option<Vec<f64>>,
    pub(super) deviation: Option<Vec<f64>>,
}

/// Reads the recipe's past prices, if it has any.
pub(super) fn observed(
    series: &Series,
    recipe: &mut Recipe,
    warnings: &mut Vec<String>,
) -> Result<Option<Prices>, BadFile> {
    let Some(source) = recipe.observed.take() else { return Ok(None) };
    let mut prices = read_history(source, series, &recipe.dialect)?;
    warnings.append(&mut prices.warnings);
    Ok(Some(prices))
}

impl Outlook {
    /// Completes what is `given` from the `past`, as far as that goes. An error has its series.
    pub(super) fn new(
        given: Given,
        past: Option<Prices>,
        recipe: &Recipe,
        warnings: &mut Vec<String>,
    ) -> Result<Self, (usize, String)> {
        let history = past.as_ref().map(|past| History::new(past.rows.clone())).transpose();
        let history = history.map_err(|invalid| (invalid.item.unwrap_or(0), invalid.cause))?;
        let nominal = given.nominal(history.as_ref());
        let mut deviation = None;
        if let Some(nominal) = nominal.as_ref().filter(|_| !recipe.is_fitted()) {
            deviation = given.deviation(nominal, history.as_ref())?;
            if history.is_some() && given.nominal.is_some() && given.has_deviation() {
                warnings.push(
                    "--observed does not change the set, as nominal prices and deviations are \
                     given; --fit builds the set from it"
                        .into(),
                );
            }
        }
        let rows = past.as_ref().map_or(&[][..], |past| &past.rows);
        let gives_risk = !rows.is_empty() && (recipe.is_fitted() || !given.has_deviation());
        if gives_risk && rows.iter().all(|row| *row == rows[0]) {
            let what = if rows.len() == 1 {
                "just one row of prices"
            } else {
                "the same prices in each row"
            };
            warnings.push(format!("--observed has {what}, which shows no risk; give more rows, or say how far prices can rise with --rise"));
        }
        Ok(Self { given, past, nominal, deviation })
    }

    /// The deviations, if the input states them as amounts.
    pub(super) fn stated_deviation(&self) -> Option<&Vec<f64>> {
        self.given.deviation.as_ref()
    }

    /// Builds the recipe's set, and leaves the past with the `pricing`. `names` are those of the set's
    /// coordinates.
    pub(super) fn build(
        self,
        pricing: &mut Pricing,
        recipe: &Recipe,
        draft: &Draft,
        names: Option<&[String]>,
    ) -> Result<Arc<dyn UncertaintySet>, Fault> {
        let Some(choice) = recipe.set else {
            return Err(Fault::whole(
                "say how far prices may rise together: --budget G (by G in all), --relative-budget G \
                 (G of them fully), or with --observed FILE, --cover 95% or --fit hull, discrete or ellipsoid",
            ));
        };
        let set = if choice.is_fitted() {
            let past =
                self.past.as_ref().ok_or_else(|| Fault::whole("--fit needs --observed FILE"))?;
            pricing.fitted(past.rows.iter().cloned(), choice)
        } else {
            let nominal =
                self.nominal.ok_or_else(|| draft.lacking("nominal", "give --observed FILE"))?;
            let remedy = "give --rise R for R × nominal, or --observed FILE";
            let deviation = self.deviation.ok_or_else(|| draft.lacking("deviation", remedy))?;
            pricing.budget(nominal, deviation, choice)
        };
        pricing.observed = self.past.map(|past| Arc::new((past, self.given)));
        set.map_err(|invalid| Fault::of(invalid, names))
    }
}
