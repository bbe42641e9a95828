//! A linear condition on items.

use crate::{Invalid, check, tolerance};

/// How the two sides of a [`Row`] compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `=`
    Equal,
}

/// A weighted sum over items, compared with a number.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Items with their coefficients. Those of an item that occurs twice add up.
    pub terms: Vec<(usize, f64)>,
    /// The comparison.
    pub sense: Sense,
    /// The right-hand side.
    pub rhs: f64,
}

impl Row {
    /// The row `terms sense rhs`.
    pub fn new(terms: impl IntoIterator<Item = (usize, f64)>, sense: Sense, rhs: f64) -> Self {
        Self { terms: terms.into_iter().collect(), sense, rhs }
    }

    /// A row that counts `items`.
    pub fn count(items: impl IntoIterator<Item = usize>, sense: Sense, rhs: f64) -> Self {
        Self::new(items.into_iter().map(|item| (item, 1.0)), sense, rhs)
    }

    /// The least and the greatest value that the row allows its sum.
    pub fn range(&self) -> (f64, f64) {
        match self.sense {
            Sense::AtMost => (f64::NEG_INFINITY, self.rhs),
            Sense::AtLeast => (self.rhs, f64::INFINITY),
            Sense::Equal => (self.rhs, self.rhs),
        }
    }

    /// Whether the row holds where each item has the value `value(item)`.
    pub fn holds(&self, value: impl Fn(usize) -> f64) -> bool {
        let products = self.terms.iter().map(|&(item, coefficient)| coefficient * value(item));
        let (mut sum, mut size, mut inexact) = (0.0, 0.0, 0.0);
        for product in products {
            (sum, size) = (sum + product, size + product.abs());
            // Whole numbers add up without error as long as a float can count them.
            inexact += f64::from(product != (product as i64) as f64 || size * f64::EPSILON > 1.0);
        }
        let rounding = tolerance::ROUNDING.min(4.0 * f64::EPSILON * inexact);
        let slack = tolerance::FEASIBILITY * f64::min(size, 1.0) + rounding * size;
        let (lower, upper) = self.range();
        lower - slack <= sum && sum <= upper + slack
    }

    /// The same row with its items ascending, each once, and no coefficient of zero.
    #[must_use]
    pub fn merged(&self) -> Self {
        let mut sorted = self.terms.clone();
        sorted.sort_by_key(|&(item, _)| item);
        let sums = sorted
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|&(_, coefficient)| coefficient).sum::<f64>()));
        Self::new(sums.filter(|&(_, sum)| sum != 0.0), self.sense, self.rhs)
    }

    /// Accepts `rows`, the field `place`, if their numbers are finite and their items exist.
    pub fn check_all(place: &str, rows: &[Self], items: usize) -> Result<(), Invalid> {
        for (r, row) in rows.iter().enumerate() {
            check::number(|| format!("{place}[{r}].rhs"), row.rhs)?;
            for (t, &(item, coefficient)) in row.terms.iter().enumerate() {
                let term = || format!("{place}[{r}].terms[{t}]");
                check::index(term, "item", item, items)?;
                check::number(term, coefficient)?;
            }
        }
        Ok(())
    }
}
