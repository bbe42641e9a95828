//! The best affine combination of a few points, where it costs a linear part plus the length of a vector.
//!
//! It has a closed form in the vectors' inner products. That takes O(k²) for k points, and O(k³) after a
//! removal. Inner products lose half the digits of vectors that nearly cancel. A *careful* hull regains them
//! by iterative refinement on the vectors themselves.

use rtst_core::dot;

/// Against the numbers that it was computed from, a square below this is a rounding error.
const NOISE: f64 = 1e-14;

const REFINEMENTS: usize = 3;

/// A point of the mixture, or a direction in which the mixture may be moved.
pub(super) trait Member {
    fn cost(&self) -> f64;
    /// Whether its weight counts towards the total of 1.
    fn is_point(&self) -> bool;
}

/// Where the members' vectors lie.
pub(super) trait Space<M> {
    /// The inner product of two members' vectors.
    fn product(&self, a: &M, b: &M) -> f64;
    /// The inner product of a member's vector with any other.
    fn along(&self, member: &M, vector: &[f64]) -> f64;
    /// The sum of the members' vectors times `factors`.
    fn combine(&self, members: &[M], factors: &[f64]) -> Vec<f64>;
}

/// Over the affine hull, the optimum is `nearest + length × drift`.
pub(super) struct Optimum {
    /// The weights of the shortest vector, and its square.
    pub(super) nearest: Vec<f64>,
    pub(super) square: f64,
    /// The drift that the costs cause, and the square of its vector. If that reaches 1, the cost falls
    /// without end along the drift.
    pub(super) drift: Vec<f64>,
    pub(super) pull: f64,
    /// The two vectors, if they were refined.
    pub(super) vectors: Option<[Vec<f64>; 2]>,
}

pub(super) struct AffineHull {
    /// The lower triangle of the vectors' inner products.
    products: Vec<Vec<f64>>,
    /// The first rows of the Cholesky factor of those products, with `offset` added between points. The
    /// offset changes no optimum, and makes the matrix regular where the points are affinely independent.
    factor: Vec<Vec<f64>>,
    offset: f64,
    is_careful: bool,
}

impl AffineHull {
    /// An empty hull for vectors of about the length `size`.
    pub(super) fn new(size: f64, is_careful: bool) -> Self {
        Self { products: Vec::new(), factor: Vec::new(), offset: size * size, is_careful }
    }

    /// Takes in the last of `members`.
    pub(super) fn extend<M>(&mut self, members: &[M], space: &impl Space<M>) {
        let row = |new| members.iter().map(|other| space.product(other, new)).collect();
        self.products.extend(members.last().map(row));
    }

    pub(super) fn remove(&mut self, at: usize) {
        self.products.remove(at);
        for row in &mut self.products[at..] {
            row.remove(at);
        }
        self.factor.truncate(at);
    }

    pub(super) fn optimum<M: Member>(&mut self, members: &[M], space: &impl Space<M>) -> Optimum {
        if self.is_careful {
            self.refit_offset(members);
        }
        self.complete_factor(members);
        let ones = self.forward(members.iter().map(|m| f64::from(m.is_point())).collect());
        let size = dot(&ones, &ones);
        let mut nearest = self.backward(ones.iter().map(|one| one / size).collect());
        let costs: Vec<f64> = members.iter().map(Member::cost).collect();
        let (mut drift, pull) = self.drift(members, &costs, &ones);
        if !self.is_careful || pull >= 1.0 {
            return Optimum { square: self.square(&nearest), nearest, drift, pull, vectors: None };
        }
        let shortest = self.refine(members, &mut nearest, &vec![0.0; costs.len()], &ones, space);
        let drifting = self.refine(members, &mut drift, &costs, &ones, space);
        let (square, pull) = (dot(&shortest, &shortest), dot(&drifting, &drifting));
        let square = if square > NOISE * NOISE * self.size(&nearest) { square } else { 0.0 };
        Optimum { nearest, square, drift, pull, vectors: Some([shortest, drifting]) }
    }

    /// The change of weights whose vector makes up for the differences of `costs`, and that vector's square.
    fn drift(&self, members: &[impl Member], costs: &[f64], ones: &[f64]) -> (Vec<f64>, f64) {
        let priced = || members.iter().zip(costs);
        let level = priced().find(|(m, _)| m.is_point()).map_or(0.0, |(_, &cost)| cost);
        let savings = priced().map(|(m, cost)| f64::from(m.is_point()) * level - cost);
        let mut drift = self.forward(savings.collect());
        let along = dot(ones, &drift) / dot(ones, ones);
        drift.iter_mut().zip(ones).for_each(|(entry, one)| *entry -= along * one);
        let pull = dot(&drift, &drift);
        (self.backward(drift), pull)
    }

    /// Corrects `weights` until their vector makes up for the differences of `costs`, and returns it.
    fn refine<M: Member>(
        &self,
        members: &[M],
        weights: &mut [f64],
        costs: &[f64],
        ones: &[f64],
        space: &impl Space<M>,
    ) -> Vec<f64> {
        let add =
            |sum: &mut [f64], terms: Vec<f64>| sum.iter_mut().zip(terms).for_each(|(s, t)| *s += t);
        let mut vector = space.combine(members, weights);
        for _ in 0..REFINEMENTS {
            let left = members.iter().zip(costs).map(|(m, cost)| cost + space.along(m, &vector));
            let (correction, _) = self.drift(members, &left.collect::<Vec<_>>(), ones);
            add(&mut vector, space.combine(members, &correction));
            add(weights, correction);
        }
        vector
    }

    /// Keeps the offset from drowning in the points' squares.
    fn refit_offset(&mut self, members: &[impl Member]) {
        let points = (0..members.len()).filter(|&at| members[at].is_point());
        let least = points.map(|at| self.products[at][at]).filter(|&s| s > 0.0).reduce(f64::min);
        if let Some(least) = least.filter(|&least| least != self.offset) {
            self.offset = least;
            self.factor.clear();
        }
    }

    /// The sum of the squares of the vectors times `weights`.
    fn size(&self, weights: &[f64]) -> f64 {
        weights.iter().enumerate().map(|(at, weight)| weight * weight * self.products[at][at]).sum()
    }

    /// The squared length of the vector with these weights, or 0 if its terms cancel.
    fn square(&self, weights: &[f64]) -> f64 {
        let mut square = 0.0;
        for (at, (row, weight)) in self.products.iter().zip(weights).enumerate() {
            square += weight * (2.0 * dot(&row[..at], &weights[..at]) + row[at] * weight);
        }
        if square > NOISE * self.size(weights) { square } else { 0.0 }
    }

    fn complete_factor<M: Member>(&mut self, members: &[M]) {
        for at in self.factor.len()..members.len() {
            let offset = self.offset * f64::from(members[at].is_point());
            let shifted =
                |(product, other): (&f64, &M)| product + offset * f64::from(other.is_point());
            let mut row =
                self.forward(self.products[at].iter().zip(members).map(shifted).collect());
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
}
