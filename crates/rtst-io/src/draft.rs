//! What a table, network or model gives, before flags make an instance of it.

use rtst_core::Row;

use crate::error::{Fault, quoted};
use crate::names::{link_name, number_repeats};

/// The items of a file. Every list has an entry for each item.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) items: usize,
    pub(crate) names: Option<Vec<String>>,
    /// The line or row of each item of a table.
    pub(crate) lines: Vec<u32>,
    /// A table's headings, for a message that misses one.
    pub(crate) columns: Option<String>,
    pub(crate) now: Option<Vec<f64>>,
    /// The items whose price in `now` was missing, and is a stand-in.
    pub(crate) unquoted: Vec<usize>,
    pub(crate) nominal: Option<Vec<f64>>,
    pub(crate) deviation: Option<Vec<f64>>,
    pub(crate) worst: Option<Vec<f64>>,
    pub(crate) graph: Option<Graph>,
    pub(crate) groups: Option<Vec<Vec<usize>>>,
    /// The rows of a 0-1 model.
    pub(crate) constraints: Option<Vec<Row>>,
    /// How a message refers to each of those rows.
    pub(crate) row_names: Vec<String>,
}

/// Named nodes, and the two ends of each item.
pub(crate) struct Graph {
    pub(crate) nodes: Vec<String>,
    pub(crate) links: Vec<(usize, usize)>,
}

impl Draft {
    pub(crate) fn new(items: usize) -> Self {
        Self { items, ..Self::default() }
    }

    /// A fault in one item, placed by its line and name as far as it has them.
    pub(crate) fn fault(&self, item: usize, cause: impl Into<String>) -> Fault {
        let name = self.names.as_ref().map_or(format!("item {item}"), |names| quoted(&names[item]));
        match self.lines.get(item) {
            Some(line) => Fault::at(format!("row {line} ({name})"), cause),
            None => Fault::at(name, cause),
        }
    }
}

impl Graph {
    /// `FROM->TO` for each link, and `FROM->TO#2` for a parallel one.
    pub(crate) fn link_names(&self) -> Vec<String> {
        let name = |&(from, to): &(usize, usize)| link_name(&self.nodes[from], &self.nodes[to]);
        let mut names: Vec<String> = self.links.iter().map(name).collect();
        number_repeats(&mut names);
        names
    }
}
