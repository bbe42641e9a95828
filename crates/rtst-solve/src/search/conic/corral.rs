//! The best mixture of a few points, where a mixture costs a linear part plus the length of a vector.
//!
//! This is Wolfe's method for the nearest point of a polytope, with a linear term. Over the affine
//! hull of the points the optimum has a closed form. The weights move towards it, and a point whose
//! weight reaches zero on the way leaves. Each step takes O(k²) for k points, and a removal O(k³).

use rtst_core::dot;

/// Against the numbers that it was computed from, a square below this is a rounding error.
const NOISE: f64 = 1e-14;

/// A point of the mixture, or a direction in which the mixture may be moved.
pub(super) trait Member {
    fn cost(&self) -> f64;
    /// Whether its weight counts towards the total of 1.
    fn is_point(&self) -> bool;
}

pub(super) struct Corral<M> {
    pub(super) members: Vec<M>,
    pub(super) weights: Vec<f64>,
    /// The lower triangle of the vectors' inner products.
    products: Vec<Vec<f64>>,
    /// The first rows of the Cholesky factor of those products, with `lift` added between points. The
    /// lift changes no optimum, and makes the matrix regular where the points are affinely independent.
    factor: Vec<Vec<f64>>,
    lift: f64,
}

impl<M: Member> Corral<M> {
    /// An empty corral for vectors of about the length `size`.
    pub(super) fn new(size: f64) -> Self {
        let (products, factor) = (Vec::new(), Vec::new());
        Self { members: Vec::new(), weights: Vec::new(), products, factor, lift: size * size }
    }

    /// Adds `member` with `weight`, where `product` is the inner product of two members' vectors.
    pub(super) fn add(&mut self, member: M, weight: f64, product: impl Fn(&M, &M) -> f64) {
        let row = self.members.iter().chain([&member]).map(|other| product(other, &member));
        self.products.push(row.collect());
        self.members.push(member);
        self.weights.push(weight);
    }

    /// Finds the best weights, and drops the members that get none. It returns the factors by which
    /// the members' vectors add up to the gradient of the length, a point of the unit ball.
    pub(super) fn minimize(&mut self) -> Vec<f64> {
        loop {
            let (nearest, drift, pull) = self.affine_optimum();
            let square = self.square(&nearest);
            let length = (pull < 1.0).then(|| (square / (1.0 - pull)).sqrt());
            let step = |at: usize| match length {
                Some(length) => nearest[at] + length * drift[at] - self.weights[at],
                None => drift[at],
            };
            let steps: Vec<f64> = (0..drift.len()).map(step).collect();
            let reach = |at: usize| (self.weights[at] / -steps[at], at);
            let falling = (0..steps.len()).filter(|&at| steps[at] < 0.0 && self.can_leave(at));
            let blocker = falling.map(reach).min_by(|a, b| a.0.total_cmp(&b.0));
            let blocker = blocker.filter(|&(part, _)| length.is_none() || part <= 1.0);
            let part = blocker.map_or(f64::from(length.is_some()), |(part, _)| part);
            for (weight, step) in self.weights.iter_mut().zip(steps) {
                *weight = (*weight + part * step).max(0.0);
            }
            let Some((_, leaving)) = blocker else {
                self.normalize();
                let per_length = length.filter(|&length| length > 0.0).map_or(0.0, f64::recip);
                return drift.iter().zip(nearest).map(|(d, n)| d + per_length * n).collect();
            };
            self.remove(leaving);
        }
    }

    fn can_leave(&self, at: usize) -> bool {
        let points = self.members.iter().filter(|member| member.is_point());
        !self.members[at].is_point() || points.take(2).count() > 1
    }

    fn normalize(&mut self) {
        let points = self.members.iter().zip(&self.weights).filter(|(m, _)| m.is_point());
        let total: f64 = points.map(|(_, weight)| weight).sum();
        self.weights.iter_mut().for_each(|weight| *weight /= total);
    }

    /// Over the affine hull, the optimum is `nearest + length × drift`. This returns the weights of the
    /// shortest vector, the drift that the costs cause, and the square of the drift's vector. If that
    /// reaches 1, the cost falls without end along the drift.
    fn affine_optimum(&mut self) -> (Vec<f64>, Vec<f64>, f64) {
        self.complete_factor();
        let ones: Vec<f64> = self.members.iter().map(|m| f64::from(m.is_point())).collect();
        let level = self.members.iter().find(|m| m.is_point()).map_or(0.0, Member::cost);
        let savings = self.members.iter().zip(&ones).map(|(m, one)| one * level - m.cost());
        let (ones, mut drift) = (self.forward(ones.clone()), self.forward(savings.collect()));
        let size = dot(&ones, &ones);
        let along = dot(&ones, &drift) / size;
        drift.iter_mut().zip(&ones).for_each(|(entry, one)| *entry -= along * one);
        let pull = dot(&drift, &drift);
        let nearest = self.backward(ones.iter().map(|one| one / size).collect());
        (nearest, self.backward(drift), pull)
    }

    /// The squared length of the vector with these weights, or 0 if its terms cancel.
    fn square(&self, weights: &[f64]) -> f64 {
        let (mut square, mut size) = (0.0, 0.0);
        for (at, (row, weight)) in self.products.iter().zip(weights).enumerate() {
            square += weight * (2.0 * dot(&row[..at], &weights[..at]) + row[at] * weight);
            size += weight * weight * row[at];
        }
        if square > NOISE * size { square } else { 0.0 }
    }

    fn complete_factor(&mut self) {
        for at in self.factor.len()..self.members.len() {
            let lift = self.lift * f64::from(self.members[at].is_point());
            let lifted =
                |(product, other): (&f64, &M)| product + lift * f64::from(other.is_point());
            let mut row =
                self.forward(self.products[at].iter().zip(&self.members).map(lifted).collect());
            // A member that depends on the others gets a tiny pivot, and so a drift that removes one.
            let rest = row[at] - dot(&row[..at], &row[..at]);
            row[at] = rest.max(NOISE * row[at]).max(f64::MIN_POSITIVE).sqrt();
            self.factor.push(row);
        }
    }

    fn forward(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for (at, row) in self.factor.iter().enumerate() {
            vector[at] = (vector[at] - dot(&row[..at], &vector[..at])) / row[at];
        }
        vector
    }

    fn backward(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for (at, row) in self.factor.iter().enumerate().rev() {
            let entry = vector[at] / row[at];
            vector[at] = entry;
            vector[..at].iter_mut().zip(row).for_each(|(rest, factor)| *rest -= entry * factor);
        }
        vector
    }

    fn remove(&mut self, at: usize) {
        self.members.remove(at);
        self.weights.remove(at);
        self.products.remove(at);
        for row in &mut self.products[at..] {
            row.remove(at);
        }
        self.factor.truncate(at);
    }
}
