//! MPS files: free, where blanks separate the fields, and fixed, where names may hold blanks.

use std::collections::HashMap;

use super::mps_fields::{OTHER_SECTIONS, SECTIONS, fixed_fields, free_fields, sense_in_comment};
use super::program::{Constraint, Program, unsupported};
use crate::error::{Fault, quoted, some_of};
use crate::limits::{MAX_ITEMS, beyond};
use crate::lines::{lines, number};

pub(crate) fn read_mps<'a>(
    text: &'a str,
    warnings: &mut Vec<String>,
) -> Result<Program<'a>, Fault> {
    let free = Parser::default().parse(text, free_fields);
    free.or_else(|fault| Parser::default().parse(text, fixed_fields).or(Err(fault)))?
        .finish(warnings)
}

/// A row, whose parts come in different sections.
struct Parts<'a> {
    name: &'a str,
    /// `N`, `L`, `G` or `E`.
    kind: u8,
    line: usize,
    terms: Vec<(usize, f64)>,
    rhs: f64,
    range: Option<f64>,
}

#[derive(Default)]
struct Parser<'a> {
    program: Program<'a>,
    rows: Vec<Parts<'a>>,
    row_numbers: HashMap<&'a str, usize>,
    objective: Option<&'a str>,
    in_integers: bool,
    /// The variables that only the bounds have.
    unused: Vec<&'a str>,
    /// The name of the current section's vector. A file may hold only one of each kind.
    vector: Option<&'a str>,
    line: usize,
}

impl<'a> Parser<'a> {
    fn parse(
        mut self,
        text: &'a str,
        split: fn(&'a str) -> Option<Vec<&'a str>>,
    ) -> Result<Self, Fault> {
        let mut section = "";
        for (line, content) in lines(text) {
            self.line = line;
            let words: Vec<&str> = content.split_whitespace().take(3).collect();
            if words[0].starts_with(['*', '$']) && !self.is_data(section, content, &words) {
                if let Some(sense) =
                    sense_in_comment(content).filter(|_| section.is_empty() || section == "NAME")
                {
                    self.set_sense(sense);
                }
                continue;
            }
            let is_first = |name: &&str| name.eq_ignore_ascii_case(words[0]);
            // In free files, data may start in the first column too.
            let is_heading = !content.starts_with(char::is_whitespace)
                && (words.len() < 3 || section.is_empty());
            if let Some(next) = SECTIONS.into_iter().find(is_first).filter(|_| is_heading) {
                (section, self.vector) = (next, None);
                match section {
                    "ENDATA" => return Ok(self),
                    "OBJSENSE" | "OBJNAME" if words.len() > 1 => self.data(section, &words[1..])?,
                    _ => {}
                }
            } else if is_heading && OTHER_SECTIONS.iter().any(is_first) {
                return Err(unsupported(line, &format!("the section {}", words[0])));
            } else if !(is_heading && ["LAZYCONS", "USERCUTS"].iter().any(is_first)) {
                let mut fields =
                    split(content).ok_or_else(|| self.fault("the fields are askew"))?;
                let is_known =
                    |name| self.row_numbers.contains_key(name) || self.program.has_variable(name);
                let comment = fields
                    .iter()
                    .skip(2)
                    .position(|&field| field.starts_with('$') && !is_known(field));
                fields.truncate(comment.map_or(fields.len(), |at| at + 2));
                self.data(section, &fields)?;
            }
        }
        Err(self.fault("the file ends without ENDATA, so it may be cut short"))
    }

    /// Whether a line whose first word starts like a comment is none: a name may start so too.
    fn is_data(&self, section: &str, content: &str, words: &[&str]) -> bool {
        let has_entry = matches!(words, [name, row, value] if name.len() > 1 && self.row_numbers.contains_key(row) && self.number(value).is_ok());
        let is_vector =
            words[0].starts_with('$') && words[0].len() > 1 && ["RHS", "RANGES"].contains(&section);
        !content.starts_with('*') && (is_vector || (section == "COLUMNS" && has_entry))
    }

    /// Heeds `word` if it is a sense, and says whether it is.
    fn set_sense(&mut self, word: &str) -> bool {
        match word.get(..3).map(str::to_ascii_uppercase).as_deref() {
            Some("MAX") => self.program.maximized_on = Some(self.line),
            Some("MIN") => self.program.maximized_on = None,
            _ => return false,
        }
        true
    }

    fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::on_line(self.line, cause)
    }

    fn data(&mut self, section: &str, fields: &[&'a str]) -> Result<(), Fault> {
        let is = |word: &str, key| word.trim_matches(['\'', '"']).eq_ignore_ascii_case(key);
        match (section, fields) {
            ("OBJSENSE", [sense]) if self.set_sense(sense) => {}
            ("OBJNAME", [name]) => self.objective = Some(name),
            ("ROWS", [kind, name]) => self.add_row(kind, name)?,
            ("COLUMNS", [_, marker, end]) if is(marker, "MARKER") && is(end, "INTORG") => {
                self.in_integers = true
            }
            ("COLUMNS", [_, marker, end]) if is(marker, "MARKER") && is(end, "INTEND") => {
                self.in_integers = false
            }
            ("COLUMNS", [name, entries @ ..]) if matches!(entries.len(), 2 | 4) => {
                let item = self.program.variable(name, self.line)?;
                self.program.variables[item].is_integer |= self.in_integers;
                self.program.count_terms(entries.len() / 2, self.line)?;
                self.each(entries, |row, value| row.terms.push((item, value)))?;
            }
            ("RHS" | "RANGES", _) if (2..=5).contains(&fields.len()) => {
                let (vector, entries) = fields.split_at(fields.len() % 2);
                self.check_vector(section, vector)?;
                self.each(entries, |row, value| match section {
                    "RHS" => row.rhs = value,
                    _ => row.range = Some(value),
                })?;
            }
            ("BOUNDS", [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => {
                self.bound(kind, rest)?
            }
            _ => {
                let part = if section.is_empty() { "an MPS file's start" } else { section };
                return Err(
                    self.fault(format!("{} does not fit {part}", quoted(&fields.join(" "))))
                );
            }
        }
        Ok(())
    }

    fn add_row(&mut self, kind: &str, name: &'a str) -> Result<(), Fault> {
        let &[kind @ (b'N' | b'L' | b'G' | b'E')] = kind.to_ascii_uppercase().as_bytes() else {
            return Err(self.fault(format!("a row is N, L, G or E, not {}", quoted(kind))));
        };
        if self.rows.len() == MAX_ITEMS {
            return Err(self.fault(beyond(MAX_ITEMS, "rows")));
        }
        if self.row_numbers.insert(name, self.rows.len()).is_some() {
            return Err(self.fault(format!("there is a row {} already", quoted(name))));
        }
        self.objective = self.objective.or((kind == b'N').then_some(name));
        self.rows.push(Parts {
            name,
            kind,
            line: self.line,
            terms: Vec::new(),
            rhs: 0.0,
            range: None,
        });
        Ok(())
    }

    /// Calls `apply` for each pair of a row's name and a value.
    fn each(&mut self, entries: &[&str], apply: impl Fn(&mut Parts, f64)) -> Result<(), Fault> {
        for &[name, value] in entries.as_chunks().0 {
            let unknown = || self.fault(format!("there is no row {}", quoted(name)));
            let row = *self.row_numbers.get(name).ok_or_else(unknown)?;
            let value = self.number(value)?;
            apply(&mut self.rows[row], value);
        }
        Ok(())
    }

    /// A number, whose exponent may be Fortran's `D`.
    fn number(&self, text: &str) -> Result<f64, Fault> {
        let read = |text: &str| number(self.line, "value", text);
        read(text).or_else(|fault| read(&text.replace(['D', 'd'], "e")).or(Err(fault)))
    }

    fn check_vector(&mut self, section: &str, name: &[&'a str]) -> Result<(), Fault> {
        match name.first().filter(|&&name| *self.vector.get_or_insert(name) != name) {
            Some(name) => Err(self.fault(format!("{} is a second {section} vector", quoted(name)))),
            None => Ok(()),
        }
    }

    /// Reads `[VECTOR] VARIABLE [VALUE]`.
    fn bound(&mut self, kind: &str, fields: &[&'a str]) -> Result<(), Fault> {
        let kind = kind.to_ascii_uppercase();
        let needs_value = !matches!(kind.as_str(), "BV" | "FR" | "MI" | "PL");
        let at = match fields {
            [_, _, _] => 1,
            [first, last] if !needs_value => {
                usize::from(self.program.has_variable(last) || !self.program.has_variable(first))
            }
            _ => 0,
        };
        self.check_vector("BOUNDS", &fields[..at])?;
        if !self.program.has_variable(fields[at]) {
            // OR-Tools declares even a variable that it gives no column.
            if !needs_value {
                self.unused.push(fields[at]);
                return Ok(());
            }
            return Err(self.fault(format!("there is no variable {}", quoted(fields[at]))));
        }
        let value = if needs_value { self.number(fields.get(at + 1).unwrap_or(&""))? } else { 0.0 };
        let item = self.program.variable(fields[at], self.line)?;
        let variable = &mut self.program.variables[item];
        (variable.lower, variable.upper) = match kind.as_str() {
            "UP" | "UI" => (variable.lower, value),
            "LO" | "LI" => (value, variable.upper),
            "FX" => (value, value),
            "BV" => (0.0, 1.0),
            "FR" => (f64::NEG_INFINITY, f64::INFINITY),
            "MI" => (f64::NEG_INFINITY, variable.upper),
            "PL" => (variable.lower, f64::INFINITY),
            _ => {
                let what = format!("the bound {} of {}", quoted(&kind), quoted(fields[at]));
                return Err(unsupported(self.line, &what));
            }
        };
        variable.is_integer |= matches!(kind.as_str(), "BV" | "UI" | "LI");
        variable.is_bounded = true;
        Ok(())
    }

    fn finish(mut self, warnings: &mut Vec<String>) -> Result<Program<'a>, Fault> {
        for variable in &mut self.program.variables {
            if variable.is_integer && !variable.is_bounded {
                variable.upper = 1.0;
            }
        }
        let objective = self.objective.and_then(|name| self.row_numbers.get(name));
        let objective = *objective.ok_or_else(|| Fault::whole("there is no objective row"))?;
        if !self.unused.is_empty() {
            warnings.push(format!(
                "variables that are in no column are left out: {}",
                some_of(self.unused)
            ));
        }
        let is_ignored = |&(at, row): &(usize, &Parts)| {
            row.kind == b'N' && at != objective && !row.terms.is_empty()
        };
        let ignored =
            some_of(self.rows.iter().enumerate().filter(is_ignored).map(|(_, row)| row.name));
        if !ignored.is_empty() {
            let own = quoted(self.rows[objective].name);
            warnings
                .push(format!("{own} is the objective, and other N rows are left out: {ignored}"));
        }
        for (at, Parts { name, kind, line, terms, rhs, range }) in self.rows.into_iter().enumerate()
        {
            let width = range.map_or(f64::INFINITY, f64::abs);
            let (lower, upper) = match (kind, range.unwrap_or(0.0)) {
                _ if at == objective => {
                    terms
                        .iter()
                        .for_each(|&(item, cost)| self.program.variables[item].cost += cost);
                    self.program.constant = -rhs;
                    continue;
                }
                (b'N', _) => continue,
                (b'L', _) => (range.map_or(f64::NEG_INFINITY, |_| rhs - width), rhs),
                (b'G', _) => (rhs, range.map_or(f64::INFINITY, |_| rhs + width)),
                (_, range) => (rhs + range.min(0.0), rhs + range.max(0.0)),
            };
            self.program.constrain(Constraint { name, line, terms, lower, upper })?;
        }
        Ok(self.program)
    }
}
