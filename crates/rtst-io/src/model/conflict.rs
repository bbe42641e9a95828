//! Why a 0-1 program has no solution: a few rows that cannot be met together.
//!
//! This is the deletion filter (Chinneck and Dravnieks, 1991), on blocks of rows that halve in size,
//! so that k rows among m take about 2k log m solves. The rows at hand always conflict, so running
//! out of time only makes the answer longer.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use rtst_binary::BinaryProgram;
use rtst_core::{Context, Problem, Row, Sense};

use crate::Document;

/// The time for the whole search, unless the context ends sooner.
const PATIENCE: Duration = Duration::from_secs(5);

/// The most rows that are named.
const MOST_NAMED: usize = 12;

/// A sentence that names rows of the document's 0-1 program which no choice of items meets at once,
/// with the items that must be bought now. It uses the file's own names.
///
/// There is `None` for another problem, and if no conflict is proven within a few seconds.
pub fn find_conflict(document: &Document, context: &Context) -> Option<String> {
    let instance = &document.instance;
    let rows = instance.problem_as::<BinaryProgram>()?.constraints();
    let end = Instant::now() + PATIENCE;
    let context =
        &context.silent().with_deadline(context.deadline().map_or(end, |own| own.min(end)));
    let contracts = instance.buy_now().iter().map(|&item| Row::count([item], Sense::Equal, 1.0));
    let contracts = Vec::from_iter(contracts);
    let conflict = filter(&Vec::from_iter(rows.iter().chain(&contracts)), context)?;
    let name = |&at: &usize| match (document.row_names.get(at), at.checked_sub(rows.len())) {
        (Some(name), _) => name.clone(),
        (None, None) => format!("constraints[{at}]"),
        (None, Some(at)) => {
            format!("the need to buy \"{}\" now", document.item_name(instance.buy_now()[at]))
        }
    };
    let mut names = Vec::from_iter(conflict.iter().map(name));
    names.dedup();
    if names.len() > MOST_NAMED {
        let more = names.split_off(MOST_NAMED - 1).len();
        names.push(format!("{more} more"));
    }
    Some(match names.split_last()? {
        (only, []) => format!("no choice of items meets {only}"),
        (last, others) => {
            format!("no choice of items meets {} and {last} at once", others.join(", "))
        }
    })
}

/// The places of some `rows` that conflict, of which none can be spared if the time sufficed.
fn filter(rows: &[&Row], context: &Context) -> Option<Vec<usize>> {
    let mut kept = Vec::from_iter(0..rows.len());
    if !is_proven_infeasible(rows, &kept, context) {
        return None;
    }
    let mut size = kept.len();
    while size > 1 {
        size = size.div_ceil(2);
        let mut start = 0;
        while start < kept.len() && context.check().is_ok() {
            let end = kept.len().min(start + size);
            let rest = [&kept[..start], &kept[end..]].concat();
            if is_proven_infeasible(rows, &rest, context) {
                kept = rest;
            } else {
                start = end;
            }
        }
    }
    Some(kept)
}

fn is_proven_infeasible(rows: &[&Row], chosen: &[usize], context: &Context) -> bool {
    // Items that these rows do not hold would only slow the solve.
    let mut numbers = HashMap::new();
    let mut renumbered = |&(item, coefficient): &(usize, f64)| {
        let next = numbers.len();
        (*numbers.entry(item).or_insert(next), coefficient)
    };
    let own = |&at: &usize| {
        Row::new(rows[at].terms.iter().map(&mut renumbered), rows[at].sense, rows[at].rhs)
    };
    let chosen = Vec::from_iter(chosen.iter().map(own));
    let items = numbers.len().max(1);
    BinaryProgram::new(items, chosen)
        .is_ok_and(|program| matches!(program.cheapest(&vec![0.0; items], &[], context), Ok(None)))
}
