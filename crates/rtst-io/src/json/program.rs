//! The format `rtst-program/1`: a two-stage program in 0-1 variables.

use std::io::{self, Write};

use rtst_binary::{Direction, Program, ProgramParts};
use rtst_core::{Context, Halt, Row};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::fields::{RowFields, SetFields};
use super::parse::{Content, Index, List, check_format};
use super::read::set_of_factors;
use super::write::{RowObject, write_items};
use super::{INSTANCE_SCHEMA, PROGRAM_FORMAT, write_json};
use crate::error::Fault;
use crate::view::Part;
use crate::{Document, Error};

/// The JSON Schema of `rtst-program/1`, with the parts that it shares with that of `rtst/1`.
pub fn program_schema() -> String {
    let own = include_str!("../../schemas/program.schema.json");
    let own = own
        .replace("instance.schema.json#/properties/", "#/$defs/")
        .replace("instance.schema.json#", "#");
    let [mut own, mut shared] =
        [&own, INSTANCE_SCHEMA].map(|text| text.parse::<Value>().unwrap_or_default());
    own["$defs"] = shared["$defs"].take();
    own["$defs"]["uncertainty"] = shared["properties"]["uncertainty"].take();
    format!("{own:#}\n")
}

/// Whether `content` is meant as a program, though it may be damaged.
pub(crate) fn is_program(content: &Content) -> bool {
    #[derive(Deserialize)]
    struct Heading {
        format: String,
    }
    let family = "rtst-program";
    let text = match content {
        Content::Text(text) => text,
        Content::Tree(tree) => {
            return tree["format"].as_str().is_some_and(|own| own.starts_with(family));
        }
    };
    // The search comes first, so that a large instance is not parsed twice.
    text.contains(family)
        && serde_json::from_str(text).map_or(true, |own: Heading| own.format.starts_with(family))
}

/// Reads the `content` of `file` as `rtst-program/1`.
pub(crate) fn read_program(
    file: &str,
    content: Content,
    context: &Context,
) -> Result<Document, Error> {
    let in_file = |fault: Fault| fault.in_file(file);
    let mut fields: Fields = content.parse(PROGRAM_FORMAT).map_err(in_file)?;
    check_format(&fields.format, PROGRAM_FORMAT).map_err(in_file)?;
    let names = fields.names.take().map(|names| names.0);
    program(fields, names.clone(), context).map(Document::from).map_err(|halt| match halt {
        Halt::Failed(rtst_core::Error::Invalid(invalid)) => {
            Error::Bad(Fault::of_variable(invalid, names.as_deref()).in_file(file))
        }
        halt => Error::Halted(halt),
    })
}

fn program(fields: Fields, names: Option<Vec<String>>, context: &Context) -> Result<Program, Halt> {
    let set = set_of_factors(fields.uncertainty, context)?;
    let mut parts = ProgramParts::new(fields.costs.0, fields.first_stage.indices(), set);
    parts.direction = match fields.sense {
        Sense::Minimize => Direction::Minimize,
        Sense::Maximize => Direction::Maximize,
    };
    parts.constant = fields.constant;
    parts.exposure =
        fields.exposure.map(|(variable, factor, weight)| (variable.0, factor.0, weight));
    parts.constraints = fields.constraints.map(Row::from);
    (parts.names, parts.factor_names) = (names, fields.factor_names.map(|names| names.0));
    Ok(Program::new(parts)?)
}

/// Writes a document's program, or else its instance, so that reading it back gives the same names and
/// numbers, bit for bit.
///
/// A user's own problem or set has no place in the formats, and is [`io::ErrorKind::Unsupported`].
pub fn write_instance(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    match &document.program {
        Some(program) => write_program(program, out),
        None => write_items(document, out),
    }
}

fn write_program(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    let parts = program.parts();
    let uncertainty = Part::of_set(&*parts.set).ok_or_else(|| {
        let cause = format!("the format {PROGRAM_FORMAT} has no place for this type of set");
        io::Error::new(io::ErrorKind::Unsupported, cause)
    })?;
    let file = File {
        format: PROGRAM_FORMAT,
        sense: match parts.direction {
            Direction::Minimize => "minimize",
            Direction::Maximize => "maximize",
        },
        names: parts.names.as_deref(),
        factor_names: parts.factor_names.as_deref(),
        first_stage: &parts.first_stage,
        costs: &parts.costs,
        constant: parts.constant,
        exposure: &parts.exposure,
        constraints: parts.constraints.iter().map(RowObject::of).collect(),
        uncertainty,
    };
    write_json(&file, out)
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "snake_case", variant_identifier, expecting = "`minimize` or `maximize`")]
enum Sense {
    #[default]
    Minimize,
    Maximize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a program: an object")]
struct Fields {
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    format: String,
    #[serde(default)]
    sense: Sense,
    names: Option<List<String>>,
    factor_names: Option<List<String>>,
    first_stage: List<Index>,
    costs: List<f64>,
    #[serde(default)]
    constant: f64,
    exposure: List<(Index, Index, f64)>,
    constraints: List<RowFields>,
    uncertainty: SetFields,
}

#[derive(Serialize)]
struct File<'a> {
    format: &'static str,
    sense: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    factor_names: Option<&'a [String]>,
    first_stage: &'a [usize],
    costs: &'a [f64],
    constant: f64,
    exposure: &'a [(usize, usize, f64)],
    constraints: Vec<RowObject<'a>>,
    uncertainty: Part<'a>,
}
