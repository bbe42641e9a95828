//! One point of an uncertainty set.

/// Second-stage costs from a set.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// A cost for each item.
    pub costs: Vec<f64>,
    /// What the set needs to see by arithmetic that the costs are its own: a hull's weights, or the
    /// point of an ellipsoid's unit ball. Most sets need none. Mixing scenarios mixes these alike.
    pub coordinates: Vec<f64>,
}

impl Scenario {
    /// The scenario with these costs and coordinates.
    pub fn new(costs: Vec<f64>, coordinates: Vec<f64>) -> Self {
        Self { costs, coordinates }
    }
}
