//! An ellipsoid over the factors of a presolved instance.
//!
//! A *direction* is a point of the unit ball: an entry for each column of the matrix, and then, if the set
//! has radii, one for each factor. An empty direction is the centre.

use rtst_core::{Scenario, dot};
use rtst_uncertainty::Ellipsoid;

use crate::presolve::Presolved;

pub(crate) struct Axes<'a> {
    presolved: &'a Presolved<'a>,
    set: &'a Ellipsoid,
    pub(crate) nominal: Vec<f64>,
    pub(crate) reach: Vec<f64>,
    /// The matrix by columns, so that a scenario is a few vectorized passes.
    pub(crate) columns: Vec<Vec<f64>>,
    pub(crate) radii: Vec<f64>,
    pub(crate) is_cut: bool,
}

impl<'a> Axes<'a> {
    pub(crate) fn new(presolved: &'a Presolved<'a>, set: &'a Ellipsoid) -> Self {
        let matrix = set.matrix();
        let column = |at: usize| presolved.factors.iter().map(|&f| matrix[(f, at)]).collect();
        Self {
            presolved,
            set,
            nominal: presolved.gather(set.nominal()),
            reach: presolved.gather(set.reach()),
            columns: (0..matrix.ncols()).map(column).collect(),
            radii: set.radii().map(|radii| presolved.gather(radii)).unwrap_or_default(),
            is_cut: set.is_cut_at_zero(),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.columns.len() + self.radii.len()
    }

    /// How far `factor` moves along `axis`, which is a column or its own.
    pub(crate) fn entry(&self, factor: usize, axis: usize) -> f64 {
        self.columns.get(axis).map_or_else(|| self.radii[factor], |column| column[factor])
    }

    /// The vector of these `amounts` of the factors.
    pub(crate) fn along(&self, amounts: &[f64]) -> Vec<f64> {
        let own = self.radii.iter().zip(amounts).map(|(radius, amount)| radius * amount);
        self.columns.iter().map(|column| dot(column, amounts)).chain(own).collect()
    }

    /// The factors' values at `direction`, which may be negative.
    pub(crate) fn values(&self, direction: &[f64]) -> Vec<f64> {
        self.presolved
            .job
            .meter
            .work
            .add((self.nominal.len() * (self.columns.len() / 2 + 2)) as u64);
        let mut values = self.nominal.clone();
        for (column, part) in self.columns.iter().zip(direction) {
            values.iter_mut().zip(column).for_each(|(value, entry)| *value += part * entry);
        }
        let own = self.radii.iter().zip(direction.iter().skip(self.columns.len()));
        values.iter_mut().zip(own).for_each(|(value, (radius, part))| *value += part * radius);
        values
    }

    /// `direction`, shrunk until it lies in the unit ball and, but for rounding, makes no factor negative.
    pub(crate) fn inside(&self, mut direction: Vec<f64>) -> Vec<f64> {
        let mut shrink = dot(&direction, &direction).sqrt().max(1.0).recip();
        let values = if self.is_cut { self.values(&direction) } else { Vec::new() };
        for ((value, nominal), reach) in values.iter().zip(&self.nominal).zip(&self.reach) {
            if *value < -rtst_core::tolerance::FEASIBILITY * reach {
                shrink = shrink.min(nominal / (nominal - value));
            }
        }
        direction.iter_mut().for_each(|entry| *entry *= shrink);
        direction
    }

    /// The instance's scenario at `direction`, and the set's prices for these `lifts` of factors.
    pub(crate) fn proof(&self, direction: &[f64], lifts: &[(usize, f64)]) -> (Scenario, Vec<f64>) {
        let presolved = self.presolved;
        let (shared, own) = direction.split_at(self.columns.len());
        let own = self.set.radii().map(|_| presolved.scatter(own.iter().copied().enumerate()));
        let point = self.set.scenario([shared, &own.unwrap_or_default()].concat());
        let lifts =
            if lifts.is_empty() { Vec::new() } else { presolved.scatter(lifts.iter().copied()) };
        (presolved.scenario(point), lifts)
    }
}
