//! The checks that constructors share, and the largest sizes that they accept.

use crate::Invalid;

/// The most items that an instance may have.
pub const MAX_ITEMS: usize = 10_000_000;

/// The most nodes that a graph may have.
pub const MAX_NODES: usize = 10_000_000;

/// The largest cost, budget or coefficient. Squares and long sums of such numbers stay finite.
pub const MAX_NUMBER: f64 = 1e100;

#[inline]
fn fault(value: f64) -> Option<String> {
    if !value.is_finite() {
        Some(format!("{value} is not a finite number"))
    } else if value.abs() > MAX_NUMBER {
        Some(format!("{value:e} is beyond the limit of {MAX_NUMBER:e}"))
    } else {
        None
    }
}

fn cost_fault(value: f64) -> Option<String> {
    fault(value).or_else(|| (value < 0.0).then(|| format!("{value} is negative")))
}

/// Accepts a finite number of either sign. `place` is called only to report a fault.
pub fn number(place: impl FnOnce() -> String, value: f64) -> Result<(), Invalid> {
    fault(value).map_or(Ok(()), |cause| Err(Invalid::new(place(), cause)))
}

/// Accepts a finite number that is not negative.
pub fn amount(place: &str, value: f64) -> Result<(), Invalid> {
    cost_fault(value).map_or(Ok(()), |cause| Err(Invalid::new(place, cause)))
}

/// Accepts one [`amount`] for each of `items` items.
pub fn costs(place: &str, values: &[f64], items: usize) -> Result<(), Invalid> {
    length(place, values.len(), items)?;
    let Some(item) = values.iter().position(|value| !(0.0..=MAX_NUMBER).contains(value)) else {
        return Ok(());
    };
    amount(&format!("{place}[{item}]"), values[item]).map_err(|invalid| invalid.for_item(item))
}

/// Accepts one [`number`] for each of `items` items.
pub fn numbers(place: &str, values: &[f64], items: usize) -> Result<(), Invalid> {
    length(place, values.len(), items)?;
    values.iter().enumerate().try_for_each(|(item, &value)| {
        number(|| format!("{place}[{item}]"), value).map_err(|invalid| invalid.for_item(item))
    })
}

/// Accepts a list that has one entry for each of `items` items.
pub fn length(place: &str, entries: usize, items: usize) -> Result<(), Invalid> {
    if entries == items {
        return Ok(());
    }
    Err(Invalid::new(place, format!("has {entries} entries, but there are {items} items")))
}

/// Accepts a count of at most `limit`.
pub fn size(place: &str, count: usize, limit: usize) -> Result<(), Invalid> {
    if count <= limit {
        return Ok(());
    }
    Err(Invalid::new(place, format!("{count} is beyond the limit of {limit}")))
}

/// Accepts the number of one of `count` things of the kind `noun`.
pub fn index(
    place: impl FnOnce() -> String,
    noun: &str,
    index: usize,
    count: usize,
) -> Result<(), Invalid> {
    if index < count {
        return Ok(());
    }
    let cause = format!("there is no {noun} {index}: there are {count} {noun}s, numbered from 0");
    Err(Invalid::new(place(), cause))
}

/// Accepts a list of items with none twice, and returns it ascending.
pub fn item_set(place: &str, list: &[usize], items: usize) -> Result<Vec<usize>, Invalid> {
    for (at, &item) in list.iter().enumerate() {
        index(|| format!("{place}[{at}]"), "item", item, items)?;
    }
    let mut sorted = list.to_vec();
    sorted.sort_unstable();
    match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Invalid::new(place, "the item is listed twice").for_item(pair[0])),
        None => Ok(sorted),
    }
}

/// Accepts a graph whose `links`, one for each item, join its nodes.
pub fn graph(place: &str, nodes: usize, links: &[(usize, usize)]) -> Result<(), Invalid> {
    size("nodes", nodes, MAX_NODES)?;
    size(place, links.len(), MAX_ITEMS)?;
    links.iter().enumerate().try_for_each(|(item, &(from, to))| {
        index(|| format!("{place}[{item}]"), "node", from.max(to), nodes)
            .map_err(|invalid| invalid.for_item(item))
    })
}
