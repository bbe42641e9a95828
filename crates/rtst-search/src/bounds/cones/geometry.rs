//! Solutions as vectors in the space of an ellipsoid's axes.

use std::sync::Arc;

use rtst_core::{cost_of, dot};

use super::affine::{Member, Space};
use super::axes::Axes;
use crate::bounds::valuation::Appraisal;
use crate::choice::Choice;
use crate::presolve::Presolved;

/// A solution with each item's stage, or the lift of one factor.
#[derive(Debug, PartialEq)]
pub(super) struct Vertex {
    /// The prices now of what it buys now, and the nominal prices of the rest.
    cost: f64,
    /// The items bought later, and the amounts of the factors that they buy, both ascending.
    pub(super) later: Vec<usize>,
    pub(super) amounts: Vec<(usize, f64)>,
    /// All its items, or `None` for a lift.
    pub(super) solution: Option<Vec<usize>>,
    /// Its vector along the matrix's columns.
    shared: Vec<f64>,
}

impl Vertex {
    pub(super) fn bytes(&self) -> usize {
        128 + 8
            * (3 * self.later.len()
                + self.shared.len()
                + self.solution.as_ref().map_or(0, Vec::len))
    }
}

impl Member for Arc<Vertex> {
    fn cost(&self) -> f64 {
        self.cost
    }

    fn is_point(&self) -> bool {
        self.solution.is_some()
    }
}

pub(super) struct Geometry<'a> {
    pub(super) presolved: &'a Presolved<'a>,
    pub(super) axes: Axes<'a>,
}

impl Geometry<'_> {
    fn vertex(
        &self,
        solution: Option<Vec<usize>>,
        later: Vec<usize>,
        amounts: Vec<(usize, f64)>,
        fixed: f64,
    ) -> Vertex {
        let weighted = |values: &Vec<f64>| amounts.iter().map(|&(f, a)| a * values[f]).sum::<f64>();
        let (cost, shared) = (
            fixed + weighted(&self.axes.nominal),
            self.axes.columns.iter().map(weighted).collect(),
        );
        Vertex { cost, later, amounts, solution, shared }
    }

    fn staged(&self, solution: &[usize], is_now: impl Fn(usize) -> bool) -> Vertex {
        let (presolved, exposure) = (self.presolved, &self.presolved.exposure);
        let (now, later): (Vec<_>, Vec<usize>) = solution.iter().partition(|&&item| is_now(item));
        let mut amounts: Vec<(usize, f64)> =
            later.iter().flat_map(|&i| exposure.of(i)).copied().collect();
        amounts.sort_by_key(|&(factor, _)| factor);
        amounts.dedup_by(|second, first| {
            first.1 += if first.0 == second.0 { second.1 } else { 0.0 };
            first.0 == second.0
        });
        let offsets: f64 = later.iter().map(|&item| exposure.offset(item)).sum();
        self.vertex(
            Some(solution.to_vec()),
            later,
            amounts,
            cost_of(&now, &presolved.quotes) + offsets,
        )
    }

    /// The appraisal's solution, with each item in its cheaper stage.
    pub(super) fn purchase(&self, appraisal: &Appraisal, choices: &[Choice]) -> Vertex {
        self.staged(&appraisal.solution, |item| appraisal.valuation.is_now(item, choices[item]))
    }

    /// `vertex` with the items that `choices` settle moved to their stages.
    pub(super) fn restaged(&self, vertex: &Arc<Vertex>, choices: &[Choice]) -> Arc<Vertex> {
        let was_now = |item: usize| vertex.later.binary_search(&item).is_err();
        let is_now = |item: usize| match choices[item] {
            Choice::Free => was_now(item),
            choice => choice == Choice::Now,
        };
        match &vertex.solution {
            Some(items) if items.iter().any(|&item| is_now(item) != was_now(item)) => {
                self.staged(items, is_now).into()
            }
            _ => Arc::clone(vertex),
        }
    }

    /// What a mixture costs at worst.
    pub(super) fn cost(&self, vertices: &[Arc<Vertex>], weights: &[f64]) -> f64 {
        let vector = self.combine(vertices, weights);
        let linear: f64 = vertices.iter().zip(weights).map(|(v, weight)| v.cost * weight).sum();
        self.presolved.constant() + linear + dot(&vector, &vector).sqrt()
    }

    /// The lift of the factor that is furthest below zero at `direction`, if any is by over `slack` of its
    /// reach.
    pub(super) fn lift(&self, direction: &[f64], slack: f64) -> Option<Vertex> {
        let values = self.axes.is_cut.then(|| self.axes.values(direction))?;
        let dips =
            values.iter().zip(&self.axes.reach).map(|(value, reach)| -value / reach).enumerate();
        let deepest = dips.filter(|&(_, dip)| dip > slack).max_by(|a, b| a.1.total_cmp(&b.1));
        deepest.map(|(factor, _)| self.vertex(None, Vec::new(), vec![(factor, 1.0)], 0.0))
    }
}

impl Space<Arc<Vertex>> for Geometry<'_> {
    fn product(&self, a: &Arc<Vertex>, b: &Arc<Vertex>) -> f64 {
        let (radii, mut sum, mut i, mut j) = (&self.axes.radii, dot(&a.shared, &b.shared), 0, 0);
        while !radii.is_empty() && i < a.amounts.len() && j < b.amounts.len() {
            let ((x, p), (y, q)) = (a.amounts[i], b.amounts[j]);
            sum += if x == y { radii[x] * radii[x] * p * q } else { 0.0 };
            (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
        }
        sum
    }

    fn along(&self, vertex: &Arc<Vertex>, vector: &[f64]) -> f64 {
        let (shared, own) = vector.split_at(self.axes.columns.len());
        let exposed = vertex.amounts.iter().filter(|_| !own.is_empty());
        dot(&vertex.shared, shared)
            + exposed.map(|&(f, a)| a * self.axes.radii[f] * own[f]).sum::<f64>()
    }

    fn combine(&self, vertices: &[Arc<Vertex>], weights: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.axes.count()];
        let (shared, own) = sum.split_at_mut(self.axes.columns.len());
        for (vertex, weight) in vertices.iter().zip(weights) {
            shared.iter_mut().zip(&vertex.shared).for_each(|(sum, entry)| *sum += weight * entry);
            if !own.is_empty() {
                vertex.amounts.iter().for_each(|&(f, a)| own[f] += weight * a * self.axes.radii[f]);
            }
            self.presolved.job.meter.work.add(4 * (vertices.len() + vertex.amounts.len()) as u64);
        }
        sum
    }
}
