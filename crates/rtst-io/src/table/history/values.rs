//! The prices of a located history: gaps, zeros, negative prices and rows that stand out.

use super::calendar::Calendar;
use super::oddities::{odd_price, odd_row};
use super::panel::Panel;
use super::prices::Prices;
use super::series::Series;
use crate::dialect::{Dialect, Totals};
use crate::error::{Fault, counted};
use crate::table::figures::{Figures, Flaw};
use crate::table::unit::Origin;

/// How many missing prices a message names.
const NAMED_GAPS: usize = 8;

/// The periods that remain, each with its number in the panel and its prices. A gap is NaN.
struct Rows<'a> {
    panel: &'a Panel<'a>,
    series: &'a Series<'a>,
    rows: Vec<(usize, Vec<f64>)>,
}

pub(super) fn read(
    panel: &Panel,
    calendar: Calendar,
    mut figures: Figures,
    series: &Series,
    dialect: &Dialect,
    warnings: &mut Vec<String>,
) -> Result<Prices, Fault> {
    let mut rows = Rows { panel, series, rows: Vec::with_capacity(panel.periods.len()) };
    rows.note_units(&mut figures)?;
    let has_negatives = rows.read(&mut figures, dialect, warnings)?;
    if figures.are_rates == Some(true) {
        warnings.push("the figures are percentages, but are read as prices: 5% as 5".into());
    }
    // Where prices fall below zero, zero is a price too.
    if !has_negatives && !series.is_signed && dialect.totals != Some(Totals::Keep) {
        rows.drop_zeros(warnings);
        warnings.extend(rows.oddity());
    }
    rows.settle_gaps(&calendar, dialect, warnings)?;
    if rows.rows.is_empty() {
        return Err(Fault::whole("the table has no complete row of prices"));
    }
    let (kept, rows): (Vec<usize>, Vec<Vec<f64>>) = rows.rows.into_iter().unzip();
    let label = |&at: &usize| match &*panel.periods[at].label {
        "" => panel.place(&panel.periods[at]),
        label => label.into(),
    };
    Ok(Prices {
        is_partial: rows.iter().flatten().any(|price| price.is_nan()),
        rows,
        factors: None,
        labels: kept.iter().map(label).collect(),
        warnings: Vec::new(),
        calendar: calendar.select(&kept),
    })
}

impl Rows<'_> {
    fn place(&self, period: usize) -> String {
        self.panel.place(&self.panel.periods[period])
    }

    /// The place of one price.
    fn cell_place(&self, period: usize, series: usize) -> String {
        let (own, name) = (&self.panel.periods[period], self.series.describe(series));
        match self.panel.spot(own, series) {
            Some((row, _)) => format!("{name} in {}", row.place_of(&own.label)),
            None => format!("{name} on {}", own.label),
        }
    }

    fn note_units(&self, figures: &mut Figures) -> Result<(), Fault> {
        let Panel { header, units, spare, .. } = self.panel;
        for (series, unit) in units.iter().enumerate().filter(|(_, unit)| unit.is_stated()) {
            let text = unit.to_string();
            let located =
                |cause| Fault::at(format!("the unit of {}", self.series.describe(series)), cause);
            figures.units.agree(unit, Origin::Heading, &text).map_err(located)?;
        }
        figures.note_currency_column(*header, &self.panel.rows(), spare.iter().copied()).map(drop)
    }

    /// Reads all prices, and says whether any was negative.
    fn read(
        &mut self,
        figures: &mut Figures,
        dialect: &Dialect,
        warnings: &mut Vec<String>,
    ) -> Result<bool, Fault> {
        let (mut first_negative, mut negatives) = (None, 0);
        for (at, period) in self.panel.periods.iter().enumerate() {
            let mut prices = Vec::with_capacity(self.series.count());
            for (series, unit) in self.panel.units.iter().enumerate() {
                let spot = self.panel.spot(period, series);
                let cell = spot.map(|(row, column)| row.cell(column)).unwrap_or_default();
                prices.push(match figures.price(cell, unit) {
                    Ok(price) => price,
                    Err(Flaw::Missing) => f64::NAN,
                    Err(Flaw::Negative) if self.series.is_signed => {
                        figures.number(cell).unwrap_or(f64::NAN)
                    }
                    // A word such as `contracted` may stand where no price is needed.
                    Err(_) if !self.series.needed[series] => f64::NAN,
                    Err(Flaw::Negative) if dialect.negative_as_zero => {
                        first_negative.get_or_insert((at, series));
                        negatives += 1;
                        0.0
                    }
                    Err(flaw) => {
                        let cure = match flaw {
                            Flaw::Negative => ": give --negative-as-zero to read such prices as 0",
                            _ => "",
                        };
                        let cause = flaw.cause("price", cell) + cure;
                        return Err(Fault::at(self.cell_place(at, series), cause));
                    }
                });
            }
            self.rows.push((at, prices));
        }
        if let Some((at, series)) = first_negative {
            let (count, first) =
                (counted(negatives, "negative price"), self.cell_place(at, series));
            warnings.push(format!("0 takes the place of {count}, from {first} on"));
        }
        Ok(negatives > 0)
    }

    /// Leaves out rows of nothing but zeros, and warns of a zero among a series' prices.
    fn drop_zeros(&mut self, warnings: &mut Vec<String>) {
        let is_zero = |prices: &[f64]| {
            !prices.iter().any(|&price| price > 0.0)
                && prices.iter().filter(|&&p| p == 0.0).count() > 1
        };
        let zeros: Vec<usize> =
            self.rows.iter().filter(|row| is_zero(&row.1)).map(|row| row.0).collect();
        if let Some(&first) = zeros.first().filter(|_| zeros.len() < self.rows.len()) {
            let more = zeros.get(1).map(|_| format!(", like {} more", zeros.len() - 1));
            warnings.push(format!(
                "{} has only zeros, so it is left out{}; if they are prices, give --totals keep",
                self.place(first),
                more.unwrap_or_default()
            ));
            self.rows.retain(|row| !is_zero(&row.1));
        }
        let mut is_free = vec![self.rows.len() > 1; self.series.count()];
        for (_, prices) in &self.rows {
            is_free.iter_mut().zip(prices).for_each(|(is_free, &price)| *is_free &= price == 0.0);
        }
        let lone = self.rows.iter().find_map(|(at, prices)| {
            let is_lone = |&series: &usize| {
                prices[series] == 0.0 && !is_free[series] && self.series.needed[series]
            };
            Some(self.cell_place(*at, (0..prices.len()).find(is_lone)?))
        });
        warnings.extend(lone.map(|place| {
            format!("the price of {place} is 0, and is read so; if it is missing, empty the cell")
        }));
    }

    /// A warning of a row or a price that is out of all proportion to the others.
    fn oddity(&self) -> Option<String> {
        let prices: Vec<&[f64]> = self.rows.iter().map(|row| &row.1[..]).collect();
        if let Some(row) = odd_row(&prices) {
            return Some(format!(
                "{} is read as prices, but differs from the other rows more than tenfold; delete it \
                 if it holds volumes, codes or another unit",
                self.place(self.rows[row].0)
            ));
        }
        let (row, series) = odd_price(&prices)?;
        let (place, price) = (self.cell_place(self.rows[row].0, series), prices[row][series]);
        Some(format!(
            "the price of {place} is {price}, over a hundred times its others; if that stands for no price, empty the cell"
        ))
    }

    fn settle_gaps(
        &mut self,
        calendar: &Calendar,
        dialect: &Dialect,
        warnings: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let needed = &self.series.needed;
        let is_gap = |prices: &[f64], series: usize| needed[series] && prices[series].is_nan();
        let has_gap = |prices: &[f64]| (0..prices.len()).any(|series| is_gap(prices, series));
        let count = self.rows.iter().filter(|row| has_gap(&row.1)).count();
        if count == 0 {
            return Ok(());
        }
        let gaps = self.rows.iter().flat_map(|(at, prices)| {
            (0..prices.len()).filter(|&series| is_gap(prices, series)).map(|series| (*at, series))
        });
        let mut named: Vec<String> =
            gaps.take(NAMED_GAPS + 1).map(|(at, series)| self.cell_place(at, series)).collect();
        named.iter_mut().skip(NAMED_GAPS).for_each(|more| *more = "...".into());
        let missing =
            format!("prices are missing in {}: {}", counted(count, "row"), named.join(", "));
        if dialect.skip_gaps {
            self.rows.retain(|row| !has_gap(&row.1));
            warnings.push(format!("{missing}. Such rows are left out"));
        } else if dialect.fill_gaps {
            self.fill(calendar)?;
            warnings
                .push(format!("{missing}. Each is the last price before it, or else the first"));
        } else if self.rows.len() == 1 {
            return Err(Fault::whole(format!("{missing}. Fill them in")));
        } else {
            return Err(Fault::whole(format!(
                "{missing}. Fill them in, or give --fill-gaps to take the last price before each, \
                 or --skip-gaps to leave such rows out"
            )));
        }
        Ok(())
    }

    fn fill(&mut self, calendar: &Calendar) -> Result<(), Fault> {
        let kept: Vec<usize> = self.rows.iter().map(|row| row.0).collect();
        let labels: Vec<&str> = kept.iter().map(|&at| &*self.panel.periods[at].label).collect();
        let order = calendar.select(&kept).sure_order(&labels);
        let order = order.map_err(|doubt| Fault::at("--fill-gaps", doubt))?;
        for series in (0..self.series.count()).filter(|&series| self.series.needed[series]) {
            let first =
                order.iter().map(|&at| self.rows[at].1[series]).find(|price| !price.is_nan());
            let cause = || format!("{} has no price at all", self.series.describe(series));
            let mut latest = first.ok_or_else(|| Fault::at("--fill-gaps", cause()))?;
            for &at in &order {
                let price = &mut self.rows[at].1[series];
                latest = if price.is_nan() { latest } else { *price };
                *price = latest;
            }
        }
        Ok(())
    }
}
