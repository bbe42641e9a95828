//! Which column of a table of items holds what.

use super::number::is_words;
use super::unit::without_unit;
use crate::error::{Fault, quoted, some_of};
use crate::grid::{Grid, Row};
use crate::names::{folded, words};
use crate::recipe::{Goal, Recipe};

/// The columns that a table may have, by the names that it needs no `--column` for.
const ROLES: [&str; 7] = ["name", "now", "nominal", "deviation", "worst", "from", "to"];

/// What other programs call the two ends of an arc.
const OTHER_ENDS: [&str; 8] = ["source", "tail", "origin", "start", "src", "u", "node1", "node 1"];

/// Words in the heading of a column that says how much is bought.
const QUANTITIES: &str = "quantity quantities qty volume volumes vol loads shipments trips units \
                          demand tons tonnes pallets containers teu pieces pcs mwh kwh gwh mmbtu \
                          therms barrels gallons litres liters menge anzahl cantidad quantité";

/// A heading that is looked for, and the flag that asks for it, if one does.
type Wanted = (String, Option<&'static str>);

/// The headings that a recipe needs.
pub(super) struct Headings {
    roles: Vec<Wanted>,
    /// Those of `--one-per`, `--at-most-one-per`, `--market` and `--quantity`.
    flagged: [Option<Wanted>; 4],
    name: Vec<Wanted>,
}

/// The position of each column that is read.
#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    pub(super) header: Option<usize>,
    /// The columns that together give the name.
    pub(super) name: Vec<usize>,
    pub(super) now: Option<usize>,
    pub(super) nominal: Option<usize>,
    pub(super) deviation: Option<usize>,
    pub(super) worst: Option<usize>,
    pub(super) ends: Option<[usize; 2]>,
    pub(super) group: Option<usize>,
    pub(super) rival: Option<usize>,
    pub(super) market: Option<usize>,
    pub(super) quantity: Option<usize>,
}

impl Columns {
    /// Those that say what a row is about.
    pub(super) fn labels(&self) -> Vec<usize> {
        let others = [self.group, self.rival, self.market].into_iter().flatten();
        self.name.iter().copied().chain(self.ends.into_iter().flatten()).chain(others).collect()
    }

    pub(super) fn prices(&self) -> Vec<usize> {
        [self.now, self.nominal, self.deviation, self.worst].into_iter().flatten().collect()
    }
}

/// Whether `heading` reads like that of a column of quantities, and not of a price for each.
pub(crate) fn is_quantity_heading(heading: &str) -> bool {
    let own = words(without_unit(heading));
    let has = |list: &str| own.split(' ').any(|word| list.split(' ').any(|known| known == word));
    has(QUANTITIES)
        && !has("price rate cost spot eur usd gbp")
        && !heading.contains(['$', '€', '£'])
}

impl Headings {
    pub(super) fn of(recipe: &Recipe) -> Result<Self, Fault> {
        let mut roles: Vec<_> = ROLES.iter().map(|&role| (role.into(), None)).collect();
        for (role, heading) in &recipe.columns {
            let unknown = || format!("{} is none of {}", quoted(role), ROLES.join(", "));
            let at = ROLES.iter().position(|known| *known == folded(role));
            roles[at.ok_or_else(|| Fault::at("--column", unknown()))?] =
                (folded(heading), Some("--column"));
        }
        let group = match &recipe.goal {
            Some(Goal::OnePer(heading)) => Some(heading),
            _ => None,
        };
        let flagged = [
            (group, "--one-per"),
            (recipe.at_most_one_per.as_ref(), "--at-most-one-per"),
            (recipe.market.as_ref(), "--market"),
            (recipe.quantity.as_ref(), "--quantity"),
        ];
        let flagged = flagged.map(|(heading, flag)| Some((folded(heading?), Some(flag))));
        let name = recipe.name.iter().map(|heading| (folded(heading), Some("--name"))).collect();
        Ok(Self { roles, flagged, name })
    }

    fn all(&self) -> impl Iterator<Item = &Wanted> {
        self.roles.iter().chain(self.flagged.iter().flatten()).chain(&self.name)
    }

    pub(super) fn has(&self, cell: &str) -> bool {
        let spellings = [folded(cell), folded(without_unit(cell))];
        !cell.is_empty() && self.all().any(|(heading, _)| spellings.contains(heading))
    }

    pub(super) fn locate(&self, grid: &Grid) -> Result<Columns, Fault> {
        let (at, headings) = grid.likeliest_header(&|cell| self.has(cell));
        if headings == 0 && self.all().all(|(_, flag)| flag.is_none()) {
            return headerless(grid);
        }
        let header = if headings == 0 { widest(grid) } else { grid.row(at) };
        let find = |(heading, flag): &Wanted| match flag {
            Some(flag) => required(header, heading, flag).map(Some),
            None => position(header, heading),
        };
        let role = |role: usize| find(&self.roles[role]);
        let flagged = |at: usize| self.flagged[at].as_ref().map_or(Ok(None), find);
        let mut columns = Columns {
            header: Some(header.at()),
            name: self
                .name
                .iter()
                .filter_map(|part| find(part).transpose())
                .collect::<Result<_, _>>()?,
            now: role(1)?,
            nominal: role(2)?,
            deviation: role(3)?,
            worst: role(4)?,
            ends: role(5)?.zip(role(6)?).map(<[usize; 2]>::from),
            group: flagged(0)?,
            rival: flagged(1)?,
            market: flagged(2)?,
            quantity: flagged(3)?,
        };
        if columns.name.is_empty() {
            // pandas and R write their rows' names first, with no heading.
            let is_index = columns.ends.is_none()
                && header.text(0).is_empty()
                && grid.rows(at + 1).take(10).all(|row| is_words(row.cell(0)));
            columns.name.extend(role(0)?.or(is_index.then_some(0)));
        }
        if let Some(pair) = columns.group.zip(columns.rival).filter(|_| columns.name.is_empty()) {
            // A row of an assignment is known by what it pairs.
            columns.name = vec![pair.0, pair.1];
        }
        Ok(columns)
    }
}

/// The column `heading`, which `flag` asks for.
pub(super) fn required(header: Row, heading: &str, flag: &str) -> Result<usize, Fault> {
    position(header, &folded(heading))?.ok_or_else(|| {
        let (wanted, given) = (quoted(heading), some_of(header.entries()));
        Fault::at(flag, format!("there is no column {wanted}, only {given}"))
    })
}

/// The first of the top rows that has the most cells.
fn widest(grid: &Grid) -> Row<'_> {
    let widest = grid.rows(0).take(10).reduce(|a, b| if b.width() > a.width() { b } else { a });
    widest.unwrap_or(grid.row(0))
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
    let rows = || grid.rows(0);
    let is_numeric = |row: Row| row.text(1).contains(|c: char| c.is_ascii_digit());
    let first = grid.row(0);
    let looks_like_header = first.is_header()
        || OTHER_ENDS.contains(&&*folded(first.text(0)))
        || (grid.len() > 1 && !is_numeric(first) && rows().skip(1).all(is_numeric));
    if first.width() == 2 && !looks_like_header {
        return match rows().find(|row| row.width() > 2) {
            Some(row) => {
                Err(Fault::at(row.place(), "with no header, a row has just `from` and `to`"))
            }
            None => Ok(Columns { ends: Some([0, 1]), ..Columns::default() }),
        };
    }
    let row = widest(grid);
    let cause = format!(
        "no header has any of the columns {}. This row has {}: rename them, or say which is which, \
         as in --column now=Quote",
        ROLES.join(", "),
        some_of(row.entries())
    );
    Err(Fault::at(row.place(), cause))
}
