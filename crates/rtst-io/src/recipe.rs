//! What a caller adds to a file to make an instance of it.

use std::str::FromStr;

use crate::{Dialect, Source};

/// Supplies what a file leaves open. Each field is a flag of the program, and messages call it by
/// that name. An instance in JSON needs none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recipe {
    /// The file's format, where its name does not tell.
    pub format: Option<Format>,
    /// What must be bought in the end. A 0-1 model says so itself.
    pub goal: Option<Goal>,
    /// The caller's word that a 0-1 model's polytope has 0-1 vertices.
    pub integral: bool,
    /// now = (1 + premium) × nominal.
    pub premium: Option<f64>,
    /// deviation = rise × nominal.
    pub rise: Option<f64>,
    /// A TNTP flow file: deviation = equilibrium time − free-flow time.
    pub congested: Option<Source>,
    /// Past prices. Where nothing else gives them, nominal = mean and deviation = maximum − mean.
    pub observed: Option<Source>,
    /// What prices may be later.
    pub set: Option<SetChoice>,
    /// Lists of items that must be bought now, as [`find_items`](crate::find_items) reads them.
    pub buy_now: Vec<String>,
    /// Lists of items that cannot be bought now.
    pub not_now: Vec<String>,
    /// A table's own heading for a column, such as `("now", "Quote")`.
    pub columns: Vec<(String, String)>,
    /// How tables are read.
    pub dialect: Dialect,
}

/// The format of an input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An instance in `rtst/1`.
    Json,
    /// CSV, TSV or xlsx, with an item in each row.
    Table,
    /// A road network of the TNTP collection.
    Tntp,
    /// A DIMACS shortest-path graph.
    Dimacs,
    /// A 0-1 model in fixed or free MPS.
    Mps,
    /// A 0-1 model in CPLEX's LP format.
    Lp,
}

impl FromStr for Format {
    type Err = String;

    /// The format of files with this extension.
    fn from_str(extension: &str) -> Result<Self, String> {
        Ok(match extension {
            "json" => Self::Json,
            "csv" | "tsv" | "tab" | "xlsx" | "xlsm" => Self::Table,
            "tntp" => Self::Tntp,
            "gr" => Self::Dimacs,
            "mps" => Self::Mps,
            "lp" => Self::Lp,
            _ => return Err("the formats are json, csv, tsv, xlsx, tntp, gr, mps and lp".into()),
        })
    }
}

/// What must be bought in the end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// Exactly this many items.
    Select(usize),
    /// One item for each value of this column.
    OnePer(String),
    /// A route between two nodes.
    Route {
        /// The name of the first node.
        from: String,
        /// The name of the last node.
        to: String,
        /// Whether any 0-1 flow will do, not only a simple path.
        allow_cycles: bool,
    },
    /// A spanning tree.
    Tree,
}

/// What prices may be later.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SetChoice {
    /// Deviations add up to at most this amount.
    Budget(f64),
    /// At most this many prices rise fully.
    RelativeBudget(f64),
    /// Any mixture of the observed rows.
    Hull,
    /// One of the observed rows.
    Discrete,
    /// Within this many standard deviations of the observed mean.
    Ellipsoid(f64),
}
