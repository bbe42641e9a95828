//! An instance with what else its file said.

use std::sync::Arc;

use rtst_binary::Program;
use rtst_core::Instance;

use crate::pricing::Pricing;
use crate::table::ItemTable;

/// An instance as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The instance.
    pub instance: Instance,
    /// The two-stage program, if the input is one. The instance is then [its own](Program::instance).
    pub program: Option<Program>,
    /// The names of a graph's nodes, if the file gave any.
    pub node_names: Option<Vec<String>>,
    /// What was left out or assumed in reading. A user should see these.
    pub warnings: Vec<String>,
    /// How a message refers to each row of a 0-1 model, if the file was one.
    pub(crate) row_names: Vec<String>,
    pub(crate) table: Option<Arc<ItemTable>>,
    pub(crate) pricing: Pricing,
}

impl Document {
    /// The table that the items were read from, with the user's own columns.
    pub fn table(&self) -> Option<&ItemTable> {
        self.table.as_deref()
    }

    /// The currency of the prices as the table writes it, such as `€` or `USD`, if it states one.
    pub fn currency(&self) -> Option<&str> {
        self.table()?.units.currency()
    }

    /// An item's name, or else its number.
    pub fn item_name(&self, item: usize) -> String {
        name_or_number(self.instance.names(), item)
    }

    /// A node's name, or else its number.
    pub fn node_name(&self, node: usize) -> String {
        name_or_number(self.node_names.as_deref(), node)
    }
}

impl From<Instance> for Document {
    fn from(instance: Instance) -> Self {
        let (warnings, row_names, pricing) = Default::default();
        Self {
            instance,
            program: None,
            node_names: None,
            warnings,
            row_names,
            table: None,
            pricing,
        }
    }
}

impl From<Program> for Document {
    fn from(program: Program) -> Self {
        let instance = program.instance().clone();
        Self { program: Some(program), ..instance.into() }
    }
}

fn name_or_number(names: Option<&[String]>, at: usize) -> String {
    names.and_then(|names| names.get(at)).map_or_else(|| at.to_string(), String::clone)
}
