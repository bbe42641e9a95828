//! Figures that are out of all proportion to the rest of a history. A gap is NaN.

/// By what factor all prices of a row must differ from the usual ones to be doubted.
const ODD_ROW: f64 = 10.0;

/// The same for a single price, which may well spike.
const ODD_PRICE: f64 = 100.0;

/// How many series are enough to judge a row.
const SAMPLE: usize = 16;

/// The first row whose every figure is far from its series' median, as volumes would be.
pub(super) fn odd_row(rows: &[&[f64]]) -> Option<usize> {
    let median = |series: usize| {
        let mut prices: Vec<f64> =
            rows.iter().map(|row| row[series]).filter(|&price| price > 0.0).collect();
        let middle = (prices.len() > 2).then_some(prices.len() / 2)?;
        Some((series, *prices.select_nth_unstable_by(middle, f64::total_cmp).1))
    };
    let medians: Vec<(usize, f64)> =
        (0..rows.first()?.len().min(SAMPLE)).filter_map(median).collect();
    let is_far = |ratio: f64| ratio > ODD_ROW || ratio < ODD_ROW.recip();
    let is_odd =
        |row: &&[f64]| medians.iter().all(|&(series, median)| is_far(row[series] / median));
    rows.iter().position(is_odd).filter(|_| medians.len() > 1)
}

/// The row and series of a price that is far above all others of its series, as 9999 for a gap is.
pub(super) fn odd_price(rows: &[&[f64]]) -> Option<(usize, usize)> {
    // Each series' highest price, its row, and the highest that is lower.
    let mut tops = vec![(0.0, 0, 0.0); rows.get(2)?.len()];
    for (at, row) in rows.iter().enumerate() {
        for (top, &price) in tops.iter_mut().zip(*row) {
            if price > top.0 {
                *top = (price, at, top.0);
            } else if price < top.0 && price > top.2 {
                top.2 = price;
            }
        }
    }
    let series = tops.iter().position(|top| top.2 > 0.0 && top.0 > ODD_PRICE * top.2)?;
    Some((tops[series].1, series))
}
