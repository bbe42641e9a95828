//! Parsers for the numbers that flags take.

use std::time::Duration;

/// A finite number that is not negative.
pub(crate) fn amount(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() && number >= 0.0 => Ok(number),
        Ok(_) => Err("it must be finite and not negative".into()),
        Err(_) => Err("it must be a number, such as 0.25".into()),
    }
}

/// An [`amount`], which may be written as a percentage.
pub(crate) fn ratio(text: &str) -> Result<f64, String> {
    text.strip_suffix('%').map_or_else(|| amount(text), |percent| Ok(amount(percent)? / 100.0))
}

/// A [`ratio`] above zero.
pub(crate) fn positive_ratio(text: &str) -> Result<f64, String> {
    Some(ratio(text)?).filter(|&ratio| ratio > 0.0).ok_or_else(|| "it must be above 0".into())
}

/// A [`ratio`], or a discount of at most 100%.
pub(crate) fn premium(text: &str) -> Result<f64, String> {
    match text.strip_prefix('-').map(ratio).transpose()? {
        None => ratio(text),
        Some(discount) if discount <= 1.0 => Ok(-discount),
        Some(_) => Err("it must be at least -1, or prices would be negative".into()),
    }
}

/// A number of seconds.
pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    Ok(Duration::try_from_secs_f64(amount(text)?).unwrap_or(Duration::MAX))
}
