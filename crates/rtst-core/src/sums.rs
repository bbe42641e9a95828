//! Sums of costs.

/// The sum of `costs` over `items`.
pub fn cost_of(items: &[usize], costs: &[f64]) -> f64 {
    items.iter().fold(0.0, |sum, &item| sum + costs[item])
}

/// The inner product of two vectors of one length.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate running sums let the compiler use vector instructions.
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    a_rest.iter().zip(b_rest).fold(sums.iter().sum(), |sum, (a, b)| sum + a * b)
}
