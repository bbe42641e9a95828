//! Parsing JSON in one pass, within the limits. Only a failure is read again, to say where it is.

use std::fmt;
use std::marker::PhantomData;

use rtst_core::Invalid;
use serde::de::{self, DeserializeOwned, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_path_to_error::{Path, Segment};

use super::{INSTANCE_FORMAT, PROGRAM_FORMAT, RESULT_FORMAT};
use crate::error::{Fault, quoted};
use crate::limits::{MAX_ITEMS, MAX_VALUES, beyond};

/// JSON as a file has it, or as its values in memory.
pub(crate) enum Content<'a> {
    Text(String),
    Tree(&'a Value),
}

impl Content<'_> {
    /// Takes the fields out of it, which should be those of `format`.
    pub(super) fn parse<T: DeserializeOwned>(self, format: &str) -> Result<T, Fault> {
        match self {
            Self::Text(text) => parse(&text, format),
            Self::Tree(tree) => T::deserialize(tree)
                .map_err(|error| explain::<T>(&tree.to_string(), format, &error)),
        }
    }
}

/// Parses `text`, which should be in the format called `format`.
pub(super) fn parse<T: DeserializeOwned>(text: &str, format: &str) -> Result<T, Fault> {
    if text.len() > 2 * MAX_VALUES && text.bytes().filter(|&b| b == b',').count() >= MAX_VALUES {
        return Err(Fault::whole(beyond(MAX_VALUES, "values")));
    }
    serde_json::from_str(text).map_err(|error| explain::<T>(text, format, &error))
}

/// Accepts a `format` field that says `wanted`.
pub(super) fn check_format(given: &str, wanted: &str) -> Result<(), Fault> {
    let cause = match given {
        _ if given == wanted => return Ok(()),
        INSTANCE_FORMAT => "this is an instance, where a result is needed".into(),
        PROGRAM_FORMAT => "this is a program, where a result is needed".into(),
        RESULT_FORMAT => "this is a result, where an instance is needed".into(),
        _ => format!("{} is unknown: this version reads \"{wanted}\"", quoted(given)),
    };
    Err(Fault::at("format", cause))
}

/// What helps to explain a failure, if the file is JSON at all.
#[derive(Default, Deserialize)]
struct Heading {
    format: Option<String>,
    names: Option<List<String>>,
}

fn explain<T: DeserializeOwned>(text: &str, format: &str, error: &serde_json::Error) -> Fault {
    // Values in memory have no lines.
    let position =
        (error.line() > 0).then(|| format!("line {}, column {}", error.line(), error.column()));
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let cause = match message.replace("expected f64", "expected a number") {
        _ if error.is_eof() => "the file ends too early".into(),
        cause if cause.len() > 400 => quoted(&cause),
        cause => cause.replace("a tuple of size 2", "a pair").replace("invalid type:", "found"),
    };
    let retraced = serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text));
    let path = retraced.map(|_: T| ()).err().map(|error| error.path().clone());
    let heading: Heading = serde_json::from_str(text).unwrap_or_default();
    if let Some(Err(fault)) = heading.format.map(|given| check_format(&given, format)) {
        return fault;
    }
    let is_known = |path: &Path| path.iter().any(|step| !matches!(step, Segment::Unknown));
    let Some(path) = path.filter(is_known) else {
        return Fault::at(position.unwrap_or_default(), cause);
    };
    let field = path.to_string();
    let place = position.map_or(String::new(), |at| at + ", ") + field.trim_end_matches(".?");
    let mut invalid = Invalid::new(place, cause);
    invalid.item = item_at(&path);
    Fault::of(invalid, heading.names.as_ref().map(|names| &names.0[..]))
}

/// The item that the value at `path` belongs to.
fn item_at(path: &Path) -> Option<usize> {
    let steps: Vec<&Segment> = path.iter().collect();
    let last_field = steps.iter().rposition(|step| matches!(step, Segment::Map { .. }))?;
    let depth = match steps[last_field].to_string().as_str() {
        "first_stage_costs" | "nominal" | "deviation" | "radii" | "matrix" | "arcs" | "edges" => 1,
        "scenarios" => 2,
        _ => return None,
    };
    match steps.get(last_field + depth)? {
        Segment::Seq { index } => Some(*index),
        _ => None,
    }
}

/// A list that is refused as soon as it has more than `LIMIT` entries.
pub(super) struct List<T, const LIMIT: usize = MAX_ITEMS>(pub(super) Vec<T>);

impl<T, const LIMIT: usize> List<T, LIMIT> {
    pub(super) fn map<U>(self, each: impl FnMut(T) -> U) -> Vec<U> {
        self.0.into_iter().map(each).collect()
    }
}

impl<T, const LIMIT: usize> Default for List<T, LIMIT> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl List<Index> {
    pub(super) fn indices(self) -> Vec<usize> {
        self.map(|index| index.0)
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for List<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ListVisitor(PhantomData))
    }
}

struct ListVisitor<T, const LIMIT: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Visitor<'de> for ListVisitor<T, LIMIT> {
    type Value = List<T, LIMIT>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let Some(first) = entries.next_element()? else { return Ok(List::default()) };
        // Rows on one item are common, and should not take the room of four.
        let mut list = vec![first];
        while let Some(entry) = entries.next_element()? {
            if list.len() == LIMIT {
                return Err(de::Error::custom(beyond(LIMIT, "entries")));
            }
            list.push(entry);
        }
        Ok(List(list))
    }
}

/// A count, or the number of an item or node. It may be written `2.0`.
pub(super) struct Index(pub(super) usize);

impl<'de> Deserialize<'de> for Index {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_u64(IndexVisitor)
    }
}

struct IndexVisitor;

impl Visitor<'_> for IndexVisitor {
    type Value = Index;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number from 0")
    }

    #[inline]
    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Index, E> {
        let too_large = |_| E::invalid_value(Unexpected::Unsigned(number), &self);
        usize::try_from(number).map(Index).map_err(too_large)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Index, E> {
        if number.fract() == 0.0 && (0.0..1e15).contains(&number) {
            return self.visit_u64(number as u64);
        }
        Err(E::invalid_value(Unexpected::Float(number), &self))
    }
}
