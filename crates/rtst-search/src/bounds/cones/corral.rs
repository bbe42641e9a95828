//! The best mixture of a few points, where a mixture costs a linear part plus the length of a vector.
//!
//! This is Wolfe's method for the nearest point of a polytope, with a linear term. The weights move towards
//! the optimum over the points' affine hull, and a point whose weight reaches zero on the way leaves.

use super::affine::{AffineHull, Member, Optimum, Space};

pub(super) struct Corral<M> {
    pub(super) members: Vec<M>,
    pub(super) weights: Vec<f64>,
    hull: AffineHull,
}

impl<M: Member> Corral<M> {
    /// An empty corral, as for [`AffineHull::new`].
    pub(super) fn new(size: f64, is_careful: bool) -> Self {
        Self { members: Vec::new(), weights: Vec::new(), hull: AffineHull::new(size, is_careful) }
    }

    pub(super) fn add(&mut self, member: M, weight: f64, space: &impl Space<M>) {
        self.members.push(member);
        self.weights.push(weight);
        self.hull.extend(&self.members, space);
    }

    /// Finds the best weights, and drops the members that get none. It returns the gradient of the
    /// length, which is a point of the unit ball but for rounding.
    pub(super) fn minimize(&mut self, space: &impl Space<M>) -> Vec<f64> {
        loop {
            let Optimum { nearest, square, drift, pull, vectors } =
                self.hull.optimum(&self.members, space);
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
                let gradient = |[nearest, drift]: [Vec<f64>; 2]| -> Vec<f64> {
                    drift.iter().zip(nearest).map(|(d, n)| d + per_length * n).collect()
                };
                return vectors.map_or_else(
                    || space.combine(&self.members, &gradient([nearest, drift])),
                    gradient,
                );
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

    fn remove(&mut self, at: usize) {
        self.members.remove(at);
        self.weights.remove(at);
        self.hull.remove(at);
    }
}
