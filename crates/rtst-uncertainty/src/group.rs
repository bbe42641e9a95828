//! A limit on the deviations in each of several groups: the paper's U₁.

use rtst_core::{Invalid, Row, Sense, check};

use crate::budgets::{Budgets, set_of_budgets};

/// Items whose deviations share a budget.
#[derive(Clone, Debug, PartialEq)]
pub struct BudgetGroup {
    /// The items.
    pub items: Vec<usize>,
    /// The most that their deviations add up to.
    pub budget: f64,
}

/// nominal + δ, where δ ≥ 0 and each group's sum is within its budget. Groups may overlap.
#[derive(Clone, Debug)]
pub struct GroupBudgets {
    groups: Vec<BudgetGroup>,
    budgets: Budgets,
}

impl GroupBudgets {
    /// The set with these fields. An item in no group is refused, as its cost has no limit.
    pub fn new(nominal: Vec<f64>, groups: Vec<BudgetGroup>) -> Result<Self, Invalid> {
        let items = nominal.len();
        check::costs("nominal", &nominal, items)?;
        let mut rows = Vec::with_capacity(groups.len());
        for (at, group) in groups.iter().enumerate() {
            let members = check::item_set(&format!("groups[{at}].items"), &group.items, items)?;
            check::amount(&format!("groups[{at}].budget"), group.budget)?;
            rows.push(Row::count(members, Sense::AtMost, group.budget));
        }
        let budgets = Budgets::new(nominal, vec![f64::INFINITY; items], rows);
        match budgets.unlimited_item() {
            Some(item) => {
                let cause = "the item is in no group, so its cost is unbounded";
                Err(Invalid::new("groups", cause).for_item(item))
            }
            None => Ok(Self { groups, budgets }),
        }
    }

    /// Each item's least cost.
    pub fn nominal(&self) -> &[f64] {
        self.budgets.least()
    }

    /// The groups.
    pub fn groups(&self) -> &[BudgetGroup] {
        &self.groups
    }
}

set_of_budgets!(GroupBudgets);
