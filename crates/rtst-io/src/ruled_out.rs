//! The items that a first stage leaves no room for.

use petgraph::unionfind::UnionFind;
use rtst_binary::BinaryProgram;
use rtst_core::{Instance, Row, tolerance};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;

/// For each item, whether it is shown that no completion of `first_stage` buys it.
///
/// All such items are found for selection, representatives, trees and routes without cycles. Finding
/// all is NP-hard for other routes and for 0-1 programs, so there some may be missed.
pub fn ruled_out(instance: &Instance, first_stage: &[usize]) -> Vec<bool> {
    let mut is_bought = vec![false; instance.items()];
    first_stage
        .iter()
        .filter(|&&item| item < instance.items())
        .for_each(|&item| is_bought[item] = true);
    let bought: Vec<usize> = (0..instance.items()).filter(|&item| is_bought[item]).collect();
    let mut is_out = vec![false; instance.items()];
    instance.not_later().iter().for_each(|&item| is_out[item] = !is_bought[item]);
    if let Some(selection) = instance.problem_as::<Selection>() {
        is_out.iter_mut().for_each(|out| *out |= bought.len() >= selection.p());
    } else if let Some(representatives) = instance.problem_as::<Representatives>() {
        let is_taken = |group: &&Vec<usize>| group.iter().any(|&item| is_bought[item]);
        representatives
            .groups()
            .iter()
            .filter(is_taken)
            .flatten()
            .for_each(|&item| is_out[item] = true);
    } else if let Some(tree) = instance.problem_as::<SpanningTree>() {
        let mut parts = UnionFind::new(tree.nodes());
        for &edge in &bought {
            parts.union(tree.edges()[edge].0, tree.edges()[edge].1);
        }
        is_out.iter_mut().zip(tree.edges()).for_each(|(out, &(u, v))| *out |= parts.equiv(u, v));
    } else if let Some(path) = instance.problem_as::<ShortestPath>() {
        if !path.allows_cycles() || path.is_acyclic() {
            off_the_route(path, &bought, &mut is_out);
        }
    } else if let Some(program) = instance.problem_as::<BinaryProgram>() {
        propagate(program.constraints(), &is_bought, &mut is_out);
    }
    bought.iter().for_each(|&item| is_out[item] = false);
    is_out
}

/// A simple path leaves and enters each node once. It also has each bought arc either before or
/// after any other arc of its own.
fn off_the_route(path: &ShortestPath, bought: &[usize], is_out: &mut [bool]) {
    let (arcs, nodes) = (path.arcs(), path.nodes());
    let (mut leaving, mut entering) = (vec![None; nodes], vec![None; nodes]);
    for &arc in bought {
        (leaving[arcs[arc].0], entering[arcs[arc].1]) = (Some(arc), Some(arc));
    }
    let (mut forward, mut backward) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
    for (arc, &(tail, head)) in arcs.iter().enumerate() {
        let is_taken =
            [leaving[tail], entering[head]].iter().any(|by| by.is_some_and(|by| by != arc));
        is_out[arc] |= is_taken || tail == head || head == path.source() || tail == path.target();
        if !is_out[arc] {
            forward[tail].push(head);
            backward[head].push(tail);
        }
    }
    let (reached, reaching) = (reach(&forward, path.source()), reach(&backward, path.target()));
    is_out
        .iter_mut()
        .zip(arcs)
        .for_each(|(out, &(tail, head))| *out |= !reached[tail] || !reaching[head]);
    // The bought arcs form chains, and one search from either end of each is enough.
    for &first in bought.iter().filter(|&&arc| entering[arcs[arc].0].is_none()) {
        let chain = std::iter::successors(Some(first), |&arc| leaving[arcs[arc].1]);
        let (start, end) =
            (arcs[first].0, arcs[chain.take(bought.len()).last().unwrap_or(first)].1);
        let (after, before) = (reach(&forward, end), reach(&backward, start));
        for (out, &(tail, head)) in is_out.iter_mut().zip(arcs) {
            *out |= !(after[tail] || before[head]) || (tail, head) == (end, start);
        }
    }
}

/// The nodes that `start` leads to, where each node leads to its `neighbours`.
pub(crate) fn reach(neighbours: &[Vec<usize>], start: usize) -> Vec<bool> {
    let (mut is_reached, mut open) = (vec![false; neighbours.len()], vec![start]);
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            open.extend(&neighbours[node]);
        }
    }
    is_reached
}

/// How often the rows are gone through, at most. Each round is sound, so stopping early only misses.
const ROUNDS: usize = 20;

/// Fixes each item at the one value for which a row still has room.
fn propagate(rows: &[Row], is_bought: &[bool], is_out: &mut [bool]) {
    let rows: Vec<Row> = rows.iter().map(Row::merged).collect();
    let start = |(&bought, &out): (&bool, &bool)| (bought || out).then_some(bought);
    let mut values: Vec<Option<bool>> = is_bought.iter().zip(&*is_out).map(start).collect();
    for _ in 0..ROUNDS {
        let before = values.clone();
        for row in &rows {
            let (low, high) = row.range();
            let size: f64 = row.terms.iter().map(|term| term.1.abs()).sum();
            for (sign, bound) in [(1.0, high), (-1.0, -low)] {
                let least = row.terms.iter().map(|&(item, weight)| match values[item] {
                    Some(value) => sign * weight * f64::from(value),
                    None => (sign * weight).min(0.0),
                });
                let room = bound - least.sum::<f64>() + tolerance::FEASIBILITY * size;
                for &(item, weight) in row.terms.iter().filter(|term| term.1.abs() > room) {
                    values[item].get_or_insert(sign * weight < 0.0);
                }
            }
        }
        if values == before {
            break;
        }
    }
    is_out.iter_mut().zip(values).for_each(|(out, value)| *out = value == Some(false));
}
