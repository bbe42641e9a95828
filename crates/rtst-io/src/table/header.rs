//! Which column of a table of items holds what.

use super::Grid;
use super::grid::Row;
use crate::error::{Fault, quoted, some_of};
use crate::names::folded;
use crate::{Goal, Recipe};

/// The columns that a table may have, by the names that it needs no `--column` for.
const ROLES: [&str; 7] = ["name", "now", "nominal", "deviation", "worst", "from", "to"];

/// What other programs call the two ends of an arc.
const OTHER_ENDS: [&str; 8] = ["source", "tail", "origin", "start", "src", "u", "node1", "node 1"];

/// The heading that each role is looked for under, and the flag that chose it, if one did.
pub(super) struct Headings(Vec<(String, Option<&'static str>)>);

/// The position of each column that is read.
#[derive(Default)]
pub(super) struct Columns {
    pub(super) header: Option<usize>,
    pub(super) name: Option<usize>,
    pub(super) now: Option<usize>,
    pub(super) nominal: Option<usize>,
    pub(super) deviation: Option<usize>,
    pub(super) worst: Option<usize>,
    pub(super) ends: Option<[usize; 2]>,
    pub(super) group: Option<usize>,
}

/// A heading without a unit in brackets after it, as in `Now (EUR)`.
pub(super) fn without_unit(heading: &str) -> &str {
    let unit = heading.rfind(['(', '[', '（']).filter(|_| heading.ends_with([')', ']', '）']));
    heading[..unit.unwrap_or(heading.len())].trim_end()
}

impl Headings {
    pub(super) fn of(recipe: &Recipe) -> Result<Self, Fault> {
        let mut headings: Vec<_> = ROLES.iter().map(|&role| (role.into(), None)).collect();
        for (role, heading) in &recipe.columns {
            let unknown = || format!("{} is none of {}", quoted(role), ROLES.join(", "));
            let at = ROLES.iter().position(|known| *known == folded(role));
            headings[at.ok_or_else(|| Fault::at("--column", unknown()))?] =
                (folded(heading), Some("--column"));
        }
        if let Some(Goal::OnePer(heading)) = &recipe.goal {
            headings.push((folded(heading), Some("--one-per")));
        }
        Ok(Self(headings))
    }

    pub(super) fn has(&self, cell: &str) -> bool {
        let spellings = [folded(cell), folded(without_unit(cell))];
        !cell.is_empty() && self.0.iter().any(|(heading, _)| spellings.contains(heading))
    }

    pub(super) fn locate(&self, grid: &Grid) -> Result<Columns, Fault> {
        let (at, headings) = grid.likeliest_header(&|cell| self.has(cell));
        if headings == 0 {
            return headerless(grid);
        }
        let header = grid.row(at);
        let mut found = [None; ROLES.len() + 1];
        for (slot, (heading, flag)) in found.iter_mut().zip(&self.0) {
            *slot = position(header, heading)?;
            if let (None, Some(flag)) = (*slot, flag) {
                let (wanted, given) = (quoted(heading), some_of(header.entries()));
                return Err(Fault::at(*flag, format!("there is no column {wanted}, only {given}")));
            }
        }
        let [name, now, nominal, deviation, worst, from, to, group] = found;
        let ends = from.zip(to).map(<[usize; 2]>::from);
        Ok(Columns { header: Some(at), name, now, nominal, deviation, worst, ends, group })
    }
}

fn position(header: Row, heading: &str) -> Result<Option<usize>, Fault> {
    for spelling in [str::trim, without_unit] {
        let mut fitting =
            (0..header.len()).filter(|&at| folded(spelling(header.text(at))) == heading);
        match (fitting.next(), fitting.next()) {
            (None, _) => {}
            (only, None) => return Ok(only),
            (Some(first), Some(second)) => {
                let cause = format!(
                    "it is ambiguous whether {} is column {} or {}: rename one, or pick it by \
                     its whole heading with --column",
                    quoted(heading),
                    first + 1,
                    second + 1
                );
                return Err(Fault::at(header.place(), cause));
            }
        }
    }
    Ok(None)
}

/// Two columns are `from` and `to`, unless their first row looks like an unknown header.
fn headerless(grid: &Grid) -> Result<Columns, Fault> {
    let rows = || (0..grid.len()).map(|at| grid.row(at));
    let is_numeric = |row: Row| row.text(1).contains(|c: char| c.is_ascii_digit());
    let first = grid.row(0);
    let looks_like_header = OTHER_ENDS.contains(&&*folded(first.text(0)))
        || (grid.len() > 1 && !is_numeric(first) && rows().skip(1).all(is_numeric));
    if first.width() == 2 && !looks_like_header {
        return match rows().find(|row| row.width() > 2) {
            Some(row) => {
                Err(Fault::at(row.place(), "with no header, a row has just `from` and `to`"))
            }
            None => Ok(Columns { ends: Some([0, 1]), ..Columns::default() }),
        };
    }
    let widest = rows().take(10).reduce(|a, b| if b.width() > a.width() { b } else { a });
    let row = widest.unwrap_or(first);
    let cause = format!(
        "no header has any of the columns {}. This row has {}: rename them, or say which is which, \
         as in --column now=Quote",
        ROLES.join(", "),
        some_of(row.entries())
    );
    Err(Fault::at(row.place(), cause))
}
