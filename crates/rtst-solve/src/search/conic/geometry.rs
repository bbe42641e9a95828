//! Solutions as vectors in the space of an ellipsoid's axes.
//!
//! A *direction* is a point of the unit ball: an entry for each column of the matrix, and then, if the
//! set has radii, one for each listed item. An empty direction is the centre.

use std::sync::Arc;

use rtst_core::{Scenario, cost_of, dot};
use rtst_uncertainty::Ellipsoid;

use super::affine::{Member, Space};
use crate::search::decisions::Choice;
use crate::search::shortlist::Shortlist;
use crate::search::valuation::Appraisal;

/// A solution with each item's stage, or the lift of one item.
#[derive(Debug, PartialEq)]
pub(in crate::search) struct Vertex {
    /// The prices now of what it buys now, and the nominal prices of the rest.
    cost: f64,
    /// The items exposed to the set, ascending.
    pub(super) later: Vec<usize>,
    /// All its items, or `None` for a lift.
    pub(super) solution: Option<Vec<usize>>,
    /// The sum of the matrix's rows over `later`.
    exposure: Vec<f64>,
}

impl Vertex {
    pub(super) fn weight(&self) -> usize {
        128 + 8
            * (self.later.len() + self.exposure.len() + self.solution.as_ref().map_or(0, Vec::len))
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

/// The ellipsoid over a shortlist.
pub(super) struct Geometry<'a> {
    shortlist: &'a Shortlist<'a>,
    set: &'a Ellipsoid,
    nominal: Vec<f64>,
    /// The matrix by columns, so that a scenario is a few vectorized passes.
    columns: Vec<Vec<f64>>,
    radii: Vec<f64>,
    is_cut: bool,
}

impl<'a> Geometry<'a> {
    pub(super) fn new(shortlist: &'a Shortlist, set: &'a Ellipsoid) -> Self {
        let matrix = set.matrix();
        let column = |at: usize| shortlist.items.iter().map(|&item| matrix[(item, at)]).collect();
        Self {
            shortlist,
            set,
            nominal: shortlist.gather(set.nominal()),
            columns: (0..matrix.ncols()).map(column).collect(),
            radii: set.radii().map(|radii| shortlist.gather(radii)).unwrap_or_default(),
            is_cut: set.is_cut_at_zero(),
        }
    }

    fn vertex(&self, solution: Option<Vec<usize>>, now: &[usize], later: Vec<usize>) -> Vertex {
        let cost = cost_of(now, &self.shortlist.quotes) + cost_of(&later, &self.nominal);
        let exposure = self.columns.iter().map(|column| cost_of(&later, column)).collect();
        Vertex { cost, later, solution, exposure }
    }

    fn staged(&self, solution: &[usize], is_now: impl Fn(usize) -> bool) -> Vertex {
        let (now, later): (Vec<_>, _) = solution.iter().partition(|&&item| is_now(item));
        self.vertex(Some(solution.to_vec()), &now, later)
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
        linear + dot(&vector, &vector).sqrt()
    }

    /// The costs at `direction`, which may be negative.
    pub(super) fn costs(&self, direction: &[f64]) -> Vec<f64> {
        let mut costs = self.nominal.clone();
        for (column, part) in self.columns.iter().zip(direction) {
            costs.iter_mut().zip(column).for_each(|(cost, entry)| *cost += part * entry);
        }
        let own = self.radii.iter().zip(direction.iter().skip(self.columns.len()));
        costs.iter_mut().zip(own).for_each(|(cost, (radius, part))| *cost += part * radius);
        costs
    }

    /// The lift of the item whose cost at `direction` is furthest below zero, if any is by over `slack` of
    /// its reach.
    pub(super) fn lift(&self, direction: &[f64], slack: f64) -> Option<Vertex> {
        let costs = self.is_cut.then(|| self.costs(direction))?;
        let dips =
            costs.iter().zip(self.set.reach()).map(|(cost, reach)| -cost / reach).enumerate();
        let deepest = dips.filter(|&(_, dip)| dip > slack).max_by(|a, b| a.1.total_cmp(&b.1));
        deepest.map(|(item, _)| self.vertex(None, &[], vec![item]))
    }

    /// The scenario at `direction`, over the whole instance.
    pub(super) fn scenario(&self, direction: &[f64]) -> Scenario {
        let (shared, own) = direction.split_at(self.columns.len());
        let own = self.set.radii().map(|_| self.shortlist.scatter(own.iter().copied().enumerate()));
        self.set.scenario([shared, &own.unwrap_or_default()].concat())
    }
}

impl Space<Arc<Vertex>> for Geometry<'_> {
    fn product(&self, a: &Arc<Vertex>, b: &Arc<Vertex>) -> f64 {
        let (mut sum, mut i, mut j) = (dot(&a.exposure, &b.exposure), 0, 0);
        while !self.radii.is_empty() && i < a.later.len() && j < b.later.len() {
            let (x, y) = (a.later[i], b.later[j]);
            sum += if x == y { self.radii[x] * self.radii[x] } else { 0.0 };
            (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
        }
        sum
    }

    fn along(&self, vertex: &Arc<Vertex>, vector: &[f64]) -> f64 {
        let (shared, own) = vector.split_at(self.columns.len());
        let exposed = vertex.later.iter().filter(|_| !own.is_empty());
        dot(&vertex.exposure, shared)
            + exposed.map(|&item| self.radii[item] * own[item]).sum::<f64>()
    }

    fn combine(&self, vertices: &[Arc<Vertex>], factors: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.columns.len() + self.radii.len()];
        let (shared, own) = sum.split_at_mut(self.columns.len());
        for (vertex, factor) in vertices.iter().zip(factors) {
            shared.iter_mut().zip(&vertex.exposure).for_each(|(sum, entry)| *sum += factor * entry);
            if !own.is_empty() {
                vertex.later.iter().for_each(|&item| own[item] += factor * self.radii[item]);
            }
        }
        sum
    }
}
