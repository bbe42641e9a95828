//! Summaries of measurements. Those of no values are not numbers.

use crate::plot::Point;

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub(crate) fn geometric_mean(values: &[f64]) -> f64 {
    mean(&values.iter().map(|value| value.ln()).collect::<Vec<_>>()).exp()
}

pub(crate) fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NAN, f64::max)
}

/// By how many percent `ratio` is above 1.
pub(crate) fn excess(ratio: f64) -> f64 {
    100.0 * (ratio - 1.0).max(0.0)
}

/// For each x of `points`, ascending, the `summary` of its ys.
pub(crate) fn curve(points: impl Iterator<Item = Point>, summary: fn(&[f64]) -> f64) -> Vec<Point> {
    let mut points: Vec<Point> = points.collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let summarize = |same: &[Point]| {
        (same[0].0, summary(&same.iter().map(|point| point.1).collect::<Vec<_>>()))
    };
    points.chunk_by(|a, b| a.0 == b.0).map(summarize).collect()
}

/// The rows that share each key, in the order in which the keys first occur.
pub(crate) fn groups<'a, R, K: PartialEq>(
    rows: impl IntoIterator<Item = &'a R>,
    key: impl Fn(&'a R) -> K,
) -> Vec<(K, Vec<&'a R>)> {
    let mut groups: Vec<(K, Vec<&R>)> = Vec::new();
    for row in rows {
        let key = key(row);
        match groups.iter_mut().rev().find(|(known, _)| *known == key) {
            Some((_, members)) => members.push(row),
            None => groups.push((key, vec![row])),
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_summarizes_the_points_of_each_x() {
        let points = [(2.0, 1.0), (1.0, 5.0), (2.0, 9.0)];
        assert_eq!(curve(points.into_iter(), mean), [(1.0, 5.0), (2.0, 5.0)]);
        assert_eq!(curve(points.into_iter(), largest), [(1.0, 5.0), (2.0, 9.0)]);
        assert!((geometric_mean(&[1.0, 9.0]) - 3.0).abs() < 1e-12);
    }

    #[test]
    fn groups_keep_the_order_of_their_first_rows() {
        assert_eq!(groups(&[3, 2, 5], |n| n % 2), [(1, vec![&3, &5]), (0, vec![&2])]);
    }
}
