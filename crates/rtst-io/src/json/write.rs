//! Writing an instance as `rtst/1`.

use std::io::{self, Write};

use ndarray::ArrayView1;
use rtst_core::Row;
use rtst_uncertainty::Factors;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{INSTANCE_FORMAT, write_json};
use crate::Document;
use crate::view::{Part, Value, symbol};

/// Writes the instance of a document that holds no program.
pub(super) fn write_items(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let instance = &document.instance;
    let foreign = |part| {
        let cause = format!("the format {INSTANCE_FORMAT} has no place for this type of {part}");
        io::Error::new(io::ErrorKind::Unsupported, cause)
    };
    let factors = instance.set_as::<Factors>();
    let file =
        InstanceFile {
            format: INSTANCE_FORMAT,
            problem: Part::problem(instance).ok_or_else(|| foreign("problem"))?,
            names: instance.names(),
            node_names: document.node_names.as_deref(),
            first_stage_costs: instance.first_stage_costs(),
            uncertainty: Part::set(instance).ok_or_else(|| foreign("set"))?,
            buy_now: instance.buy_now(),
            not_now: instance.not_now(),
            not_later: instance.not_later(),
            limits: Vec::from_iter(instance.limits().iter().map(|limit| RowObject {
                name: limit.name.as_deref(),
                ..RowObject::of(&limit.row)
            })),
            exposure: factors.map(|factors| factors.exposure().triples().collect()),
            factor_names: factors.and_then(Factors::names),
        };
    write_json(&file, out)
}

#[derive(Serialize)]
struct InstanceFile<'a> {
    format: &'static str,
    problem: Part<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    node_names: Option<&'a [String]>,
    first_stage_costs: &'a [f64],
    uncertainty: Part<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    buy_now: &'a [usize],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    not_now: &'a [usize],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    not_later: &'a [usize],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    limits: Vec<RowObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exposure: Option<Vec<(usize, usize, f64)>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    factor_names: Option<&'a [String]>,
}

#[derive(Serialize)]
pub(super) struct RowObject<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    terms: &'a [(usize, f64)],
    sense: &'static str,
    rhs: f64,
}

impl<'a> RowObject<'a> {
    pub(super) fn of(row: &'a Row) -> Self {
        Self { name: None, terms: &row.terms, sense: symbol(row.sense), rhs: row.rhs }
    }
}

#[derive(Serialize)]
struct GroupObject<'a> {
    items: &'a [usize],
    budget: f64,
}

struct TableRow<'a>(ArrayView1<'a, f64>);

impl Serialize for TableRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0)
    }
}

impl Serialize for Part<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("type", self.kind)?;
        self.fields.iter().try_for_each(|(name, value)| object.serialize_entry(name, value))?;
        object.end()
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Yes => true.serialize(serializer),
            Self::Count(count) => count.serialize(serializer),
            Self::Number(number) => number.serialize(serializer),
            Self::Numbers(numbers) => numbers.serialize(serializer),
            Self::Table(table) => serializer.collect_seq(table.outer_iter().map(TableRow)),
            Self::Links(links) => links.serialize(serializer),
            Self::Groups(groups) => groups.serialize(serializer),
            Self::BudgetGroups(groups) => serializer.collect_seq(
                groups
                    .iter()
                    .map(|group| GroupObject { items: &group.items, budget: group.budget }),
            ),
            Self::Rows(rows) => serializer.collect_seq(rows.iter().map(RowObject::of)),
        }
    }
}
