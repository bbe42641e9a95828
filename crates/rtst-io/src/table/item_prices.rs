//! The prices and quantities in a table of items, by what their cells mean.

use super::columns::ItemTable;
use super::figures::{Figures, Flaw};
use super::number::{is_dashed_out, is_words};
use super::unit::{Origin, Unit, Units, without_unit};
use crate::draft::Draft;
use crate::error::{Fault, quoted};
use crate::names::words;
use crate::recipe::Recipe;

pub(super) struct PriceReader<'a> {
    table: &'a ItemTable,
    figures: Figures,
    /// The unit that a column's headings state.
    unit_of: &'a dyn Fn(usize) -> Unit,
    names: Option<Vec<String>>,
}

impl<'a> PriceReader<'a> {
    pub(super) fn new(
        table: &'a ItemTable,
        figures: Figures,
        unit_of: &'a dyn Fn(usize) -> Unit,
    ) -> Self {
        Self { table, figures, unit_of, names: None }
    }

    /// Gives the draft its figures, and returns the units that its prices are in.
    pub(super) fn read(
        mut self,
        draft: &mut Draft,
        recipe: &Recipe,
        warnings: &mut Vec<String>,
    ) -> Result<Units, Fault> {
        let columns = &self.table.columns;
        let mut used = |column: Option<usize>, flag: Option<&str>| {
            if let (Some(column), Some(flag)) = (column, flag) {
                let heading = quoted(self.table.heading(column));
                warnings.push(format!("{flag} takes the place of the column {heading}"));
            }
            column.filter(|_| flag.is_none())
        };
        let rise = recipe.rise.map(|_| "--rise");
        let now = used(columns.now, recipe.premium.map(|_| "--premium"));
        let (deviation, worst) = (used(columns.deviation, rise), used(columns.worst, rise));
        let read: Vec<usize> =
            [now, columns.nominal, deviation, worst].into_iter().flatten().collect();
        self.note_headings(&read, warnings)?;
        self.names = draft.names.take();
        draft.now = now.map(|at| self.quotes(at, recipe, &mut draft.unquoted)).transpose()?;
        draft.nominal = columns.nominal.map(|at| self.prices(at)).transpose()?;
        draft.worst = worst.map(|at| self.prices(at)).transpose()?;
        if let Some(column) = deviation {
            let (values, are_shares) = self.deviations(column, warnings)?;
            *(if are_shares { &mut draft.shares } else { &mut draft.deviation }) = Some(values);
        }
        if self.figures.are_rates == Some(true) {
            warnings.push("the prices are percentages, and are read as shown: 5% as 5".into());
        }
        draft.quantities =
            columns.quantity.map(|at| self.quantities(at, &read, warnings)).transpose()?;
        draft.names = self.names;
        Ok(self.figures.units)
    }

    fn fault(&self, item: usize, column: usize, flaw: Flaw, thing: &str) -> Fault {
        let name = self.names.as_ref().map_or("", |names| &names[item]);
        self.table.fault(item, name, column, flaw.cause(thing, self.table.cell(item, column)))
    }

    /// Refuses `columns` whose headings differ in currency or scale, and warns of lesser doubts.
    fn note_headings(
        &mut self,
        columns: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let mut units = Vec::new();
        for &column in columns {
            let (unit, heading) = ((self.unit_of)(column), self.table.heading(column));
            let is_own = Unit::within(heading).is_stated() || !unit.is_stated();
            let text = if is_own { heading.into() } else { format!("{heading} ({unit})") };
            let place = self.table.header().map(|header| header.place()).unwrap_or_default();
            self.figures
                .units
                .agree(&unit, Origin::Heading, &text)
                .map_err(|c| Fault::at(place, c))?;
            units.extend((!unit.is_percent).then(|| (quoted(&text), unit)));
        }
        let pairs = || units.iter().flat_map(|a| units.iter().map(move |b| (a, b)));
        if let Some((a, b)) = pairs().find(|(a, b)| a.1.scale.is_some() && b.1.scale.is_none()) {
            let (a, b) = (&a.0, &b.0);
            warnings.push(format!("{b} states no unit, so it is read in the scale of {a}; if it is in another, convert it"));
        }
        if let Some((a, b)) = pairs().find(|(a, b)| a.1.per.is_some() && a.1.per < b.1.per) {
            let (a, b) = (&a.0, &b.0);
            warnings.push(format!(
                "{a} and {b} are read as prices of the same unit; if they are not, convert one"
            ));
        }
        Ok(())
    }

    fn prices(&mut self, column: usize) -> Result<Vec<f64>, Fault> {
        let (unit, items) = ((self.unit_of)(column), self.table.items());
        let price = |item| {
            let price = self.figures.price(self.table.cell(item, column), &unit);
            price.map_err(|flaw| self.fault(item, column, flaw, "price"))
        };
        (0..items).map(price).collect()
    }

    /// The prices now. An item that has none gets 0, and is listed as `unquoted`.
    fn quotes(
        &mut self,
        column: usize,
        recipe: &Recipe,
        unquoted: &mut Vec<usize>,
    ) -> Result<Vec<f64>, Fault> {
        let (unit, items) = ((self.unit_of)(column), self.table.items());
        let quote = |item| {
            let cell = self.table.cell(item, column);
            // Text with a digit is more likely a price that cannot be read.
            let is_word = || is_words(cell) && !cell.text.contains(char::is_numeric);
            match self.figures.price(cell, &unit) {
                Ok(price) => return Ok(price),
                Err(Flaw::Missing) => {}
                Err(_) if is_word() && recipe.allow_no_bid => {}
                Err(flaw) if is_word() => {
                    let cause =
                        flaw.cause("price", cell) + "; if it means no bid, give --allow-no-bid";
                    return Err(self.fault(item, column, Flaw::Bad(cause), "price"));
                }
                Err(flaw) => return Err(self.fault(item, column, flaw, "price")),
            }
            unquoted.push(item);
            Ok(0.0)
        };
        (0..items).map(quote).collect()
    }

    /// The deviations, and whether they are shares of the nominal price.
    fn deviations(
        &mut self,
        column: usize,
        warnings: &mut Vec<String>,
    ) -> Result<(Vec<f64>, bool), Fault> {
        let is_headed = (self.unit_of)(column).is_percent;
        let (mut values, mut in_percent, mut has_signs) = (Vec::new(), None, false);
        for item in 0..self.table.items() {
            let cell = self.table.cell(item, column);
            let amount = match self.figures.amount(cell) {
                // Excel shows zero as `$ -`. A deviation of zero is common, unlike a price of zero.
                Err(Flaw::Missing) if is_dashed_out(cell.text) => None,
                amount => Some(amount.map_err(|flaw| self.fault(item, column, flaw, "price"))?),
            };
            values.push(amount.map_or(0.0, |amount| amount.value));
            let Some(amount) = amount.filter(|amount| amount.value > 0.0) else { continue };
            has_signs |= amount.is_percent;
            let is_percent = amount.is_percent || (is_headed && amount.value >= 1.0);
            if *in_percent.get_or_insert(is_percent) != is_percent && (has_signs || !is_headed) {
                let cause = "some deviations are percentages and others are not: write them alike";
                return Err(self.fault(item, column, Flaw::Bad(cause.into()), "price"));
            }
        }
        if !(is_headed || has_signs) || self.figures.are_rates == Some(true) {
            return Ok((values, false));
        }
        let (heading, most) =
            (quoted(self.table.heading(column)), values.iter().copied().fold(0.0, f64::max));
        if !has_signs && most > 0.0 && most <= 1.0 {
            return Err(Fault::at(
                format!("column {heading}"),
                format!(
                    "it is ambiguous whether {most} means {most}% or {:.0}%: write a percent sign \
                     in each cell",
                    most * 100.0
                ),
            ));
        }
        warnings.push(format!(
            "the column {heading} is read as percent of the nominal price, up to {most}%"
        ));
        Ok((values.into_iter().map(|percent| percent / 100.0).collect(), true))
    }

    fn quantities(
        &self,
        column: usize,
        prices: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<f64>, Fault> {
        let heading = self.table.heading(column);
        let own = words(&heading[without_unit(heading).len()..]);
        let per = prices.iter().find_map(|&price| (self.unit_of)(price).per).map(|per| words(&per));
        let is_other = |per: &String| {
            !own.is_empty() && !own.split(' ').any(|word| word.starts_with(per.as_str()))
        };
        if (self.unit_of)(column).scale.is_some() || per.as_ref().is_some_and(is_other) {
            warnings.push(format!(
                "{} is read as it stands, as a number of the units that the prices are for; if it \
                 counts others, convert it",
                quoted(heading)
            ));
        }
        let quantity = |item| match self.figures.signed(self.table.cell(item, column)) {
            Ok((quantity, _)) if quantity < 0.0 => Err(Flaw::Negative),
            Ok((_, "%")) => {
                Err(Flaw::Bad("a percentage is no quantity: give a number of units".into()))
            }
            read => read.map(|(quantity, _)| quantity),
        };
        let located =
            |item| quantity(item).map_err(|flaw| self.fault(item, column, flaw, "quantity"));
        (0..self.table.items()).map(located).collect()
    }
}
