//! Writing a linear model for other solvers, as LP or as free MPS.

use std::io::{self, BufWriter, Write};

use rtst_binary::Direction;
use rtst_core::model::{Model, Var};
use rtst_core::{Row, Sense};

use crate::Document;
use crate::view::symbol;

/// The most characters of an item's name that go into a variable's.
const NAME_LENGTH: usize = 40;

/// A model with a name for each variable, which no solver can mistake for anything else.
#[derive(Clone, Debug)]
pub struct NamedModel<'a> {
    model: &'a Model,
    names: Vec<String>,
    direction: Direction,
}

impl<'a> NamedModel<'a> {
    /// Calls the variables `v0`, `v1` and so on. A model with cones fits neither format.
    pub fn new(model: &'a Model) -> Option<Self> {
        let names = (0..model.columns().len()).map(|at| format!("v{at}")).collect();
        model.cones().is_empty().then_some(Self { model, names, direction: Direction::Minimize })
    }

    /// Writes the objective in this `direction`. For a maximization, it is the negative of the model's.
    #[must_use]
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Calls `vars`, one for each item, `PREFIX_NUMBER_NAME`, in letters, digits and `_` alone.
    #[must_use]
    pub fn with_items(mut self, prefix: &str, vars: &[Var], document: &Document) -> Self {
        let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
        for (item, var) in vars.iter().enumerate() {
            let name = document.instance.names().and_then(|names| names.get(item));
            let tail = name.into_iter().flat_map(|name| "_".chars().chain(name.chars()));
            let head = format!("{prefix}_{item}");
            self.names[var.index()] =
                head.chars().chain(tail.take(NAME_LENGTH)).map(plain).collect();
        }
        self
    }

    /// The constraints as rows with one side each, and each variable once.
    fn rows(&self) -> impl Iterator<Item = Row> {
        self.model.constraints().iter().flat_map(|constraint| {
            let (lower, upper) = (constraint.lower, constraint.upper);
            let sides = if lower == upper {
                vec![(Sense::Equal, lower)]
            } else {
                vec![(Sense::AtLeast, lower), (Sense::AtMost, upper)]
            };
            sides.into_iter().filter(|side| side.1.is_finite()).map(|(sense, rhs)| {
                let terms = constraint.terms.iter().map(|&(var, a)| (var.index(), a));
                Row::new(terms, sense, rhs).merged()
            })
        })
    }

    fn write_sum(&self, terms: &[(usize, f64)], out: &mut impl Write) -> io::Result<()> {
        // Some readers refuse an empty sum, and some a long line.
        let zero = self.names.first().map(|_| (0, 0.0)).filter(|_| terms.is_empty());
        for (at, &(var, coefficient)) in terms.iter().chain(&zero).enumerate() {
            let (sign, size) = (if coefficient < 0.0 { '-' } else { '+' }, coefficient.abs());
            let gap = if at > 0 && at % 3 == 0 { "\n   " } else { " " };
            write!(out, "{gap}{sign} {size:?} {}", self.names[var])?;
        }
        Ok(())
    }
}

/// Writes `model` in the LP format of CPLEX.
pub fn write_lp(model: &NamedModel, out: &mut dyn Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let columns = || model.model.columns().iter().zip(&model.names);
    let is_maximized = model.direction == Direction::Maximize;
    write!(out, "{}\n cost:", if is_maximized { "Maximize" } else { "Minimize" })?;
    let costs: Vec<_> =
        columns().map(|(column, _)| model.direction.signed(column.cost)).enumerate().collect();
    model.write_sum(&costs, out)?;
    writeln!(out, "\nSubject To")?;
    for (at, row) in model.rows().enumerate() {
        write!(out, " r{at}:")?;
        model.write_sum(&row.terms, out)?;
        writeln!(out, " {} {:?}", symbol(row.sense), row.rhs)?;
    }
    writeln!(out, "Bounds")?;
    for (column, name) in columns() {
        match (column.lower, column.upper) {
            (0.0, f64::INFINITY) => {}
            (f64::NEG_INFINITY, f64::INFINITY) => writeln!(out, " {name} free")?,
            (lower, f64::INFINITY) => writeln!(out, " {name} >= {lower:?}")?,
            (lower, upper) => writeln!(out, " {lower:?} <= {name} <= {upper:?}")?,
        }
    }
    writeln!(out, "Generals")?;
    for (_, name) in columns().filter(|(column, _)| column.integer) {
        writeln!(out, " {name}")?;
    }
    writeln!(out, "End")?;
    out.flush()
}

/// Writes `model` in free MPS.
pub fn write_mps(model: &NamedModel, out: &mut dyn Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let columns = || model.model.columns().iter().zip(&model.names);
    let (mut entries, mut sides) = (vec![Vec::new(); model.names.len()], Vec::new());
    let sense = if model.direction == Direction::Maximize { "OBJSENSE\n    MAX\n" } else { "" };
    writeln!(out, "NAME rtst FREE\n{sense}ROWS\n N cost")?;
    for (at, row) in model.rows().enumerate() {
        let kind = match row.sense {
            Sense::AtMost => 'L',
            Sense::AtLeast => 'G',
            Sense::Equal => 'E',
        };
        writeln!(out, " {kind} r{at}")?;
        row.terms.iter().for_each(|&(var, coefficient)| entries[var].push((at, coefficient)));
        sides.push(row.rhs);
    }
    writeln!(out, "COLUMNS")?;
    let marker = |opens| format!(" M 'MARKER' '{}'", if opens { "INTORG" } else { "INTEND" });
    let mut in_integers = false;
    for ((column, name), entries) in columns().zip(entries) {
        if column.integer != in_integers {
            in_integers = column.integer;
            writeln!(out, "{}", marker(in_integers))?;
        }
        writeln!(out, " {name} cost {:?}", model.direction.signed(column.cost))?;
        entries.iter().try_for_each(|(row, value)| writeln!(out, " {name} r{row} {value:?}"))?;
    }
    if in_integers {
        writeln!(out, "{}", marker(false))?;
    }
    writeln!(out, "RHS")?;
    for (at, rhs) in sides.iter().enumerate().filter(|&(_, &rhs)| rhs != 0.0) {
        writeln!(out, " rhs r{at} {rhs:?}")?;
    }
    writeln!(out, "BOUNDS")?;
    for (column, name) in columns() {
        match column.lower {
            0.0 => {}
            f64::NEG_INFINITY => writeln!(out, " MI bound {name}")?,
            lower => writeln!(out, " LO bound {name} {lower:?}")?,
        }
        match column.upper {
            f64::INFINITY if column.integer => writeln!(out, " PL bound {name}")?,
            f64::INFINITY => {}
            upper => writeln!(out, " UP bound {name} {upper:?}")?,
        }
    }
    writeln!(out, "ENDATA")?;
    out.flush()
}
