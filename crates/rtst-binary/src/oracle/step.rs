//! The common step of numbers that are whole but for their scale.

/// How far a number may lie from a multiple of the step, against its size.
const PRECISION: f64 = 1e-14;

/// The most steps in the least number, and in all numbers together.
const FINEST: f64 = 1e7;
const MOST_STEPS: f64 = 1e9;

/// The largest step of which all `numbers` are multiples, if there is one that is not too fine.
pub(super) fn common_step(numbers: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let sizes = numbers.map(f64::abs).filter(|&size| size > 0.0);
    let (least, total) =
        sizes.clone().fold((f64::MAX, 0.0), |(least, total), size| (size.min(least), total + size));
    let mut parts = 1.0;
    for size in sizes {
        if total / least * parts > MOST_STEPS {
            return None;
        }
        parts *= denominator(size / least * parts, FINEST / parts)?;
    }
    (total > 0.0 && total / least * parts <= MOST_STEPS).then_some(least / parts)
}

/// The least whole number up to `most` that makes `ratio` whole, by continued fractions.
fn denominator(ratio: f64, most: f64) -> Option<f64> {
    let (mut before, mut denominator, mut rest) = (0.0, 1.0, ratio);
    while denominator <= most {
        let multiple = ratio * denominator;
        if (multiple - multiple.round()).abs() <= PRECISION * multiple {
            return Some(denominator);
        }
        rest = rest.fract().recip();
        (before, denominator) = (denominator, rest.floor() * denominator + before);
    }
    None
}
