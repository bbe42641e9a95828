//! A document, with how it was made.

use std::path::Path;
use std::sync::Arc;

use rtst_core::Context;
use rtst_io::{Dialect, Document, Origin, Prices, Recipe, SetChoice, Source};
use rtst_uncertainty::Factors;

use super::failure::Failure;

/// Where the size of the set comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Sizing {
    /// From the recipe or the file.
    #[default]
    Given,
    /// From the past prices: the least relative budget, or radius of a fitted ellipsoid, whose promise
    /// holds on this share of the rows that it was not fitted on.
    Cover(f64),
    /// As `Given`, but a recipe may leave it open for a [`sweep`](super::sweep) of relative budgets.
    Open,
}

/// What is to be decided.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The instance, its names and the warnings of its reading.
    pub document: Document,
    /// The set that the recipe asked for.
    pub(super) set: Option<SetChoice>,
    /// Unless this is `Given`, the document's set has a size that only stands in.
    pub(super) sizing: Sizing,
    pub(super) origin: Option<Origin>,
    /// The files that differ from those that a stored plan was made of.
    pub(super) changed: Vec<String>,
    dialect: Dialect,
}

impl Input {
    /// Reads a file, or a frame, and makes an instance of it by `recipe`.
    pub fn read(
        source: Source,
        mut recipe: Recipe,
        mut sizing: Sizing,
        context: &Context,
    ) -> Result<Self, Failure> {
        // An instance in JSON has a set of its own, and takes none of these without a new one.
        let needs_set = recipe.goal.is_some()
            || recipe.observed.is_some()
            || recipe.rise.or(recipe.premium).is_some()
            || !recipe.decide_now.is_empty();
        match sizing {
            Sizing::Cover(share) => check_cover(share, &recipe)?,
            Sizing::Open if recipe.set.is_none() && needs_set => {}
            _ => sizing = Sizing::Given,
        }
        if sizing != Sizing::Given {
            recipe.set.get_or_insert(SetChoice::RelativeBudget(1.0));
        }
        let (set, dialect) = (recipe.set, recipe.dialect.clone());
        let origin = Some(Origin::new(&source, &recipe));
        let mut document = rtst_io::read(source, recipe, context)?;
        if let Sizing::Cover(_) = sizing {
            // It does change the set then, by way of the budget.
            document.warnings.retain(|warning| !warning.starts_with("--observed does not change"));
        }
        Ok(Self { set, sizing, origin, dialect, ..document.into() })
    }

    /// Reads rows of prices for the items. After a `first_stage`, only what remains open needs one.
    ///
    /// What `dialect` leaves open is settled as it was for the input, if that suits the file.
    pub fn read_prices(
        &self,
        source: Source,
        dialect: &Dialect,
        first_stage: Option<&[usize]>,
    ) -> Result<Prices, Failure> {
        let read = |source, dialect: &Dialect| match first_stage {
            Some(bought) => self.document.read_remaining_prices(source, dialect, bought),
            None => self.document.read_prices(source, dialect),
        };
        let inherited = read(source.clone(), &overlaid(dialect, &self.dialect));
        Ok(inherited.or_else(|bad| read(source, dialect).map_err(|_| bad))?)
    }

    /// The name of the input's file without its folder, if it came from one.
    pub(super) fn title(&self) -> Option<&str> {
        Path::new(self.origin.as_ref()?.name()).file_name()?.to_str()
    }

    /// The input's kind of set with another `size`.
    pub(super) fn choice(&self, size: f64) -> SetChoice {
        match self.set {
            Some(SetChoice::Ellipsoid(_)) => SetChoice::Ellipsoid(size),
            _ => SetChoice::RelativeBudget(size),
        }
    }

    /// The radius of a fitted ellipsoid.
    pub(super) fn radius(&self) -> Option<f64> {
        if let Some(SetChoice::Ellipsoid(radius)) = self.set { Some(radius) } else { None }
    }

    /// The input as if its recipe had asked for this `size`.
    pub(super) fn sized(mut self, size: f64) -> Result<Self, Failure> {
        let (choice, document) = (self.choice(size), &mut self.document);
        let rows = document.history().map_or(0, |history| history.rows.len());
        document.instance = document.refit(&Vec::from_iter(0..rows), choice)?;
        if let Some((program, factors)) =
            document.program.as_mut().zip(document.instance.set_as::<Factors>())
        {
            *program = program.with_set(Arc::clone(factors.set()))?;
            document.instance = program.instance().clone();
        }
        if let Some(origin) = self.origin.take() {
            let mut recipe = origin.recipe()?;
            recipe.set = Some(choice);
            self.origin = Some(origin.with_recipe(&recipe));
        }
        Ok(Self { set: Some(choice), sizing: Sizing::Given, ..self })
    }
}

impl From<Document> for Input {
    fn from(document: Document) -> Self {
        let (set, sizing, origin, changed, dialect) = Default::default();
        Self { document, set, sizing, origin, changed, dialect }
    }
}

fn check_cover(share: f64, recipe: &Recipe) -> Result<(), Failure> {
    let cause = match recipe.set {
        _ if !(share > 0.0 && share <= 1.0) => "must be a share above 0 and up to 1, such as 95%",
        _ if recipe.observed.is_none() => "needs past prices: give --observed FILE",
        None | Some(SetChoice::Ellipsoid(_)) => return Ok(()),
        Some(SetChoice::Hull | SetChoice::Discrete) => {
            "chooses a budget or a radius, and this set has neither: leave out --fit, or give \
             --fit ellipsoid"
        }
        Some(_) => "chooses the budget: leave out --budget and --relative-budget",
    };
    Err(Failure::Input(format!("--cover {cause}")))
}

/// `own`, and what it leaves open from `earlier`.
fn overlaid(own: &Dialect, earlier: &Dialect) -> Dialect {
    let mut both = own.clone();
    both.encoding = both.encoding.or_else(|| earlier.encoding.clone());
    both.prices_sheet = both.prices_sheet.or_else(|| earlier.prices_sheet.clone());
    both.price_column = both.price_column.or_else(|| earlier.price_column.clone());
    both.delimiter = own.delimiter.or(earlier.delimiter);
    both.decimal = own.decimal.or(earlier.decimal);
    both.dates = own.dates.or(earlier.dates);
    both.totals = own.totals.or(earlier.totals);
    both.skip_hidden |= earlier.skip_hidden;
    both.negative_as_zero |= earlier.negative_as_zero;
    if !own.skip_gaps && !own.fill_gaps {
        (both.skip_gaps, both.fill_gaps) = (earlier.skip_gaps, earlier.fill_gaps);
    }
    both
}
