//! Whether an ellipsoid has a point at given prices, or above them, with no cone solver.
//!
//! The prices are widened to a box by half of the tolerance. The squared distance of Aδ from that box
//! is minimized over the unit ball by projected gradients with Nesterov's momentum, which restarts as
//! O'Donoghue and Candès (2015) propose. Either answer is checked by arithmetic: a point within the
//! other half of the tolerance, or a residual that separates the box from the ellipsoid.

use ndarray::{Array1, ArrayView1, s};
use rtst_core::{Context, Halt, tolerance};

use crate::Ellipsoid;

/// The steps grow with the ratio of the longest axis to the shortest, once each item's reach is 1.
const MOST_STEPS: usize = 200_000;

/// Whether some point of `set` has these `costs`, or with `or_above`, costs that are no lower.
pub(crate) fn reaches(
    set: &Ellipsoid,
    costs: &[f64],
    or_above: bool,
    context: &Context,
) -> Result<bool, Halt> {
    let (centre, reach) = (ArrayView1::from(set.nominal()), ArrayView1::from(set.reach()));
    let scale = reach.mapv(|reach| if reach.is_normal() { reach.recip() } else { 1.0 });
    let wanted = (&ArrayView1::from(costs) - &centre) * &scale;
    let size = |item: usize| costs[item].max(centre[item] + reach[item]) * scale[item];
    let slack = Array1::from_shape_fn(costs.len(), |item| 0.5 * tolerance::VALUE * size(item));
    let nearest_in_box = |moves: &Array1<f64>| {
        Array1::from_shape_fn(costs.len(), |item| {
            let high = if or_above { f64::INFINITY } else { wanted[item] + slack[item] };
            moves[item].max(wanted[item] - slack[item]).min(high)
        })
    };
    let axes = Axes { set, scale: &scale };
    // A point of the ball, with how far it moves the costs. The one `ahead` has the momentum in it.
    let mut point = (Array1::zeros(axes.count()), Array1::zeros(costs.len()));
    let (mut ahead, mut curvature, mut streak) = (point.clone(), 1.0, 0.0);
    for _ in 0..MOST_STEPS {
        context.check()?;
        let miss = nearest_in_box(&point.1) - &point.1;
        if miss.iter().zip(&slack).all(|(miss, slack)| miss.abs() <= *slack) {
            return Ok(true);
        }
        let target = nearest_in_box(&ahead.1);
        let residual = &target - &ahead.1;
        let pull = axes.transposed(&residual);
        if residual.dot(&target) > length(&pull) * (1.0 + tolerance::ROUNDING) {
            return Ok(false);
        }
        let mut next = &ahead.0 + &(pull / curvature);
        next /= length(&next).max(1.0);
        let (moves, step) = (axes.applied(&next), &next - &ahead.0);
        let change = (length(&(&moves - &ahead.1)) - tolerance::ROUNDING).max(0.0);
        if change * change > curvature * step.dot(&step) {
            curvature *= 2.0;
            continue;
        }
        let advance = &next - &point.0;
        streak = if step.dot(&advance) < 0.0 { 0.0 } else { streak + 1.0 };
        let momentum = streak / (streak + 3.0);
        ahead = (&next + &(advance * momentum), &moves + &((&moves - &point.1) * momentum));
        point = (next, moves);
    }
    Err(Halt::numerical("the ellipsoid's axes differ too much in length"))
}

fn length(vector: &Array1<f64>) -> f64 {
    vector.dot(vector).sqrt()
}

/// [matrix, diag(radii)], with each row times its `scale`.
struct Axes<'a> {
    set: &'a Ellipsoid,
    scale: &'a Array1<f64>,
}

impl Axes<'_> {
    fn radii(&self) -> &[f64] {
        self.set.radii().unwrap_or_default()
    }

    fn count(&self) -> usize {
        self.set.matrix().ncols() + self.radii().len()
    }

    fn applied(&self, point: &Array1<f64>) -> Array1<f64> {
        let shared = self.set.matrix().ncols();
        let mut moves = self.set.matrix().dot(&point.slice(s![..shared]));
        for (item, radius) in self.radii().iter().enumerate() {
            moves[item] += radius * point[shared + item];
        }
        moves * self.scale
    }

    fn transposed(&self, weights: &Array1<f64>) -> Array1<f64> {
        let (weights, matrix) = (weights * self.scale, self.set.matrix());
        let mut shared = Array1::zeros(matrix.ncols());
        matrix
            .outer_iter()
            .zip(&weights)
            .for_each(|(row, &weight)| shared.scaled_add(weight, &row));
        shared
            .into_iter()
            .chain(self.radii().iter().zip(&weights).map(|(radius, weight)| radius * weight))
            .collect()
    }
}
