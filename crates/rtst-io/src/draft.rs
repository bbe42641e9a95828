//! What a table, network or model gives, before flags make an instance of it.

use rtst_core::Row;

use crate::error::{Fault, quoted};
use crate::names::{link_name, number_repeats};

/// Each value of a column, with the items that have it.
pub(crate) type Groups = Vec<(String, Vec<usize>)>;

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
    /// Deviations as shares of the nominal prices.
    pub(crate) shares: Option<Vec<f64>>,
    pub(crate) worst: Option<Vec<f64>>,
    pub(crate) graph: Option<Graph>,
    /// The arcs that can also be used the other way.
    pub(crate) reversible: Vec<usize>,
    pub(crate) groups: Option<Groups>,
    /// The groups of which at most one item is bought.
    pub(crate) rivals: Option<Groups>,
    /// The groups that share a later price.
    pub(crate) markets: Option<Groups>,
    /// How many units each item is, where its prices are for one.
    pub(crate) quantities: Option<Vec<f64>>,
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

    /// An item by its line and name, as far as it has them.
    pub(crate) fn place(&self, item: usize) -> String {
        let name = self.names.as_ref().map_or(format!("item {item}"), |names| quoted(&names[item]));
        self.lines.get(item).map_or(name.clone(), |line| format!("row {line} ({name})"))
    }

    pub(crate) fn fault(&self, item: usize, cause: impl Into<String>) -> Fault {
        Fault::at(self.place(item), cause)
    }

    /// The fault of a file that does not give `what`.
    pub(crate) fn lacking(&self, what: &str, remedy: &str) -> Fault {
        Fault::whole(match &self.columns {
            Some(columns) => format!(
                "there is no column `{what}`, only {columns}. Add it, name another with \
                 --column {what}=HEADING, or {remedy}"
            ),
            None => format!("the file has no `{what}` for its items: {remedy}"),
        })
    }

    pub(crate) fn quantity(&self, item: usize) -> f64 {
        self.quantities.as_ref().map_or(1.0, |quantities| quantities[item])
    }

    /// Adds the way back of each reversible arc to the graph and the names, after all other items.
    /// Returns the item whose figures each item has.
    pub(crate) fn add_reversed(&mut self) -> Vec<usize> {
        let rows = (0..self.items).chain(self.reversible.iter().copied()).collect();
        if let (Some(graph), Some(names), [_, ..]) =
            (&mut self.graph, &mut self.names, &self.reversible[..])
        {
            for &arc in &self.reversible {
                let (from, to) = graph.links[arc];
                let (tail, head) = (&graph.nodes[from], &graph.nodes[to]);
                let is_by_ends = names[arc].starts_with(&link_name(tail, head));
                names.push(if is_by_ends {
                    link_name(head, tail)
                } else {
                    format!("{} (back)", names[arc])
                });
                graph.links.push((to, from));
            }
            number_repeats(names);
            self.items = names.len();
        }
        rows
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
