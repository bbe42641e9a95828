//! A route drawn like a metro line: a stop in each row, and detours in lanes beside it.

use std::collections::{BTreeMap, HashMap, HashSet};

use rtst_core::Completions;
use rtst_path::ShortestPath;

use super::sketch::{ROW, Role, Sketch};
use crate::decide::report::case::Case;
use crate::decide::text;

/// The most other ways to finish that are drawn.
const MOST_DETOURS: usize = 4;

/// With more stops than this, those at which nothing changes are skipped.
const FULL_DETAIL: usize = 50;
const MOST_STOPS: usize = 120;

const LANE: f64 = 26.0;

/// One or more arcs in a row, all of one role.
#[derive(Clone, Copy)]
struct Leg {
    to: usize,
    role: Role,
    arcs: usize,
}

/// The legs that leave each stop, the main route's first.
type Legs = BTreeMap<usize, Vec<Leg>>;

pub(super) fn sketch(case: &Case, path: &ShortestPath, shares: &[f64]) -> Sketch {
    let mut legs = Legs::from([(path.source(), Vec::new())]);
    for arc in chosen_arcs(case) {
        let (from, to) = path.arcs()[arc];
        legs.entry(to).or_default();
        legs.entry(from).or_default().push(Leg { to, role: case.role(arc), arcs: 1 });
    }
    let drawn: usize = legs.values().flatten().filter(|leg| leg.role == Role::Spare).count();
    let spare = (0..shares.len()).filter(|&arc| shares[arc] > 0.0 && case.role(arc) == Role::Spare);
    let mut sketch = Sketch::default();
    sketch.notes.push("The route runs from top to bottom.".into());
    if let left @ 1.. = spare.count().saturating_sub(drawn) {
        sketch.notes.push(format!("Rarer detours use {} more.", text::count(left, "link")));
    }
    if legs.len() > FULL_DETAIL {
        skip_plain_stops(&mut legs, [path.source(), path.target()]);
    }
    let mut stops = downhill_order(&legs, path.source());
    if stops.len() > MOST_STOPS {
        sketch.notes.push(format!("The first {MOST_STOPS} of {} stops are shown.", stops.len()));
        stops.truncate(MOST_STOPS);
    }
    lay_out(case, &legs, &stops, &mut sketch);
    sketch
}

/// The worst case's route, then the arcs of the weightiest other completions.
fn chosen_arcs(case: &Case) -> Vec<usize> {
    let mut others: Vec<(f64, &[usize])> = match &case.plan.recourse.completions {
        Completions::Mixture(parts) => parts.iter().map(|p| (p.weight, &p.items[..])).collect(),
        Completions::PerScenario(each) => each.iter().map(|items| (1.0, &items[..])).collect(),
        _ => Vec::new(),
    };
    others.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut arcs = [&case.worst.first_stage[..], &case.worst.second_stage].concat();
    let mut seen: HashSet<usize> = arcs.iter().copied().collect();
    let unseen = others.into_iter().map(|(_, items)| {
        items.iter().copied().filter(|&arc| seen.insert(arc)).collect::<Vec<_>>()
    });
    arcs.extend(unseen.filter(|new| !new.is_empty()).take(MOST_DETOURS).flatten());
    arcs
}

/// Joins the two legs at each stop where the route neither branches nor changes its role.
fn skip_plain_stops(legs: &mut Legs, ends: [usize; 2]) {
    let mut arriving: HashMap<usize, Vec<Role>> = HashMap::new();
    legs.values().flatten().for_each(|leg| arriving.entry(leg.to).or_default().push(leg.role));
    let plain =
        legs.iter().filter_map(|(&stop, own)| match (&arriving.get(&stop)?[..], &own[..]) {
            (&[role], &[leg]) if role == leg.role && !ends.contains(&stop) => Some((stop, leg)),
            _ => None,
        });
    let mut plain: HashMap<usize, Leg> = plain.collect();
    legs.retain(|stop, _| !plain.contains_key(stop));
    for leg in legs.values_mut().flatten() {
        while let Some(next) = plain.remove(&leg.to) {
            (leg.to, leg.arcs) = (next.to, leg.arcs + 1);
        }
    }
}

/// The stops in an order in which every leg that closes no cycle leads down.
fn downhill_order(legs: &Legs, source: usize) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    for &start in [source].iter().chain(legs.keys()) {
        let mut open = Vec::from_iter(seen.insert(start).then_some(start));
        let first = order.len();
        while let Some(&stop) = open.last() {
            match legs[&stop].iter().find(|leg| seen.insert(leg.to)) {
                Some(leg) => open.push(leg.to),
                None => order.extend(open.pop()),
            }
        }
        order[first..].reverse();
    }
    order
}

/// Gives each leg a lane that is free over its rows. The main route keeps the first.
fn lay_out(case: &Case, legs: &Legs, stops: &[usize], sketch: &mut Sketch) {
    let rows: HashMap<usize, usize> = stops.iter().copied().zip(0..).collect();
    // The row from which each lane is free, and each row's lane.
    let (mut free_from, mut lanes) = (vec![usize::MAX], vec![None; stops.len()]);
    let is_main = |leg: &Leg| leg.role != Role::Spare;
    for (row, stop) in stops.iter().enumerate() {
        let mut touching =
            legs[stop].iter().chain(legs.values().flatten().filter(|leg| leg.to == *stop));
        lanes[row] = touching.any(is_main).then_some(0);
    }
    let spot = |row: usize, lane: usize| (12.0 + lane as f64 * LANE, 12.0 + row as f64 * ROW);
    for (row, stop) in stops.iter().enumerate() {
        let own = *lanes[row].get_or_insert(0);
        for (at, leg) in legs[stop].iter().enumerate() {
            let Some(&end) = rows.get(&leg.to) else { continue };
            let lane = if is_main(leg) && at == 0 && end > row {
                0
            } else {
                claim(&mut free_from, own, row.min(end), row.max(end))
            };
            let ((x1, y1), (x2, y2)) = (spot(row, own), spot(end, *lanes[end].get_or_insert(lane)));
            let (x, bend) = (spot(row, lane).0, (ROW / 2.0).copysign(y2 - y1));
            let course = format!("M{x1} {y1}L{x} {}V{}L{x2} {y2}", y1 + bend, y2 - bend);
            sketch.links.push((leg.role, course));
        }
    }
    for (row, stop) in stops.iter().enumerate() {
        sketch.nodes.push(spot(row, lanes[row].unwrap_or(0)));
        let onward = match legs[stop].first().map(|leg| (leg.role, leg.arcs)) {
            Some((Role::Now, arcs)) => format!(", then {} bought now", text::count(arcs, "link")),
            Some((_, arcs @ 2..)) => format!(", then {arcs} links"),
            _ => String::new(),
        };
        sketch.label(spot(row, free_from.len()), case.node_label(*stop) + &onward);
    }
}

/// Takes a lane from row `first` to row `last`: the `wanted` one if it is free.
fn claim(free_from: &mut Vec<usize>, wanted: usize, first: usize, last: usize) -> usize {
    let free = [wanted].into_iter().chain(0..free_from.len()).find(|&at| free_from[at] <= first);
    let lane = free.unwrap_or(free_from.len());
    free_from.resize(free_from.len().max(lane + 1), 0);
    free_from[lane] = last;
    lane
}
