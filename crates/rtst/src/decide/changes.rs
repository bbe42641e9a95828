//! What differs between the input that a plan was made for and today's.

use std::collections::{HashMap, HashSet};

use rtst_io::{Document, Snapshot};

use super::wording::Wording;
use super::{sets, text};

/// A larger instance would double its result's size for the sake of a message.
const MOST_ITEMS: usize = 50_000;

/// How many examples of each kind of change are named.
const EXAMPLES: usize = 3;

pub(super) fn snapshot(document: &Document) -> Option<Snapshot> {
    let instance = Some(&document.instance).filter(|own| own.items() <= MOST_ITEMS)?;
    let mut snapshot = Snapshot::default();
    snapshot.names = instance.names().unwrap_or_default().to_vec();
    snapshot.now = instance.first_stage_costs().to_vec();
    if let Some(program) = &document.program {
        snapshot.now.clone_from(&program.parts().costs);
        snapshot.names.truncate(program.variables());
    }
    if instance.set().factors().is_some() {
        let numbered =
            || (0..sets::inner(instance).items()).map(|at| format!("factor {at}")).collect();
        snapshot.factor_names = sets::names(instance).map_or_else(numbered, <[_]>::to_vec);
    }
    snapshot.usual = sets::usual_point(instance);
    if let Some((budget, deviation)) = sets::budget(instance) {
        (snapshot.budget, snapshot.deviation) = (Some(budget), deviation.to_vec());
    }
    let limits = instance.limits().iter().enumerate();
    snapshot.limits = limits.map(|(at, limit)| Wording::limit(at, limit)).collect();
    snapshot.history_rows = document.history().map_or(0, |history| history.rows.len());
    Some(snapshot)
}

/// A line for each kind of change from `old` to `document`.
pub(super) fn differences(old: &Snapshot, document: &Document) -> Vec<String> {
    let Some(new) = &snapshot(document) else { return Vec::new() };
    let (wording, mut lines) = (Wording::of(document), Vec::new());
    let items = |of: &Snapshot| match of.names.is_empty() {
        true => Vec::from_iter((0..of.now.len()).map(|at| format!("{} {at}", wording.noun()))),
        false => of.names.clone(),
    };
    let coordinates = |of: &Snapshot| {
        if of.factor_names.is_empty() { items(of) } else { of.factor_names.clone() }
    };
    let (old_items, new_items) = (items(old), items(new));
    lines.extend(comings_and_goings(&old_items, &new_items, wording.noun()));
    if lines.is_empty() && old_items != new_items {
        lines.push(format!("the {}s are in another order", wording.noun()));
    }
    if old.history_rows != new.history_rows && old.history_rows.min(new.history_rows) > 0 {
        lines.push(format!(
            "the history had {} rows, and has {}",
            old.history_rows, new.history_rows
        ));
    }
    if let Some((was, is)) = old.budget.zip(new.budget).filter(|(was, is)| was != is) {
        lines.push(format!("the budget was {was}, and is {is}"));
    }
    let (was, is) = (coordinates(old), coordinates(new));
    let [now, usual] = wording.pick(["price now", "usual price"], ["cost", "usual value"]);
    lines.extend(moved(now, (&old_items, &old.now), (&new_items, &new.now)));
    lines.extend(moved(usual, (&was, &old.usual), (&is, &new.usual)));
    lines.extend(moved("deviation", (&was, &old.deviation), (&is, &new.deviation)));
    lines.extend(comings_and_goings(&old.limits, &new.limits, "limit"));
    lines
}

fn comings_and_goings(old: &[String], new: &[String], noun: &str) -> Vec<String> {
    let line = |(these, others, state): (&[String], &[String], &str)| {
        let others: HashSet<&String> = others.iter().collect();
        let only = Vec::from_iter(these.iter().filter(|name| !others.contains(name)).cloned());
        (!only.is_empty())
            .then(|| format!("{} {state}: {}", text::count(only.len(), noun), some_of(&only)))
    };
    [(old, new, "gone"), (new, old, "new")].into_iter().filter_map(line).collect()
}

/// The figures that differ under one name.
fn moved(what: &str, old: (&[String], &[f64]), new: (&[String], &[f64])) -> Option<String> {
    let old: HashMap<&String, &f64> = old.0.iter().zip(old.1).collect();
    let change = |(name, &is): (&String, &f64)| {
        let &&was = old.get(name).filter(|&&&was| was != is)?;
        let shown = text::amounts(&[was, is]);
        Some(match shown[0] == shown[1] {
            true => format!("{name} from {was} to {is}"),
            false => format!("{name} from {} to {}", shown[0], shown[1]),
        })
    };
    let changes = Vec::from_iter(new.0.iter().zip(new.1).filter_map(change));
    (!changes.is_empty()).then(|| format!("the {what} of {}", some_of(&changes)))
}

fn some_of(all: &[String]) -> String {
    match all.len().checked_sub(EXAMPLES) {
        Some(more @ 1..) => {
            format!("{}; and {} more", all[..EXAMPLES].join("; "), text::whole(more))
        }
        _ => all.join("; "),
    }
}
