//! What the formats that go line by line share.

use crate::error::{Fault, quoted};

/// Each line that is not blank, with its number from 1. Lines may end in LF, CRLF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty())
}

/// The whole number `text`, which a data frame may have written as `2.0`.
pub(crate) fn whole(text: &str) -> Option<usize> {
    let (digits, decimals) = text.split_once('.').unwrap_or((text, "0"));
    // Three zeros may as well be thousands.
    digits
        .parse()
        .ok()
        .filter(|_| decimals.len() != 3 && decimals.bytes().all(|digit| digit == b'0'))
}

/// The whole number `text`, which is the `what` on `line`.
pub(crate) fn count(line: usize, what: &str, text: &str) -> Result<usize, Fault> {
    let cause = || format!("the {what} {} is not a whole number from 0", quoted(text));
    whole(text).ok_or_else(|| Fault::on_line(line, cause()))
}

/// The number `text`, which may be infinite.
pub(crate) fn number(line: usize, what: &str, text: &str) -> Result<f64, Fault> {
    let number = text.parse().ok().filter(|number: &f64| !number.is_nan());
    number
        .ok_or_else(|| Fault::on_line(line, format!("the {what} {} is not a number", quoted(text))))
}

/// The number `text`, which must be fit to be a cost.
pub(crate) fn cost(line: usize, what: &str, text: &str) -> Result<f64, Fault> {
    let cost = number(line, what, text)?;
    let checked = rtst_core::check::amount(what, cost);
    checked.map(|()| cost).map_err(|bad| Fault::on_line(line, format!("the {what} {}", bad.cause)))
}
