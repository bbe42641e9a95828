//! Rows of prices for the items of an instance: those that came, and those of its past.

use rtst_core::{Instance, Invalid};
use rtst_uncertainty::History;

use crate::pricing::{Pricing, coordinate_names, far_apart, inner_set, with_inner_set};
use crate::table::{Prices, Series, read_history};
use crate::{BadFile, Dialect, Document, SetChoice, Source, ruled_out};

/// Reads prices for the items of `instance`, or for its factors if it has any.
///
/// They are matched by name, or by position where there is no header. A missing price is an error,
/// and never zero. [`Document::read_prices`] also knows quantities and the input's currency.
pub fn read_prices(
    source: Source,
    instance: &Instance,
    dialect: &Dialect,
) -> Result<Prices, BadFile> {
    Document::from(instance.clone()).read_prices(source, dialect)
}

impl Document {
    /// Reads prices in the form of `--observed`: for one unit, and for each market if there are any.
    pub fn read_prices(&self, source: Source, dialect: &Dialect) -> Result<Prices, BadFile> {
        self.read_needed(source, dialect, None)
    }

    /// As [`read_prices`](Self::read_prices), but needs none for what `first_stage` has bought or
    /// ruled out.
    pub fn read_remaining_prices(
        &self,
        source: Source,
        dialect: &Dialect,
        first_stage: &[usize],
    ) -> Result<Prices, BadFile> {
        let mut is_open: Vec<bool> =
            ruled_out(&self.instance, first_stage).iter().map(|out| !out).collect();
        first_stage
            .iter()
            .filter(|&&item| item < self.instance.items())
            .for_each(|&item| is_open[item] = false);
        self.read_needed(source, dialect, Some(&is_open))
    }

    /// The past prices of `--observed`. Their warnings are among the document's.
    pub fn history(&self) -> Option<Prices> {
        self.pricing.observed.as_ref().map(|observed| self.in_own_terms(observed.0.clone()))
    }

    /// The instance with the set that `choice` gives where just these `rows` of the
    /// [`history`](Self::history) are known. What the input itself says of later prices stays, and so
    /// do the prices now.
    pub fn refit(&self, rows: &[usize], choice: SetChoice) -> Result<Instance, Invalid> {
        let observed = self.pricing.observed.as_deref();
        let (past, given) = observed.ok_or_else(|| Invalid::new("observed", "there is none"))?;
        let rows: Option<Vec<_>> = rows.iter().map(|&row| past.rows.get(row).cloned()).collect();
        let rows = rows.ok_or_else(|| Invalid::new("observed", "there is no such row"))?;
        let set = if choice.is_fitted() {
            self.pricing.fitted(rows.into_iter(), choice)?
        } else if self.pricing.coefficients.is_some() {
            // A factor is the amount by which a coefficient of the model worsens.
            let points = Vec::from_iter(rows.into_iter().map(|row| self.pricing.point(row)));
            let beyond_mean = |factor: usize| {
                let values = || points.iter().map(|point| point[factor]);
                let worst = values().fold(f64::MIN, f64::max);
                values().map(|value| worst - value).sum::<f64>() / points.len() as f64
            };
            let factors = inner_set(&self.instance).items();
            let deviation =
                given.deviation.clone().unwrap_or_else(|| (0..factors).map(beyond_mean).collect());
            Pricing::default().budget(vec![0.0; factors], deviation, choice)?
        } else {
            let history = History::new(rows)?;
            let mut nominal = given.nominal(Some(&history)).unwrap_or_default();
            // The mean of a few rows may lie above a worst price that the mean of all does not.
            for (mean, &worst) in nominal.iter_mut().zip(given.worst.iter().flatten()) {
                *mean = mean.min(worst);
            }
            let deviation = given.deviation(&nominal, Some(&history));
            let deviation = deviation.map_err(|(_, cause)| Invalid::new("worst", cause))?;
            self.pricing.budget(nominal, deviation.unwrap_or_default(), choice)?
        };
        with_inner_set(self.instance.clone(), set)
    }

    /// Reads prices for the items that are open, or for all.
    fn read_needed(
        &self,
        source: Source,
        dialect: &Dialect,
        is_open: Option<&[bool]>,
    ) -> Result<Prices, BadFile> {
        let (instance, file) = (&self.instance, source.name().to_owned());
        let mut series = series_of(instance, &self.pricing);
        series.units = self.table.as_ref().map(|table| table.units.clone()).unwrap_or_default();
        series.needed.fill(false);
        let exposure = instance.set().factors().map(|(exposure, _)| exposure);
        let is_needed = |item: &usize| {
            is_open.is_none_or(|is_open| is_open[*item])
                && instance.not_later().binary_search(item).is_err()
        };
        for item in (0..instance.items()).filter(is_needed) {
            let own = [(item, 1.0)];
            for &(coordinate, _) in exposure.map_or(&own[..], |exposure| exposure.of(item)) {
                let spread = self.pricing.spread.as_ref();
                series.needed[spread.map_or(coordinate, |spread| spread[coordinate].0)] = true;
            }
        }
        let mut prices = self.in_own_terms(read_history(source, &series, dialect)?);
        for (at, row) in prices.rows.iter().enumerate() {
            let checked = instance.check_costs(&prices.labels[at], row);
            checked.map_err(|invalid| BadFile::of(&file, invalid, instance.names()))?;
        }
        if let Some(ratio) = far_apart(&prices.points()[0], &inner_set(instance).floor()) {
            prices.warnings.push(format!(
                "{file}: these prices are {ratio} those that were expected; check that they are in \
                 the same unit"
            ));
        }
        Ok(prices)
    }

    /// Turns the series' prices into the factors' and the items'.
    fn in_own_terms(&self, mut prices: Prices) -> Prices {
        let floor = if prices.is_partial { inner_set(&self.instance).floor() } else { Vec::new() };
        for row in &mut prices.rows {
            *row = self.pricing.point(std::mem::take(row));
            row.iter_mut()
                .zip(&floor)
                .filter(|(own, _)| own.is_nan())
                .for_each(|(own, low)| *own = *low);
        }
        if let Some((exposure, _)) = self.instance.set().factors() {
            let costs = prices.rows.iter().map(|point| exposure.costs(point)).collect();
            prices.factors = Some(std::mem::replace(&mut prices.rows, costs));
        }
        prices
    }
}

/// What a table of prices for `instance` must name.
pub(crate) fn series_of<'a>(instance: &'a Instance, pricing: &'a Pricing) -> Series<'a> {
    let count = pricing.series(inner_set(instance).items());
    let variables = pricing.coefficients.as_ref().map(|own| &own.names[..]);
    let names = variables.or(coordinate_names(instance));
    let mut series = Series::new(names.map(|names| &names[..count]), count);
    series.is_signed = instance.is_signed();
    if instance.is_signed() {
        series.noun = if variables.is_some() { "variable" } else { "factor" };
    } else if instance.set().factors().is_some() {
        series.noun = "market";
    }
    series
}
