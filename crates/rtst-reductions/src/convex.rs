//! From a list of scenarios to each kind of convex set, where every item is needed.
//!
//! With only one completion, the adversary maximizes a linear function. So any set whose extreme
//! points are the scenarios is as bad as the list. Each reduction here takes an instance that needs
//! every item, under a discrete set or a hull, and maps back to a first stage of that instance.

use rtst_core::{Context, Halt, Instance, Invalid, Row, Sense};
use rtst_uncertainty::{Ellipsoid, Hull, Polytope};

use crate::Reduction;
use crate::every_item::{self, keeping_items};

/// Corollary 1: the scenarios' hull, with the same optimum. Linear time.
pub fn to_hull(source: &Instance) -> Result<Reduction, Invalid> {
    let hull = Hull::new(every_item::scenarios(source)?)?;
    let reduced = every_item::instance(source.first_stage_costs().to_vec(), hull, names(source))?;
    Ok(keeping_items("Corollary 1", source, reduced, 1.0))
}

/// Theorem 2: a polytope given by rows, with the same optimum. Linear size.
///
/// The hull's own rows may be exponentially many. So each scenario gets a new item, which is free
/// now, and whose price later is the scenario's weight.
pub fn to_polytope(source: &Instance, context: &Context) -> Result<Reduction, Halt> {
    let scenarios = every_item::scenarios(source)?;
    let now = [source.first_stage_costs(), &vec![0.0; scenarios.len()]].concat();
    let names = names(source).map(|names| with_weight_names(names, scenarios.len()));
    let reduced = every_item::instance(now, lifted_hull(&scenarios, context)?, names)?;
    Ok(keeping_items("Theorem 2", source, reduced, 1.0))
}

/// Theorem 3: an ellipsoid for exactly two scenarios, with twice the optimum. Linear time.
///
/// The ellipsoid is the segment between the doubled scenarios: its centre is their sum, and its
/// one axis their difference. Prices now are doubled to match.
pub fn to_ellipsoid(source: &Instance) -> Result<Reduction, Invalid> {
    Ok(keeping_items("Theorem 3", source, segment(source)?, 2.0))
}

/// Observation 4: the linear model (20) of an ellipsoid is hard too. Linear time.
///
/// The instance is that of [`to_ellipsoid`]. Its matrix has one column, for which the 1-norm is the
/// 2-norm. So the linear model has the instance's optimum, and the same best first stages.
pub fn to_linearized(source: &Instance) -> Result<Reduction, Invalid> {
    Ok(keeping_items("Observation 4", source, segment(source)?, 2.0))
}

fn segment(source: &Instance) -> Result<Instance, Invalid> {
    let scenarios = every_item::scenarios(source)?;
    let [first, second] = &scenarios[..] else {
        let cause = format!("an ellipsoid stands for two scenarios, not {}", scenarios.len());
        return Err(Invalid::new("scenarios", cause));
    };
    let (centre, axis) = first.iter().zip(second).map(|(a, b)| (a + b, vec![a - b])).unzip();
    let now = source.first_stage_costs().iter().map(|price| 2.0 * price).collect();
    every_item::instance(now, Ellipsoid::new(centre, Some(axis), None)?, names(source))
}

/// {(Σ λⱼ scenarioⱼ, λ) : λ ≥ 0, Σ λ = 1}, for at least one scenario. The weights λ come last.
pub(crate) fn lifted_hull(scenarios: &[Vec<f64>], context: &Context) -> Result<Polytope, Halt> {
    let items = scenarios[0].len();
    let weights = items..items + scenarios.len();
    let is_mixed = |item: usize| {
        let terms = weights.clone().zip(scenarios).map(|(weight, costs)| (weight, -costs[item]));
        Row::new(terms.chain([(item, 1.0)]), Sense::Equal, 0.0).merged()
    };
    let rows = (0..items).map(is_mixed).chain([Row::count(weights.clone(), Sense::Equal, 1.0)]);
    Polytope::new(vec![0.0; weights.end], rows.collect(), context)
}

/// `names`, followed by those of the weights of `scenarios` scenarios.
pub(crate) fn with_weight_names(mut names: Vec<String>, scenarios: usize) -> Vec<String> {
    names.extend((0..scenarios).map(|scenario| format!("weight{scenario}")));
    names
}

fn names(source: &Instance) -> Option<Vec<String>> {
    source.names().map(<[String]>::to_vec)
}
