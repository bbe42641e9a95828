//! An ellipsoid of prices, less its points with a negative cost: the paper's set E.
//!
//! With A = [matrix, diag(radii)], shares y cost at worst the least nominal·w + ‖Aᵀw‖₂ over w ≥ y.
//! The *lift* w − y is the dual of the rule that no cost is negative. It is zero for an ellipsoid
//! that stays above zero, which is the case of the paper's model (11).

use ndarray::{Array2, ArrayView2};
use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Invalid, Scenario, UncertaintySet, Worst, check, dot, tolerance};

/// nominal + [matrix, diag(radii)] δ, where ‖δ‖₂ ≤ 1 and no cost is negative.
///
/// A scenario's coordinates are δ. The prices of a proof are the items' lifts, or none.
#[derive(Clone, Debug)]
pub struct Ellipsoid {
    nominal: Vec<f64>,
    matrix: Array2<f64>,
    radii: Vec<f64>,
    /// The most that each cost can move.
    reach: Vec<f64>,
}

impl Ellipsoid {
    /// The [normal form](UncertaintySet::normal_form) of `set`, if it has this one.
    pub fn of(set: &dyn UncertaintySet) -> Option<&Self> {
        set.normal_form()?.downcast_ref()
    }

    /// The set with a `matrix` (a row for each item, any number of columns), `radii`, or both.
    pub fn new(
        nominal: Vec<f64>,
        matrix: Option<Vec<Vec<f64>>>,
        radii: Option<Vec<f64>>,
    ) -> Result<Self, Invalid> {
        let items = nominal.len();
        check::costs("nominal", &nominal, items)?;
        if matrix.is_none() && radii.is_none() {
            return Err(Invalid::new("matrix", "an ellipsoid needs `matrix`, `radii` or both"));
        }
        if let Some(radii) = &radii {
            check::costs("radii", radii, items)?;
        }
        let matrix = matrix.map_or(Ok(Array2::zeros((items, 0))), |rows| table(&rows, items))?;
        let mut set = Self { nominal, matrix, radii: radii.unwrap_or_default(), reach: Vec::new() };
        let reach = |item| (dot(set.row(item), set.row(item)) + set.radius(item).powi(2)).sqrt();
        set.reach = (0..items).map(reach).collect();
        Ok(set)
    }

    /// The centre.
    pub fn nominal(&self) -> &[f64] {
        &self.nominal
    }

    /// The matrix, which has no columns if none was given.
    pub fn matrix(&self) -> ArrayView2<'_, f64> {
        self.matrix.view()
    }

    /// The radii, if they were given.
    pub fn radii(&self) -> Option<&[f64]> {
        (self.radii.len() == self.nominal.len()).then_some(&self.radii)
    }

    /// The most that each cost can move from the centre, were negative costs allowed.
    pub fn reach(&self) -> &[f64] {
        &self.reach
    }

    /// Whether the whole ellipsoid has points with a negative cost, which the set leaves out.
    pub fn is_cut_at_zero(&self) -> bool {
        let mut pairs = self.nominal.iter().zip(&self.reach);
        pairs.any(|(nominal, reach)| *nominal < reach * (1.0 - tolerance::ROUNDING))
    }

    /// The scenario at the point `direction` of the unit ball, with costs below zero raised to it.
    ///
    /// It is in the set only if those costs were rounding errors.
    pub fn scenario(&self, mut direction: Vec<f64>) -> Scenario {
        let length = dot(&direction, &direction).sqrt().max(1.0);
        direction.iter_mut().for_each(|entry| *entry /= length);
        Scenario::new(self.costs_at(&direction).map(|cost| cost.max(0.0)).collect(), direction)
    }

    #[inline]
    fn row(&self, item: usize) -> &[f64] {
        let columns = self.matrix.ncols();
        &self.matrix.as_slice().unwrap_or_default()[item * columns..][..columns]
    }

    fn radius(&self, item: usize) -> f64 {
        self.radii.get(item).copied().unwrap_or(0.0)
    }

    fn costs_at(&self, direction: &[f64]) -> impl Iterator<Item = f64> {
        let (shared, own) = direction.split_at(self.matrix.ncols());
        self.nominal.iter().enumerate().map(move |(item, nominal)| {
            nominal
                + dot(self.row(item), shared)
                + own.get(item).map_or(0.0, |d| d * self.radii[item])
        })
    }

    /// Aᵀ `shares`.
    fn exposure(&self, shares: &[f64]) -> Vec<f64> {
        let mut exposure = vec![0.0; self.matrix.ncols()];
        for (item, &share) in shares.iter().enumerate().filter(|&(_, &share)| share != 0.0) {
            exposure.iter_mut().zip(self.row(item)).for_each(|(sum, a)| *sum += share * a);
        }
        exposure.extend(self.radii.iter().zip(shares).map(|(radius, share)| radius * share));
        exposure
    }

    fn dips(&self, item: usize) -> bool {
        self.nominal[item] < self.reach[item]
    }

    /// The adversary's cone program, for when his free choice would make a cost negative.
    fn worst_above_zero(&self, exposure: &[f64], context: &Context) -> Result<Worst, Halt> {
        let size = dot(exposure, exposure).sqrt();
        let mut model = Model::new();
        let free = |gain: &f64| model.continuous(-gain / size, f64::NEG_INFINITY, f64::INFINITY);
        let axes: Vec<Var> = exposure.iter().map(free).collect();
        let one = model.continuous(0.0, 1.0, 1.0);
        model.add_cone(one, axes.clone());
        let (shared, own) = axes.split_at(self.matrix.ncols());
        let dipping: Vec<usize> = (0..self.items()).filter(|&item| self.dips(item)).collect();
        for &item in &dipping {
            let terms = shared.iter().copied().zip(self.row(item).iter().copied());
            let terms = terms.chain(own.get(item).map(|&axis| (axis, self.radii[item])));
            let reach = self.reach[item];
            let scaled = terms.map(|(axis, a)| (axis, a / reach));
            model.constrain(scaled, -self.nominal[item] / reach, f64::INFINITY);
        }
        let answer = context.solve_fully(&model)?;
        let values = answer.values.ok_or_else(|| Halt::numerical("the adversary's cone failed"))?;
        let mut lifts = vec![0.0; self.items()];
        for (&item, dual) in dipping.iter().zip(&answer.duals) {
            lifts[item] = dual.max(0.0) * size / self.reach[item];
        }
        Ok(Worst::new(self.scenario(values[..axes.len()].to_vec()), lifts))
    }
}

fn table(rows: &[Vec<f64>], items: usize) -> Result<Array2<f64>, Invalid> {
    check::length("matrix", rows.len(), items)?;
    let columns = rows.first().map_or(0, Vec::len);
    for (item, row) in rows.iter().enumerate() {
        if row.len() != columns {
            let cause = format!("has {} entries, but the first row has {columns}", row.len());
            return Err(Invalid::new(format!("matrix[{item}]"), cause).for_item(item));
        }
        for (column, &entry) in row.iter().enumerate() {
            check::number(|| format!("matrix[{item}][{column}]"), entry)
                .map_err(|invalid| invalid.for_item(item))?;
        }
    }
    Array2::from_shape_vec((items, columns), rows.concat())
        .map_err(|shape| Invalid::new("matrix", shape.to_string()))
}

impl UncertaintySet for Ellipsoid {
    fn items(&self) -> usize {
        self.nominal.len()
    }

    fn floor(&self) -> Vec<f64> {
        self.nominal
            .iter()
            .zip(&self.reach)
            .map(|(nominal, reach)| (nominal - reach).max(0.0))
            .collect()
    }

    fn worst(&self, shares: &[f64], context: &Context) -> Result<Worst, Halt> {
        let exposure = self.exposure(shares);
        let length = dot(&exposure, &exposure).sqrt().max(f64::MIN_POSITIVE);
        let direction: Vec<f64> = exposure.iter().map(|entry| entry / length).collect();
        let is_negative = |(cost, reach): (f64, &f64)| cost < -tolerance::ROUNDING * reach;
        if self.costs_at(&direction).zip(&self.reach).any(is_negative) {
            return self.worst_above_zero(&exposure, context);
        }
        Ok(Worst::new(self.scenario(direction), Vec::new()))
    }

    fn ceiling(&self, shares: &[f64], lifts: &[f64]) -> f64 {
        let mut lifted = shares.to_vec();
        for (share, lift) in lifted.iter_mut().zip(lifts) {
            *share += lift.max(0.0).min(check::MAX_NUMBER.sqrt());
        }
        let exposure = self.exposure(&lifted);
        dot(&self.nominal, &lifted) + dot(&exposure, &exposure).sqrt()
    }

    fn admits(&self, scenario: &Scenario) -> Result<(), String> {
        let direction = &scenario.coordinates;
        let in_ball = dot(direction, direction).sqrt() <= 1.0 + tolerance::MEMBERSHIP;
        if direction.len() != self.matrix.ncols() + self.radii.len() || !in_ball {
            return Err("its coordinates are no point of the unit ball".into());
        }
        let is_off = |&(item, cost): &(usize, f64)| {
            let size = self.nominal[item] + self.reach[item];
            (cost - scenario.costs[item]).abs() > tolerance::MEMBERSHIP * size
        };
        match self.costs_at(direction).enumerate().find(is_off) {
            Some((item, cost)) => Err(format!("its coordinates give item {item} the cost {cost}")),
            None => Ok(()),
        }
    }

    fn negligible(&self) -> f64 {
        tolerance::negligible(self.nominal.iter().chain(&self.reach).copied())
    }

    fn normal_form(&self) -> Option<&dyn std::any::Any> {
        Some(self)
    }

    fn describe(&self, model: &mut Model, shares: &[Var], unit: f64) {
        let mut lifted = shares.to_vec();
        for item in (0..self.items()).filter(|&item| self.dips(item)) {
            let least = model.columns()[shares[item].index()].lower.min(0.0);
            lifted[item] = model.continuous(0.0, least, f64::INFINITY);
            model.constrain([(lifted[item], 1.0), (shares[item], -1.0)], 0.0, f64::INFINITY);
        }
        for (&var, nominal) in lifted.iter().zip(&self.nominal) {
            model.column_mut(var).cost += nominal / unit;
        }
        let shared = (self.matrix.columns().into_iter())
            .map(|column| lifted.iter().copied().zip(column.iter().copied()).collect::<Vec<_>>());
        let own = lifted.iter().zip(&self.radii).map(|(&var, &radius)| vec![(var, radius)]);
        let mut axes = Vec::new();
        for terms in shared.chain(own).filter(|terms| terms.iter().any(|&(_, a)| a != 0.0)) {
            let axis = model.continuous(0.0, f64::NEG_INFINITY, f64::INFINITY);
            let scaled = terms.into_iter().map(|(var, a)| (var, a / unit));
            model.constrain(scaled.chain([(axis, -1.0)]), 0.0, 0.0);
            axes.push(axis);
        }
        if !axes.is_empty() {
            let length = model.continuous(1.0, 0.0, f64::INFINITY);
            model.add_cone(length, axes);
        }
    }
}
