//! The instances which show that a relaxation is weak, a guarantee tight or a printed claim false.

use rtst_core::{Instance, Invalid, Problem, Row, Sense, UncertaintySet, check};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_uncertainty::{AbsoluteBudget, BudgetGroup, Ellipsoid, GroupBudgets, Polytope};

use crate::sets::packing_polytope;

/// An instance, with the values that its proof derives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WorstCase {
    /// The instance.
    pub instance: Instance,
    /// Its optimum.
    pub optimum: f64,
    /// The optimum of its compact model when parts of items may be bought now.
    pub relaxation: f64,
    /// Where the instance is built to mislead a method, the worst-case cost of that method's plan.
    pub misled: Option<f64>,
}

/// Observation 2: under an absolute budget, m `routes` give model (9) an integrality gap of m.
///
/// Each route has a first arc that is free now, and a second that costs up to m later. A plan must
/// commit to one route. The relaxation buys 1/m of each, and spreads the budget of m as thinly.
pub fn fan_under_budget(routes: usize) -> Result<WorstCase, Invalid> {
    let m = routes as f64;
    fan(routes, 1.0, |nominal| AbsoluteBudget::new(nominal, halves(routes, 0.0, m), m))
}

/// Observation 3: under a ball of radius m, the same m `routes` give model (11) a gap of √m.
///
/// The paper claims m. But shares of 1/m on m arcs have a length of 1/√m, and so cost √m.
pub fn fan_under_ellipsoid(routes: usize) -> Result<WorstCase, Invalid> {
    let m = routes as f64;
    fan(routes, m.sqrt(), |nominal| Ellipsoid::new(nominal, None, Some(halves(routes, m, m))))
}

/// Against Theorem 9 as printed: its grid doubles the optimum for every ε above 2 / `size`.
///
/// One of at least 3 items is needed. Each costs 20 now, and they share a budget of 10 × `size`
/// later. Waiting costs 10, at a price of 1 / `size` on the budget. The grid's least positive price
/// is ε, at which waiting looks dearer than 20.
pub fn coarse_grid(size: usize) -> Result<WorstCase, Invalid> {
    check::size("size", size, check::MAX_ITEMS)?;
    if size < 3 {
        return Err(Invalid::new("size", "there must be at least 3 items"));
    }
    let (optimum, now) = (10.0, 20.0);
    let all = BudgetGroup { items: (0..size).collect(), budget: optimum * size as f64 };
    let set = GroupBudgets::new(vec![0.0; size], vec![all])?;
    let instance = Instance::new(Selection::new(size, 1)?, vec![now; size], set)?;
    Ok(WorstCase { instance, optimum, relaxation: optimum, misled: Some(now) })
}

/// Theorem 13: rounding for selection loses a factor that tends to 2 as `margin` tends to 0.
///
/// The margin lies in (0, ¼]. It is the paper's μ and ε, and half its γ. The relaxation buys just
/// under half of the second item now, and rounding therefore none of it.
pub fn tight_selection_rounding(margin: f64) -> Result<WorstCase, Invalid> {
    tight_rounding(Selection::new(2, 2)?, margin)
}

/// The remark after Theorem 16: [`tight_selection_rounding`], with each item a group of its own.
pub fn tight_representatives_rounding(margin: f64) -> Result<WorstCase, Invalid> {
    tight_rounding(Representatives::new(2, vec![vec![0], vec![1]])?, margin)
}

/// Theorem 14: two items under one row give selection an integrality gap of 4/3.
pub fn selection_gap() -> Result<WorstCase, Invalid> {
    let instance = Instance::new(Selection::new(2, 2)?, vec![10.0, 1.0], one_row(0.0, 0.5)?)?;
    Ok(WorstCase { instance, optimum: 2.0, relaxation: 1.5, misled: None })
}

/// The paper's Figure 2: the arcs out of the source, then those into the target.
fn fan<S: UncertaintySet>(
    routes: usize,
    relaxation: f64,
    around: impl FnOnce(Vec<f64>) -> Result<S, Invalid>,
) -> Result<WorstCase, Invalid> {
    check::size("routes", routes, check::MAX_ITEMS / 2)?;
    if routes == 0 {
        return Err(Invalid::new("routes", "there must be at least 1"));
    }
    let (optimum, target) = (routes as f64, routes + 1);
    let too_dear = 10.0 * optimum;
    let arcs = (1..target).map(|via| (0, via)).chain((1..target).map(|via| (via, target)));
    let problem = ShortestPath::new(target + 1, arcs.collect(), 0, target)?;
    let set = around(halves(routes, too_dear, 0.0))?;
    let instance = Instance::new(problem, halves(routes, 0.0, too_dear), set)?;
    Ok(WorstCase { instance, optimum, relaxation, misled: None })
}

/// One number for the first arc of every route, and one for the second.
fn halves(routes: usize, first: f64, second: f64) -> Vec<f64> {
    [vec![first; routes], vec![second; routes]].concat()
}

fn tight_rounding(both_items: impl Problem, margin: f64) -> Result<WorstCase, Invalid> {
    if !(margin > 0.0 && margin <= 0.25) {
        return Err(Invalid::new("margin", format!("{margin} is not above 0 and at most 0.25")));
    }
    let (now, nominal, weight) = (2.0 * margin, margin, 0.5 + margin);
    Ok(WorstCase {
        instance: Instance::new(both_items, vec![10.0, now], one_row(nominal, weight)?)?,
        optimum: 1.0 + now,
        relaxation: 1.0 + now * (1.0 - weight) + nominal * weight,
        misled: Some(nominal + weight.recip()),
    })
}

/// (0, `nominal`) + δ, where δ₁ + `weight` δ₂ ≤ 1.
fn one_row(nominal: f64, weight: f64) -> Result<Polytope, Invalid> {
    let row = Row::new([(0, 1.0), (1, weight)], Sense::AtMost, 1.0);
    packing_polytope(vec![0.0, nominal], vec![row])
}
