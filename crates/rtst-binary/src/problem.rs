//! Linear rows over items as a problem.

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Invalid, Problem, Row, check};

use crate::oracle::{Oracle, Query};

/// The sets of items whose 0-1 vectors meet linear rows.
///
/// Finding the cheapest is NP-hard, so a program learns from each search for the next. Which of several
/// equally cheap solutions it gives can therefore depend on what it was asked before. A clone starts afresh.
#[derive(Clone, Debug, PartialEq)]
pub struct BinaryProgram {
    items: usize,
    constraints: Vec<Row>,
    integral: bool,
    oracle: Oracle,
}

impl BinaryProgram {
    /// The program over `items` items with these rows.
    pub fn new(items: usize, constraints: Vec<Row>) -> Result<Self, Invalid> {
        check::size("items", items, check::MAX_ITEMS)?;
        Row::check_all("constraints", &constraints, items)?;
        Ok(Self { items, constraints, integral: false, oracle: Oracle::default() })
    }

    /// Gives the caller's word that the rows' polytope has only 0-1 vertices.
    ///
    /// The methods that need such a polytope then apply.
    #[must_use]
    pub fn declared_integral(self) -> Self {
        Self { integral: true, ..self }
    }

    /// The rows.
    pub fn constraints(&self) -> &[Row] {
        &self.constraints
    }
}

impl Problem for BinaryProgram {
    fn items(&self) -> usize {
        self.items
    }

    fn is_solution(&self, items: &[usize]) -> bool {
        let mut point = vec![0.0; self.items];
        items.iter().for_each(|&item| point[item] = 1.0);
        self.constraints.iter().all(|row| row.holds(|item| point[item]))
    }

    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        self.nearly_cheapest(0.0, costs, forced, context)
    }

    fn nearly_cheapest(
        &self,
        slack: f64,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let mut query = Query::new(&self.constraints, costs, forced, None).within(slack);
        self.oracle.answer(&mut query, context).map(|()| query.best)
    }

    fn cheapest_in_time(
        &self,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let mut query = Query::new(&self.constraints, costs, forced, None);
        match self.oracle.answer(&mut query, context) {
            Err(Halt::Stopped(_)) if query.best.is_some() => Ok(query.best),
            ending => ending.map(|()| query.best),
        }
    }

    fn cheaper_than(
        &self,
        cutoff: f64,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let mut query = Query::new(&self.constraints, costs, forced, Some(cutoff));
        self.oracle.answer(&mut query, context).map(|()| query.best)
    }

    fn takes_negative_costs(&self) -> bool {
        true
    }

    fn work(&self) -> u64 {
        self.oracle.work()
    }

    fn afresh(&self) -> Option<Box<dyn Problem>> {
        Some(Box::new(self.clone()))
    }

    fn describe(&self, model: &mut Model, chosen: &[Var]) {
        for row in &self.constraints {
            model.add_row(row, chosen);
        }
    }

    fn is_integral(&self) -> bool {
        self.integral
    }

    fn why_infeasible(&self) -> String {
        let is_out_of_reach = |row: &Row| {
            let terms = row.merged().terms;
            let least: f64 = terms.iter().map(|&(_, a)| a.min(0.0)).sum();
            let most: f64 = terms.iter().map(|&(_, a)| a.max(0.0)).sum();
            most < row.range().0 || least > row.range().1
        };
        match self.constraints.iter().position(is_out_of_reach) {
            Some(row) => format!("no choice of items meets constraints[{row}]"),
            None => "no choice of items meets all the constraints at once".into(),
        }
    }
}
