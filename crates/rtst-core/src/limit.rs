//! A condition on what is bought now.

use crate::Row;

/// A row that the first stage must meet. It does not bind what is bought later.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The row, over the items that are bought now.
    pub row: Row,
    /// What the user calls it.
    pub name: Option<String>,
}

impl Limit {
    /// A limit with no name.
    pub fn new(row: Row) -> Self {
        Self { row, name: None }
    }

    /// Names the limit.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The row's sum over `first_stage`, which ascends.
    pub fn used_by(&self, first_stage: &[usize]) -> f64 {
        let bought =
            self.row.terms.iter().filter(|term| first_stage.binary_search(&term.0).is_ok());
        bought.fold(0.0, |sum, term| sum + term.1)
    }

    /// Whether `first_stage`, which ascends, meets the row.
    pub fn is_met_by(&self, first_stage: &[usize]) -> bool {
        self.row.holds(|item| f64::from(first_stage.binary_search(&item).is_ok()))
    }

    /// How a message refers to it, where it is the instance's limit number `at`.
    pub fn label(&self, at: usize) -> String {
        self.name.as_ref().map_or_else(|| format!("limits[{at}]"), |name| format!("\"{name}\""))
    }
}
