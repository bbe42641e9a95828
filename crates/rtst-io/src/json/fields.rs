//! The fields of an instance file as they are parsed.
//!
//! A problem or set has the fields of all its types side by side, so that `type` may come last and
//! nothing is buffered.

use rtst_core::{Invalid, Limit, Row, Sense};
use serde::Deserialize;

use super::parse::{Index, List};
use crate::limits::MAX_SCENARIOS;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an instance: an object")]
pub(super) struct InstanceFields {
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    pub(super) format: String,
    pub(super) problem: ProblemFields,
    pub(super) names: Option<List<String>>,
    pub(super) node_names: Option<List<String>>,
    pub(super) first_stage_costs: List<f64>,
    pub(super) uncertainty: SetFields,
    #[serde(default)]
    pub(super) buy_now: List<Index>,
    #[serde(default)]
    pub(super) not_now: List<Index>,
    #[serde(default)]
    pub(super) not_later: List<Index>,
    pub(super) limits: Option<List<LimitFields>>,
    pub(super) exposure: Option<List<(Index, Index, f64)>>,
    pub(super) factor_names: Option<List<String>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case", variant_identifier, expecting = "a type of problem")]
pub(super) enum ProblemType {
    Selection,
    Representatives,
    ShortestPath,
    SpanningTree,
    BinaryProgram,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a problem: an object")]
pub(super) struct ProblemFields {
    pub(super) r#type: ProblemType,
    pub(super) p: Option<Index>,
    pub(super) groups: Option<List<List<Index>>>,
    pub(super) nodes: Option<Index>,
    pub(super) arcs: Option<List<(Index, Index)>>,
    pub(super) source: Option<Index>,
    pub(super) target: Option<Index>,
    pub(super) allow_cycles: Option<bool>,
    pub(super) edges: Option<List<(Index, Index)>>,
    pub(super) constraints: Option<List<RowFields>>,
    pub(super) integral: Option<bool>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case", variant_identifier, expecting = "a type of set")]
pub(super) enum SetType {
    AbsoluteBudget,
    RelativeBudget,
    GroupBudgets,
    Polytope,
    Hull,
    Ellipsoid,
    Discrete,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a set: an object")]
pub(super) struct SetFields {
    pub(super) r#type: SetType,
    pub(super) nominal: Option<List<f64>>,
    pub(super) deviation: Option<List<f64>>,
    pub(super) budget: Option<f64>,
    pub(super) groups: Option<List<GroupFields>>,
    pub(super) constraints: Option<List<RowFields>>,
    pub(super) scenarios: Option<List<List<f64>, MAX_SCENARIOS>>,
    pub(super) matrix: Option<List<List<f64>>>,
    pub(super) radii: Option<List<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a group: an object with `items` and `budget`")]
pub(super) struct GroupFields {
    pub(super) items: List<Index>,
    pub(super) budget: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a row: an object with `terms`, `sense` and `rhs`")]
pub(super) struct RowFields {
    terms: List<(Index, f64)>,
    sense: Symbol,
    rhs: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a limit: an object with `terms`, `sense` and `rhs`")]
pub(super) struct LimitFields {
    name: Option<String>,
    terms: List<(Index, f64)>,
    sense: Symbol,
    rhs: f64,
}

impl From<LimitFields> for Limit {
    fn from(LimitFields { name, terms, sense, rhs }: LimitFields) -> Self {
        let mut limit = Self::new(RowFields { terms, sense, rhs }.into());
        limit.name = name;
        limit
    }
}

#[derive(Deserialize)]
#[serde(variant_identifier, expecting = "`<=`, `>=` or `=`")]
enum Symbol {
    #[serde(rename = "<=")]
    AtMost,
    #[serde(rename = ">=")]
    AtLeast,
    #[serde(rename = "=")]
    Equal,
}

impl From<RowFields> for Row {
    fn from(RowFields { terms, sense, rhs }: RowFields) -> Self {
        let sense = match sense {
            Symbol::AtMost => Sense::AtMost,
            Symbol::AtLeast => Sense::AtLeast,
            Symbol::Equal => Sense::Equal,
        };
        Self { terms: terms.map(|(item, coefficient)| (item.0, coefficient)), sense, rhs }
    }
}

impl ProblemFields {
    /// Refuses a field that belongs to another type.
    pub(super) fn check_own(&self) -> Result<(), Invalid> {
        let own: &[&str] = match self.r#type {
            ProblemType::Selection => &["p"],
            ProblemType::Representatives => &["groups"],
            ProblemType::ShortestPath => &["nodes", "arcs", "source", "target", "allow_cycles"],
            ProblemType::SpanningTree => &["nodes", "edges"],
            ProblemType::BinaryProgram => &["constraints", "integral"],
        };
        let given = [
            ("p", self.p.is_some()),
            ("groups", self.groups.is_some()),
            ("nodes", self.nodes.is_some()),
            ("arcs", self.arcs.is_some()),
            ("source", self.source.is_some()),
            ("target", self.target.is_some()),
            ("allow_cycles", self.allow_cycles.is_some()),
            ("edges", self.edges.is_some()),
            ("constraints", self.constraints.is_some()),
            ("integral", self.integral.is_some()),
        ];
        only(own, &given)
    }
}

impl SetFields {
    /// The number of costs that the set describes, by the first list that shows it.
    pub(super) fn dimension(&self) -> usize {
        let scenario = self.scenarios.as_ref().and_then(|scenarios| scenarios.0.first());
        self.nominal.as_ref().or(scenario).map_or(0, |costs| costs.0.len())
    }

    /// Refuses a field that belongs to another type.
    pub(super) fn check_own(&self) -> Result<(), Invalid> {
        let own: &[&str] = match self.r#type {
            SetType::AbsoluteBudget | SetType::RelativeBudget => {
                &["nominal", "deviation", "budget"]
            }
            SetType::GroupBudgets => &["nominal", "groups"],
            SetType::Polytope => &["nominal", "constraints"],
            SetType::Hull | SetType::Discrete => &["scenarios"],
            SetType::Ellipsoid => &["nominal", "matrix", "radii"],
        };
        let given = [
            ("nominal", self.nominal.is_some()),
            ("deviation", self.deviation.is_some()),
            ("budget", self.budget.is_some()),
            ("groups", self.groups.is_some()),
            ("constraints", self.constraints.is_some()),
            ("scenarios", self.scenarios.is_some()),
            ("matrix", self.matrix.is_some()),
            ("radii", self.radii.is_some()),
        ];
        only(own, &given)
    }
}

fn only(own: &[&str], given: &[(&str, bool)]) -> Result<(), Invalid> {
    let Some((field, _)) = given.iter().find(|(field, given)| *given && !own.contains(field))
    else {
        return Ok(());
    };
    Err(Invalid::new(*field, format!("this `type` has no such field, only `{}`", own.join("`, `"))))
}
