//! What a caller adds to a file to make an instance of it.

use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Dialect, LimitRule, Source};

/// Supplies what a file leaves open. Each field is a flag of the program, and messages call it by
/// that name. An instance in JSON needs none.
///
/// A serialized recipe holds only the names of its other files. [`open_files`](Self::open_files) gives
/// one that was read back their content.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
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
    #[serde(serialize_with = "file_name", deserialize_with = "unopened")]
    pub congested: Option<Source>,
    /// Past prices. Where nothing else gives them, nominal = mean and deviation = maximum − mean.
    #[serde(serialize_with = "file_name", deserialize_with = "unopened")]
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
    /// The headings of the columns that together give an item's name.
    pub name: Vec<String>,
    /// The heading of each item's number of units. All prices are then for one unit.
    pub quantity: Option<String>,
    /// The heading of the column whose values each have one later price.
    pub market: Option<String>,
    /// Beside [`Goal::OnePer`], the heading of a column whose values each get at most one item.
    pub at_most_one_per: Option<String>,
    /// Limits on what is bought now.
    pub limits: Vec<LimitRule>,
    /// Whether a row with no price now can be bought only later. Otherwise it is an error.
    pub allow_no_bid: bool,
    /// Whether each row is two arcs, unless its column `oneway` says yes.
    pub two_way: bool,
    /// Lists of patterns for the first-stage variables of a 0-1 model, which is then a two-stage program.
    pub decide_now: Vec<String>,
    /// A table of by how much each named coefficient of such a program may worsen.
    #[serde(serialize_with = "file_name", deserialize_with = "unopened")]
    pub deviations: Option<Source>,
    /// Those of `--premium` and `--rise` that were typed with a percent sign, and so leave no doubt.
    pub in_percent: Vec<String>,
}

impl Recipe {
    /// Gives each file that the recipe names besides its input the content that `open` finds for
    /// that name.
    pub fn open_files<E>(
        &mut self,
        mut open: impl FnMut(&str) -> Result<Source, E>,
    ) -> Result<(), E> {
        for source in
            [&mut self.congested, &mut self.observed, &mut self.deviations].into_iter().flatten()
        {
            *source = open(source.name())?;
        }
        for rule in &mut self.limits {
            if let Some(table) = rule.file().map(&mut open).transpose()? {
                *rule = rule.clone().with_table(table);
            }
        }
        Ok(())
    }

    /// The files that the recipe holds.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> {
        let tables = self.limits.iter().map(|rule| &rule.table);
        [&self.congested, &self.observed, &self.deviations].into_iter().chain(tables).flatten()
    }

    pub(crate) fn is_fitted(&self) -> bool {
        self.set.is_some_and(SetChoice::is_fitted)
    }
}

fn file_name<S: Serializer>(source: &Option<Source>, serializer: S) -> Result<S::Ok, S::Error> {
    source.as_ref().map(Source::name).serialize(serializer)
}

fn unopened<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Source>, D::Error> {
    let name = Option::<String>::deserialize(deserializer)?;
    name.map(|name| Source::new(name, []).map_err(serde::de::Error::custom)).transpose()
}

/// The format of an input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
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
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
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
    /// Every item.
    All,
}

/// What prices may be later.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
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

impl SetChoice {
    /// Whether the set comes from past prices alone.
    pub(crate) fn is_fitted(self) -> bool {
        !matches!(self, Self::Budget(_) | Self::RelativeBudget(_))
    }
}
