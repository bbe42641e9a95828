//! Which later price each item has: that of its row or of its market, times its quantity.

use std::sync::Arc;

use rtst_core::{Invalid, UncertaintySet, tolerance};
use rtst_uncertainty::Factors;

use crate::draft::{Draft, Groups};
use crate::error::{Fault, quoted};
use crate::pricing::{Given, Pricing};
use crate::{Recipe, SetChoice};

/// The series of a draft's rows.
pub(super) struct Markets {
    /// Each market's name, if rows share markets. Otherwise each row is a series.
    pub(super) names: Option<Vec<String>>,
    members: Vec<Vec<usize>>,
    of_row: Vec<usize>,
}

impl Markets {
    pub(super) fn new(groups: Option<Groups>) -> Self {
        let has_markets = groups.is_some();
        let (names, members): (Vec<_>, Vec<Vec<usize>>) = groups.into_iter().flatten().unzip();
        let mut of_row = vec![0; members.iter().map(Vec::len).sum()];
        for (market, rows) in members.iter().enumerate() {
            rows.iter().for_each(|&row| of_row[row] = market);
        }
        Self { names: has_markets.then_some(names), members, of_row }
    }

    pub(super) fn of(&self, row: usize) -> usize {
        self.of_row.get(row).copied().unwrap_or(row)
    }

    pub(super) fn first_row(&self, series: usize) -> usize {
        self.members.get(series).map_or(series, |rows| rows[0])
    }

    /// Takes from the draft what it says of later prices. The rows of a market must agree.
    pub(super) fn given(&self, draft: &mut Draft, recipe: &Recipe) -> Result<Given, Fault> {
        let columns =
            [draft.nominal.take(), draft.deviation.take(), draft.shares.take(), draft.worst.take()];
        let [nominal, deviation, shares, worst] = columns;
        let shared = |column: Option<Vec<f64>>, what: &str| {
            let cure = "a market has one later price, so make them agree, or leave out --market";
            column.map(|values| self.shared(values, draft, what, cure)).transpose()
        };
        let count = self.names.as_ref().map_or(draft.items, Vec::len);
        Ok(Given {
            nominal: shared(nominal, "nominal price")?,
            deviation: shared(deviation, "deviation")?,
            shares: recipe.rise.map(|rise| vec![rise; count]).or(shared(shares, "deviation")?),
            worst: shared(worst, "worst price")?,
        })
    }

    /// The one of the rows' `values` that each market has.
    fn shared(
        &self,
        values: Vec<f64>,
        draft: &Draft,
        what: &str,
        cure: &str,
    ) -> Result<Vec<f64>, Fault> {
        let Some(names) = &self.names else { return Ok(values) };
        let of_market = |(name, rows): (&String, &Vec<usize>)| {
            let first = values[rows[0]];
            let differs =
                |&&row: &&usize| (values[row] - first).abs() > tolerance::ROUNDING * first;
            let Some(&row) = rows.iter().find(differs) else { return Ok(first) };
            let (own, name, place) = (values[row], quoted(name), draft.place(rows[0]));
            let cause = format!(
                "the {what} is {own}, but {first} in {place} of the same market {name}: {cure}"
            );
            Err(draft.fault(row, cause))
        };
        names.iter().zip(&self.members).map(of_market).collect()
    }

    /// How the series' prices give the set's coordinates, for items that come from these `rows`.
    pub(super) fn pricing(
        &self,
        draft: &Draft,
        rows: &[usize],
        recipe: &Recipe,
    ) -> Result<Pricing, Fault> {
        let mut pricing = Pricing::default();
        match (&self.names, &draft.quantities) {
            (None, None) if draft.reversible.is_empty() => {}
            (None, _) => {
                pricing.spread = Some(rows.iter().map(|&row| (row, draft.quantity(row))).collect())
            }
            (Some(_), None) => {}
            // A budget of money bounds the rises of whole bills, so these are the factors.
            (Some(_), Some(quantities)) if matches!(recipe.set, Some(SetChoice::Budget(_))) => {
                let cure = "--budget cannot tell what a rise of that market costs, so give --relative-budget";
                let shared = self.shared(quantities.clone(), draft, "quantity", cure)?;
                pricing.spread = Some(shared.into_iter().enumerate().collect());
            }
            (Some(_), Some(_)) => pricing.is_per_unit = true,
        }
        Ok(pricing)
    }

    /// The items' set, where `set` is that of the coordinates.
    pub(super) fn expose(
        self,
        set: Arc<dyn UncertaintySet>,
        draft: &Draft,
        rows: &[usize],
        pricing: &Pricing,
    ) -> Result<Arc<dyn UncertaintySet>, Invalid> {
        let Some(names) = self.names else { return Ok(set) };
        let weight = |row| if pricing.is_per_unit { draft.quantity(row) } else { 1.0 };
        let triple = |(item, &row): (usize, &usize)| (item, self.of_row[row], weight(row));
        let triples: Vec<_> = rows.iter().enumerate().map(triple).collect();
        Ok(Arc::new(Factors::new(set, rows.len(), &triples, &[])?.with_names(names)?))
    }
}
