//! What must be bought in the end.

use std::any::Any;
use std::fmt::Debug;

use crate::compat::{Evaluated, Whole};
use crate::model::{Model, Var};
use crate::{Context, Error, Halt, Row, Weighted};

/// A family of sets of items, the *solutions*, with a way to find the cheapest.
///
/// The four required methods are enough for every general method.
pub trait Problem: Any + Debug + Send + Sync {
    /// The number of items.
    fn items(&self) -> usize;

    /// Whether `items`, which exist and ascend, are a solution.
    fn is_solution(&self, items: &[usize]) -> bool;

    /// The cheapest solution that holds all of `forced`, ascending, or `None` if there is none.
    ///
    /// No cost is negative, unless the problem [takes such costs](Self::takes_negative_costs). An item
    /// of infinite cost may not be used, and is never forced.
    fn cheapest(
        &self,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt>;

    /// As [`cheapest`](Self::cheapest), but a stop gives the best solution so far, if there is one.
    /// For a hard problem, this lets a short run end with a plan.
    fn cheapest_in_time(
        &self,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        self.cheapest(costs, forced, context)
    }

    /// As [`cheapest`](Self::cheapest), but the solution may cost up to `slack` more than the cheapest.
    ///
    /// Where many solutions nearly tie, as they do at a bound's best duals, a hard problem spends most of its
    /// time on the last digits, which few nodes need.
    fn nearly_cheapest(
        &self,
        _slack: f64,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        self.cheapest(costs, forced, context)
    }

    /// A solution as for [`cheapest`](Self::cheapest) that costs less than `cutoff`, or `None` if it is
    /// proven that there is none.
    ///
    /// The cheaper the better, but it need not be the cheapest. For a hard problem that spares the search
    /// all proofs but the last at each node, and the cutoff shortens that one.
    fn cheaper_than(
        &self,
        cutoff: f64,
        costs: &[f64],
        forced: &[usize],
        context: &Context,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let cost = |items: &Vec<usize>| items.iter().map(|&item| costs[item]).sum::<f64>();
        let solve = if cutoff.is_finite() { Self::cheapest } else { Self::cheapest_in_time };
        Ok(solve(self, costs, forced, context)?.filter(|items| cost(items) < cutoff))
    }

    /// Whether [`cheapest`](Self::cheapest) and [`Structure::estimate`] are right for costs of any sign.
    ///
    /// The dual of a limit can make a cost negative. Without this, such limits get weaker bounds.
    fn takes_negative_costs(&self) -> bool {
        false
    }

    /// For a hard problem: about how many nanoseconds its solves have taken so far, counted in steps and not
    /// by a clock. The search weighs this against its own work.
    fn work(&self) -> u64 {
        0
    }

    /// For a problem that learns from each search for the next: a copy that has learnt nothing yet.
    ///
    /// A run works on such a copy, so that earlier runs cannot change which of several ties it finds.
    fn afresh(&self) -> Option<Box<dyn Problem>> {
        None
    }

    /// Adds rows, and variables of its own, that every solution meets.
    ///
    /// `chosen` has a variable between 0 and 1 for each item. Together with
    /// [`exclude_the_rest`](Self::exclude_the_rest), the rows leave no other 0-1 point.
    fn describe(&self, model: &mut Model, chosen: &[Var]);

    /// About how many variables [`describe`](Self::describe) works with, so that a model that is too
    /// large can be refused before it is built.
    fn description_size(&self) -> usize {
        self.items()
    }

    /// Cuts off the 0-1 points of [`describe`](Self::describe) that are no solutions, such as
    /// flows with cycles. The rows may rely on `chosen` being whole.
    fn exclude_the_rest(&self, _model: &mut Model, _chosen: &[Var]) {}

    /// Whether the rows of [`describe`](Self::describe) give exactly the solutions' convex hull.
    fn is_integral(&self) -> bool {
        false
    }

    /// Whether plain arithmetic shows that `shares`, one between 0 and 1 for each item, are a
    /// mixture of solutions. Where it can, a proof need not list the solutions.
    fn is_mixture(&self, _shares: &[f64]) -> bool {
        false
    }

    /// For a problem with no solution, the reason in a user's words.
    fn why_infeasible(&self) -> String {
        "no choice of items meets the constraints".into()
    }

    /// What else the search may exploit.
    fn structure(&self) -> Option<&dyn Structure> {
        None
    }
}

/// A quick lower bound on the cheapest solution, and on the cheapest one through each item.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The cheapest 0-1 point of the problem's [`rows`](Structure::rows), ascending.
    pub items: Vec<usize>,
    /// The reduced costs: the least by which a solution that differs from `items` in an item costs more.
    pub surcharges: Vec<f64>,
}

impl Estimate {
    /// The point `items`, with what it costs at least to depart from it in each item.
    pub fn new(items: Vec<usize>, surcharges: Vec<f64>) -> Self {
        Self { items, surcharges }
    }
}

/// An integral polytope around a [`Problem`]'s solutions, over which minimizing is quick.
///
/// It changes no answer. With it, the search fixes items by reduced cost, and solves LPs over rows
/// where it would otherwise generate solutions one by one.
pub trait Structure: Send + Sync {
    /// The polytope's rows, apart from the bounds 0 and 1 and those that
    /// [`violated_rows`](Self::violated_rows) supplies.
    fn rows(&self) -> Vec<Row>;

    /// Further rows of the polytope that `shares` violate. There are none only if it lies inside.
    fn violated_rows(&self, _shares: &[f64]) -> Vec<Row> {
        Vec::new()
    }

    /// Rows that every solution meets but `shares`, a point of the polytope, do not, if any are easily
    /// found.
    fn tighter_rows(&self, _shares: &[f64]) -> Vec<Row> {
        Vec::new()
    }

    /// Minimizes over the polytope, with `costs` and `forced` as in [`Problem::cheapest`].
    ///
    /// A reduced cost above `horizon` may be cut down to it.
    fn estimate(&self, costs: &[f64], forced: &[usize], horizon: f64) -> Option<Estimate>;

    /// The problem over the items `kept` alone, which ascend and are renumbered from 0.
    fn restricted(&self, kept: &[usize]) -> Box<dyn Problem>;

    /// Solutions whose mixture is nowhere above `shares`, a point of the polytope, if they are
    /// easily found.
    fn decompose(&self, _shares: &[f64]) -> Option<Vec<Weighted>> {
        None
    }

    /// The paper's Eval by a way of the problem's own, or [`Error::Unsupported`] for an instance that
    /// it does not suit. There is `None` for a first stage with no completion.
    fn evaluate(&self, _: &Whole, _: &[usize], _: &Context) -> Evaluated {
        Err(Error::Unsupported("the problem has no evaluation of its own".into()).into())
    }

    /// A label for each item, such that no solution holds two items of one label.
    fn rivals(&self) -> Option<Vec<usize>> {
        None
    }

    /// Whether the items of one label of [`rivals`](Self::rivals) can stand for each other, and every
    /// solution holds one of them. Then nothing else ties the labels together.
    fn is_one_of_each(&self) -> bool {
        false
    }

    /// What a sibling crate's search can do faster for this problem. It is outside the promise of
    /// compatibility.
    #[doc(hidden)]
    fn fast_path(&self) -> Option<&'static dyn Any> {
        None
    }
}
