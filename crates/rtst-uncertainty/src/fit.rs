//! Sets fitted to past prices.
//!
//! All sums run in a fixed order, so the same rows give the same set on every machine.

use ndarray::{Array1, Array2, Axis};
use rtst_core::{Invalid, check, dot};

use crate::{Discrete, Ellipsoid, Hull};

/// The share of an item's variance below which the rest of it is rounding error.
const EXPLAINED: f64 = 1e-13;

/// Past prices: a row for each date, with a price for each item.
#[derive(Clone, Debug)]
pub struct History {
    rows: Vec<Vec<f64>>,
}

impl History {
    /// The history of at least one row.
    pub fn new(rows: Vec<Vec<f64>>) -> Result<Self, Invalid> {
        let items = rows.first().ok_or_else(|| Invalid::new("observed", "there is no row"))?.len();
        for (at, row) in rows.iter().enumerate() {
            check::costs(&format!("observed[{at}]"), row, items)?;
        }
        Ok(Self { rows })
    }

    /// Each item's mean price.
    pub fn mean(&self) -> Vec<f64> {
        let mean = self.fold(|sum, price| sum + price) / self.rows.len() as f64;
        // Rounding must not move a price that never changed.
        let range = self.fold(f64::min).into_iter().zip(self.fold(f64::max));
        mean.iter().zip(range).map(|(mean, (least, most))| mean.clamp(least, most)).collect()
    }

    /// How far each item's highest price lies above its mean.
    pub fn deviation(&self) -> Vec<f64> {
        (self.fold(f64::max) - Array1::from(self.mean())).to_vec()
    }

    /// The set of all mixtures of the rows.
    pub fn hull(self) -> Result<Hull, Invalid> {
        Hull::new(self.rows)
    }

    /// The set of the rows themselves.
    pub fn discrete(self) -> Result<Discrete, Invalid> {
        Discrete::new(self.rows)
    }

    /// The ellipsoid around the mean whose shape is `radius`² times the sample covariance, with
    /// the divisor rows − 1.
    ///
    /// Its matrix has no more columns than there are rows or items. With more rows than items,
    /// finding it takes O(rows × items²).
    pub fn ellipsoid(self, radius: f64) -> Result<Ellipsoid, Invalid> {
        check::amount("radius", radius)?;
        let (mean, dates) = (self.mean(), self.rows.len());
        if dates < 2 {
            return Err(Invalid::new("observed", "an ellipsoid needs at least two rows"));
        }
        let scale = radius / (dates as f64 - 1.0).sqrt();
        let entry = |(item, date): (usize, usize)| scale * (self.rows[date][item] - mean[item]);
        let spread = Array2::from_shape_fn((mean.len(), dates), entry);
        drop(self);
        let rows: Vec<&[f64]> =
            spread.axis_iter(Axis(0)).filter_map(|row| row.to_slice()).collect();
        let matrix = if dates > rows.len() {
            narrowed(&rows)
        } else {
            rows.into_iter().map(<[f64]>::to_vec).collect()
        };
        Ellipsoid::new(mean, Some(matrix), None)
    }

    /// Combines each item's prices in the order of the rows.
    fn fold(&self, combine: impl Fn(f64, f64) -> f64) -> Array1<f64> {
        let mut folded = Array1::from(self.rows[0].clone());
        for row in &self.rows[1..] {
            folded
                .iter_mut()
                .zip(row)
                .for_each(|(so_far, &price)| *so_far = combine(*so_far, price));
        }
        folded
    }
}

/// Rows with the same inner products as `rows`, and only as many columns as their rank.
///
/// This is Cholesky's factorization, with the least explained item as each pivot.
fn narrowed(rows: &[&[f64]]) -> Vec<Vec<f64>> {
    let variances: Vec<f64> = rows.iter().map(|row| dot(row, row)).collect();
    let mut left = variances.clone();
    let mut factor = vec![Vec::new(); rows.len()];
    loop {
        let open = (0..rows.len()).filter(|&item| left[item] > EXPLAINED * variances[item]);
        let share = |item: &usize| left[*item] / variances[*item];
        let Some(pivot) = open.max_by(|a, b| share(a).total_cmp(&share(b))) else { return factor };
        let (length, known) = (left[pivot].sqrt(), factor[pivot].clone());
        for (item, own) in factor.iter_mut().enumerate() {
            let covariance = || dot(rows[item], rows[pivot]) - dot(own, &known);
            let entry = if left[item] > 0.0 { covariance() / length } else { 0.0 };
            own.push(entry);
            left[item] -= entry * entry;
        }
        left[pivot] = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Five items: two free, their sum, a constant, and one on a scale of its own.
    fn history(dates: usize) -> History {
        let row = |date: usize| {
            let (a, b) = ((date * 7 % 11) as f64, (date * date % 13) as f64);
            vec![a, b, a + b, 0.1, 1e-7 * (date % 3) as f64]
        };
        History::new((0..dates).map(row).collect()).unwrap()
    }

    #[test]
    fn nominal_is_the_mean_and_deviation_reaches_the_maximum() {
        let history = History::new(vec![vec![1.0, 0.1], vec![2.0, 0.1], vec![6.0, 0.1]]).unwrap();
        assert_eq!(history.mean(), [3.0, 0.1]);
        assert_eq!(history.deviation(), [3.0, 0.0]);
    }

    #[test]
    fn an_ellipsoid_has_the_sample_covariance_times_the_squared_radius() {
        for dates in [2, 5, 6, 40] {
            let (history, set) = (history(dates), history(dates).ellipsoid(3.0).unwrap());
            let (mean, shape) = (history.mean(), set.matrix().dot(&set.matrix().t()));
            let covariance = |i: usize, j: usize| {
                let products =
                    history.rows.iter().map(|row| (row[i] - mean[i]) * (row[j] - mean[j]));
                products.sum::<f64>() / (dates - 1) as f64
            };
            for ((i, j), entry) in shape.indexed_iter() {
                let size = (covariance(i, i) * covariance(j, j)).sqrt();
                assert!((entry - 9.0 * covariance(i, j)).abs() <= 1e-10 * size, "{dates} {i} {j}");
            }
        }
    }

    #[test]
    fn many_rows_give_only_as_many_columns_as_their_rank() {
        assert_eq!(history(40).ellipsoid(2.0).unwrap().matrix().ncols(), 3);
    }

    #[test]
    fn one_row_has_no_covariance() {
        assert!(history(1).ellipsoid(2.0).unwrap_err().cause.contains("two rows"));
    }
}
