//! A model's variables as those of a two-stage program, with its objective as it stands.

use rtst_binary::Direction;
use rtst_core::Row;

use super::binary::BinaryModel;
use super::program::{INFINITE, Program, refuse_first};
use crate::error::{Fault, quoted, some_of};
use crate::names::Directory;

/// A 0-1 model whose variables are split into two stages. Nothing in it is uncertain yet.
pub(crate) struct Staged {
    pub(crate) direction: Direction,
    pub(crate) names: Vec<String>,
    pub(crate) is_first: Vec<bool>,
    pub(crate) costs: Vec<f64>,
    pub(crate) constant: f64,
    pub(crate) rows: Vec<Row>,
    /// How a message refers to each of the `rows`.
    pub(crate) row_names: Vec<String>,
}

/// The stages of `model`. The first has the variables that match a pattern in one of the `lists`.
pub(crate) fn into_stages(
    model: Program,
    lists: &[String],
    warnings: &mut Vec<String>,
) -> Result<Staged, Fault> {
    let direction = model.maximized_on.map_or(Direction::Minimize, |_| Direction::Maximize);
    let BinaryModel { variables, rows, row_names, constant, .. } =
        BinaryModel::new(model, warnings)?;
    let infinite = variables.iter().filter(|own| own.cost.abs() >= INFINITE);
    refuse_first(infinite.map(|own| (own.line, own.name, "has an infinite cost".into())))?;
    let names: Vec<String> = variables.iter().map(|own| own.name.into()).collect();
    let is_first = matching(&names, lists).map_err(|cause| Fault::at("--decide-now", cause))?;
    let costs = variables.iter().map(|own| own.cost + 0.0).collect();
    Ok(Staged { direction, names, is_first, costs, constant: constant + 0.0, rows, row_names })
}

/// Which of `names` match some pattern. One that matches none is an error.
fn matching(names: &[String], lists: &[String]) -> Result<Vec<bool>, String> {
    let (directory, mut is_matched) = (Directory::new(names), vec![false; names.len()]);
    for pattern in lists.iter().flat_map(|list| patterns(list)) {
        if !pattern.contains(['*', '?']) {
            let found =
                directory.find(pattern)?.ok_or_else(|| directory.unknown("variable", pattern))?;
            is_matched[found] = true;
            continue;
        }
        let wanted: Vec<char> = pattern.chars().collect();
        let found: Vec<usize> = (0..names.len()).filter(|&at| fits(&wanted, &names[at])).collect();
        if found.is_empty() {
            let known = some_of(names);
            return Err(format!("{} matches none of the variables {known}", quoted(pattern)));
        }
        found.into_iter().for_each(|at| is_matched[at] = true);
    }
    Ok(is_matched)
}

/// The parts of `list` between its commas. A comma within brackets, as in `x[1,*]`, belongs to its pattern.
fn patterns(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let is_separator = move |c: char| {
        depth = match c {
            '[' | '(' | '{' => depth + 1,
            ']' | ')' | '}' => depth.saturating_sub(1),
            _ => depth,
        };
        c == ',' && depth == 0
    };
    list.split(is_separator).map(str::trim).filter(|pattern| !pattern.is_empty())
}

/// Whether `name` matches `pattern`, in which `*` stands for any text and `?` for one character.
fn fits(pattern: &[char], name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // After a mismatch, the latest star takes one more character. Earlier stars never need to.
    let (mut at, mut used, mut star) = (0, 0, None);
    while used < name.len() {
        match (pattern.get(at), star) {
            (Some('*'), _) => (at, star) = (at + 1, Some((at + 1, used))),
            (Some(&c), _) if c == '?' || c == name[used] => (at, used) = (at + 1, used + 1),
            (_, Some((after, from))) => {
                (at, used, star) = (after, from + 1, Some((after, from + 1)))
            }
            (_, None) => return false,
        }
    }
    pattern[at..].iter().all(|&c| c == '*')
}
