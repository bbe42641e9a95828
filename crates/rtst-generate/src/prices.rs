//! The prices of a random instance.

use crate::random::RandomSource;

/// Each item's price now, its least price later, and the most by which that rises.
pub(crate) struct Prices {
    pub(crate) now: Vec<f64>,
    pub(crate) nominal: Vec<f64>,
    pub(crate) deviation: Vec<f64>,
}

impl Prices {
    pub(crate) fn draw(items: usize, random: &mut RandomSource) -> Self {
        let nominal: Vec<f64> = (0..items).map(|_| cents(random.between(40.0, 100.0))).collect();
        let mut times = |low, high| -> Vec<f64> {
            nominal.iter().map(|price| cents(price * random.between(low, high))).collect()
        };
        Self { now: times(0.9, 1.6), deviation: times(0.1, 1.0), nominal }
    }

    pub(crate) fn mean_deviation(&self) -> f64 {
        self.deviation.iter().sum::<f64>() / self.deviation.len() as f64
    }
}

/// Rounds to two decimals, which keeps files short and readable.
pub(crate) fn cents(amount: f64) -> f64 {
    // Adding zero turns a negative zero into a plain one.
    (amount * 100.0).round() / 100.0 + 0.0
}
