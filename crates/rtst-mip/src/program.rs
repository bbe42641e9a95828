//! A model as the back ends need it: checked, scaled, and with each variable once in a row.
//!
//! Their tolerances are absolute, so the objective and the rows are brought to a fitting size.
//! Every factor is a power of two, which changes no digit.

use std::ffi::c_int;

use rtst_core::model::{Constraint, Model};
use rtst_core::{Answer, Context, Error, Row, Sense, Termination, dot, tolerance};

/// The size of the largest cost for CBC and Clp. Their tolerances are then about 1e-12 of it.
const SIMPLEX_COST: f64 = 65_536.0;

/// A row is scaled only if its largest coefficient lies outside this range.
const ROW_SIZES: (f64, f64) = (1.0, 1_048_576.0);

/// How far a back end's point may break a row, against the size of its terms, or miss a whole number.
const VIOLATION: f64 = 1e-6;

/// The rows, or terms in a row, between two looks at the clock.
const CHECK_EVERY: usize = 1024;

/// `lower ≤ terms ≤ upper`, which is `scale` times the model's constraint.
#[derive(Clone)]
pub(crate) struct Line {
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    scale: f64,
}

impl Line {
    pub(crate) fn new(terms: Vec<(usize, f64)>, lower: f64, upper: f64) -> Self {
        let mut terms = Row::new(terms, Sense::Equal, 0.0).merged().terms;
        let scale = factor_into(ROW_SIZES, terms.iter().map(|&(_, a)| a));
        terms.iter_mut().for_each(|(_, a)| *a *= scale);
        Self { terms, lower: lower * scale, upper: upper * scale, scale }
    }

    fn holds(&self, point: &[f64]) -> bool {
        let sum: f64 = self.terms.iter().map(|&(column, a)| a * point[column]).sum();
        let sizes = self.terms.iter().map(|&(column, a)| a.abs() * point[column].abs().max(1.0));
        let slack = VIOLATION * sizes.sum::<f64>();
        self.lower - slack <= sum && sum <= self.upper + slack
    }
}

/// The rows in the compressed columns of COIN-OR.
pub(crate) struct ByColumn {
    pub(crate) starts: Vec<c_int>,
    pub(crate) indices: Vec<c_int>,
    pub(crate) entries: Vec<f64>,
    pub(crate) row_lower: Vec<f64>,
    pub(crate) row_upper: Vec<f64>,
}

/// A scaled model. Its objective is `scale` times the model's, and its variables are the same.
#[derive(Clone)]
pub(crate) struct Program {
    pub(crate) costs: Vec<f64>,
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    pub(crate) integers: Vec<usize>,
    pub(crate) rows: Vec<Line>,
    /// Each cone's length, followed by its axes.
    pub(crate) cones: Vec<Vec<usize>>,
    pub(crate) scale: f64,
}

impl Program {
    /// Once the context asks for a stop, the remaining rows are left out.
    pub(crate) fn new(model: &Model, context: &Context) -> Result<Self, Error> {
        check(model)?;
        let columns = model.columns();
        let scale = factor_into((SIMPLEX_COST, SIMPLEX_COST), columns.iter().map(|c| c.cost));
        // A variable that is held at zero must not decide the scale of its rows.
        let can_move =
            |&(at, _): &(usize, f64)| columns[at].lower != 0.0 || columns[at].upper != 0.0;
        let line = |(at, row): (usize, &Constraint)| {
            let is_due = at % CHECK_EVERY == 0 || row.terms.len() > CHECK_EVERY;
            let terms = row.terms.iter().map(|&(var, a)| (var.index(), a)).filter(can_move);
            (!is_due || context.check().is_ok())
                .then(|| Line::new(terms.collect(), row.lower, row.upper))
        };
        let cones = model.cones().iter().map(|cone| {
            std::iter::once(&cone.length).chain(&cone.axes).map(|var| var.index()).collect()
        });
        Ok(Self {
            costs: columns.iter().map(|column| column.cost * scale).collect(),
            lower: columns
                .iter()
                .map(|c| if c.integer { c.lower.ceil() } else { c.lower })
                .collect(),
            upper: columns
                .iter()
                .map(|c| if c.integer { c.upper.floor() } else { c.upper })
                .collect(),
            integers: (0..columns.len()).filter(|&column| columns[column].integer).collect(),
            rows: model.constraints().iter().enumerate().map_while(line).collect(),
            cones: cones.collect(),
            scale,
        })
    }

    /// Turns an answer for this program into one for its model.
    pub(crate) fn unscale(&self, mut answer: Answer) -> Answer {
        answer.bound /= self.scale;
        for (dual, row) in answer.duals.iter_mut().zip(&self.rows) {
            *dual *= row.scale / self.scale;
        }
        answer
    }

    /// The number of variables and coefficients.
    pub(crate) fn size(&self) -> usize {
        self.costs.len() + self.rows.iter().map(|row| row.terms.len()).sum::<usize>()
    }

    pub(crate) fn value(&self, point: &[f64]) -> f64 {
        dot(&self.costs, point)
    }

    /// The cheapest point within the variables' bounds. It may be infinite.
    pub(crate) fn corner(&self) -> Vec<f64> {
        let best = |column: usize| match self.costs[column] {
            cost if cost > 0.0 => self.lower[column],
            cost if cost < 0.0 => self.upper[column],
            _ => 0.0_f64.max(self.lower[column]).min(self.upper[column]),
        };
        (0..self.costs.len()).map(best).collect()
    }

    /// A back end's `values`, rounded and within their bounds, if they meet the linear rows.
    pub(crate) fn accept(&self, values: &[f64]) -> Option<Vec<f64>> {
        if values.len() != self.costs.len() || !values.iter().all(|value| value.is_finite()) {
            return None;
        }
        let mut point = self.clamped(values);
        for &column in &self.integers {
            point[column] = point[column].round() + 0.0;
        }
        let is_whole = |&column: &usize| (point[column] - values[column]).abs() <= VIOLATION;
        let holds = self.integers.iter().all(is_whole) && self.rows.iter().all(|r| r.holds(&point));
        holds.then_some(point)
    }

    pub(crate) fn clamped(&self, values: &[f64]) -> Vec<f64> {
        let bounds = self.lower.iter().zip(&self.upper);
        values.iter().zip(bounds).map(|(value, (&low, &high))| value.max(low).min(high)).collect()
    }

    /// An answer whose bound is no worse than the corner's value, and never above that of `values`.
    pub(crate) fn answer(&self, end: Termination, values: Option<Vec<f64>>, bound: f64) -> Answer {
        let mut answer = Answer::new(end);
        let ceiling = values.as_ref().map_or(f64::INFINITY, |point| self.value(point));
        answer.bound = bound.max(self.value(&self.corner())).min(ceiling);
        answer.values = values;
        answer
    }

    /// The same rows with no objective.
    pub(crate) fn without_costs(&self) -> Self {
        Self { costs: vec![0.0; self.costs.len()], ..self.clone() }
    }

    /// Whether a single bound or row shows that there is no point.
    pub(crate) fn is_plainly_infeasible(&self) -> bool {
        let is_empty = |low: f64, high: f64| low > high || low > f64::MAX || high < f64::MIN;
        let fails = |row: &Line| {
            let misses_zero = row.lower.max(-row.upper) > tolerance::ROUNDING;
            is_empty(row.lower, row.upper) || (row.terms.is_empty() && misses_zero)
        };
        self.lower.iter().zip(&self.upper).any(|(&low, &high)| is_empty(low, high))
            || self.rows.iter().any(fails)
    }

    pub(crate) fn by_column(&self) -> ByColumn {
        let mut starts: Vec<c_int> = vec![0; self.costs.len() + 1];
        for &(column, _) in self.rows.iter().flat_map(|row| &row.terms) {
            starts[column + 1] += 1;
        }
        for column in 0..self.costs.len() {
            starts[column + 1] += starts[column];
        }
        let mut next = starts.clone();
        let count = starts[self.costs.len()] as usize;
        let (mut indices, mut entries) = (vec![0; count], vec![0.0; count]);
        for (index, row) in (0..).zip(&self.rows) {
            for &(column, a) in &row.terms {
                (indices[next[column] as usize], entries[next[column] as usize]) = (index, a);
                next[column] += 1;
            }
        }
        let (row_lower, row_upper) = self.rows.iter().map(|row| (row.lower, row.upper)).unzip();
        ByColumn { starts, indices, entries, row_lower, row_upper }
    }
}

/// The power of two that brings the largest of `numbers` to within a factor of two of `range`.
pub(crate) fn factor_into(range: (f64, f64), numbers: impl Iterator<Item = f64>) -> f64 {
    let largest = numbers.fold(0.0, |most: f64, number| most.max(number.abs()));
    let factor = (largest.clamp(range.0, range.1) / largest).log2().ceil().exp2();
    if factor.is_normal() { factor } else { 1.0 }
}

/// Refuses what would make native code misbehave.
fn check(model: &Model) -> Result<(), Error> {
    let (columns, rows) = (model.columns(), model.constraints());
    let terms = || rows.iter().flat_map(|row| &row.terms);
    let in_cones = model.cones().iter().flat_map(|cone| cone.axes.iter().chain([&cone.length]));
    let bounds = columns.iter().map(|c| [c.lower, c.upper]);
    let mut bounds = bounds.chain(rows.iter().map(|row| [row.lower, row.upper])).flatten();
    let mut numbers = columns.iter().map(|column| column.cost).chain(terms().map(|&(_, a)| a));
    if terms().map(|(var, _)| var).chain(in_cones).any(|var| var.index() >= columns.len()) {
        Err(Error::Unsupported("the model uses a variable of another model".into()))
    } else if bounds.any(f64::is_nan) || !numbers.all(f64::is_finite) {
        Err(Error::Numerical("the model has a coefficient that is not finite".into()))
    } else if columns.len() + rows.len() + terms().count() > c_int::MAX as usize / 8 {
        Err(Error::Unsupported("the model is too large for the solvers".into()))
    } else {
        Ok(())
    }
}
