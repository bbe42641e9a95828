//! What a sheet says about its cells besides their values, which `calamine` does not pass on in one
//! reading: hidden rows, merged ranges and formulas that have no result.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::Fault;

pub(super) type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// A row and a column, from 0.
pub(super) type Position = (u32, u32);

/// The marks of one sheet. Each list ascends.
#[derive(Default)]
pub(super) struct Marks {
    pub(super) hidden_rows: Vec<u32>,
    /// The first and last cell of each merged range.
    pub(super) merged: Vec<(Position, Position)>,
    /// The cells whose formula was never computed, and the start of that formula.
    pub(super) uncomputed: Vec<(Position, String)>,
}

pub(super) fn damaged(error: impl Display) -> Fault {
    Fault::whole(format!("this cannot be read as an xlsx workbook: {error}"))
}

impl Marks {
    pub(super) fn read(archive: &mut Archive, sheet: &str) -> Result<Self, Fault> {
        let book = part_named(archive, "workbook.xml")?;
        // A program that cannot compute stores 0 for each formula, and asks for a calculation.
        let (mut link, mut is_computed) = (None, false);
        walk(archive, &book, |event| match event {
            Event::Start(tag)
                if is(tag, "sheet") && value(tag, "name").as_deref() == Some(sheet) =>
            {
                link = value(tag, "id");
            }
            Event::Start(tag) if is(tag, "calcPr") => is_computed = !is_set(tag, "fullCalcOnLoad"),
            _ => {}
        })?;
        let mut targets = HashMap::new();
        walk(archive, &part_named(archive, "workbook.xml.rels")?, |event| {
            if let Event::Start(tag) = event {
                targets.insert(value(tag, "Id"), value(tag, "Target"));
            }
        })?;
        let target =
            targets.remove(&link).flatten().ok_or_else(|| damaged("a sheet is missing"))?;
        let mut scan = Scan { is_computed, ..Scan::default() };
        let part = part_named(archive, target.trim_start_matches(['.', '/']))?;
        walk(archive, &part, |event| scan.take(event))?;
        scan.marks.hidden_rows.sort_unstable();
        scan.marks.merged.sort_unstable();
        scan.marks.uncomputed.sort_unstable();
        Ok(scan.marks)
    }
}

/// The state of a reading of a sheet's XML.
#[derive(Default)]
struct Scan {
    marks: Marks,
    is_computed: bool,
    next: Position,
    formula: Option<String>,
    /// Whether the cell has a result to be trusted.
    has_result: bool,
    is_in_formula: bool,
}

impl Scan {
    fn take(&mut self, event: &Event) {
        match event {
            Event::Start(tag) if is(tag, "c") => {
                (self.formula, self.has_result) = (None, false);
                for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
                    match attribute.key.as_ref() {
                        "r" => self.next = position(&attribute.value).unwrap_or(self.next),
                        // A result that is text may well be empty.
                        "t" => self.has_result = self.is_computed && attribute.value == "str",
                        _ => {}
                    }
                }
            }
            Event::Start(tag) if is(tag, "f") => {
                (self.formula, self.is_in_formula) = (Some("=".into()), true);
            }
            Event::Text(text) => match &mut self.formula {
                Some(formula) if self.is_in_formula && formula.len() < 40 => {
                    formula.extend(text.xml10_content().chars().take(40));
                }
                Some(_) if !self.is_in_formula => {
                    let result = text.xml10_content();
                    let is_stand_in = !self.is_computed && result.trim().parse() == Ok(0.0);
                    self.has_result |= !result.trim().is_empty() && !is_stand_in;
                }
                _ => {}
            },
            Event::Start(tag) if is(tag, "row") => {
                let number = value(tag, "r").and_then(|number| number.parse::<u32>().ok());
                self.next = (number.map_or(self.next.0, |number| number.saturating_sub(1)), 0);
                if is_set(tag, "hidden") || value(tag, "ht").is_some_and(|h| h.parse() == Ok(0.0)) {
                    self.marks.hidden_rows.push(self.next.0);
                }
            }
            Event::Start(tag) if is(tag, "mergeCell") => {
                let range = value(tag, "ref").unwrap_or_default();
                let corners = range.split_once(':').and_then(|(a, b)| position(a).zip(position(b)));
                self.marks.merged.extend(corners);
            }
            Event::End(tag) => match tag.local_name().as_ref() {
                "f" => self.is_in_formula = false,
                "row" => self.next.0 = self.next.0.saturating_add(1),
                "c" => {
                    let formula = self.formula.take().filter(|_| !self.has_result);
                    self.marks.uncomputed.extend(formula.map(|formula| (self.next, formula)));
                    self.next.1 = self.next.1.saturating_add(1);
                }
                _ => {}
            },
            _ => {}
        }
    }
}

/// The part of the archive whose path ends in `name`.
fn part_named(archive: &Archive, name: &str) -> Result<String, Fault> {
    let ending = format!("/{}", name.to_lowercase());
    let paths = (0..archive.len()).filter_map(|at| archive.name_for_index(at)?.ok());
    let fits =
        |path: &String| format!("/{path}").to_lowercase().replace('\\', "/").ends_with(&ending);
    let found = paths.map(|path| path.to_string()).filter(fits).min_by_key(String::len);
    found.ok_or_else(|| damaged(format!("it has no {name}")))
}

fn walk(archive: &mut Archive, part: &str, mut take: impl FnMut(&Event)) -> Result<(), Fault> {
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name(part).map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => take(&event),
        }
        buffer.clear();
    }
}

fn is(tag: &BytesStart, name: &str) -> bool {
    tag.local_name().as_ref() == name
}

fn value(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|a| a.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(value(tag, name).as_deref(), Some("1" | "true"))
}

/// The position of the cell with a name like `B7`.
fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.bytes().take_while(u8::is_ascii_uppercase).count());
    let column = letters.bytes().take(4).fold(0, |sum, letter| 26 * sum + u32::from(letter - b'@'));
    digits.parse::<u32>().ok()?.checked_sub(1).zip(column.checked_sub(1))
}
