//! An instance's parts as the format `rtst/1` lists them, borrowed for writing and hashing.

use std::any::Any;

use ndarray::ArrayView2;
use rtst_binary::BinaryProgram;
use rtst_core::{Instance, Row, Sense, UncertaintySet};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;
use rtst_uncertainty::{
    AbsoluteBudget, BudgetGroup, Discrete, Ellipsoid, Factors, GroupBudgets, Hull, Polytope,
    RelativeBudget,
};

/// The value of one field.
#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Yes,
    Count(usize),
    Number(f64),
    Numbers(&'a [f64]),
    Table(ArrayView2<'a, f64>),
    Links(&'a [(usize, usize)]),
    Groups(&'a [Vec<usize>]),
    BudgetGroups(&'a [BudgetGroup]),
    Rows(&'a [Row]),
}

/// A problem or a set: its `type`, and those of its fields that are not at their default.
///
/// The order of the fields is part of every stored fingerprint.
pub(crate) struct Part<'a> {
    pub(crate) kind: &'static str,
    pub(crate) fields: Vec<(&'static str, Value<'a>)>,
}

impl<'a> Part<'a> {
    fn new(kind: &'static str) -> Self {
        Self { kind, fields: Vec::new() }
    }

    fn with(mut self, name: &'static str, value: impl Into<Option<Value<'a>>>) -> Self {
        self.fields.extend(value.into().map(|value| (name, value)));
        self
    }

    fn budget(kind: &'static str, nominal: &'a [f64], deviation: &'a [f64], budget: f64) -> Self {
        Self::new(kind)
            .with("nominal", Value::Numbers(nominal))
            .with("deviation", Value::Numbers(deviation))
            .with("budget", Value::Number(budget))
    }

    /// The problem, unless it is a user's own type.
    pub(crate) fn problem(instance: &'a Instance) -> Option<Self> {
        Some(if let Some(selection) = instance.problem_as::<Selection>() {
            Self::new("selection").with("p", Value::Count(selection.p()))
        } else if let Some(representatives) = instance.problem_as::<Representatives>() {
            Self::new("representatives").with("groups", Value::Groups(representatives.groups()))
        } else if let Some(path) = instance.problem_as::<ShortestPath>() {
            Self::new("shortest_path")
                .with("nodes", Value::Count(path.nodes()))
                .with("arcs", Value::Links(path.arcs()))
                .with("source", Value::Count(path.source()))
                .with("target", Value::Count(path.target()))
                .with("allow_cycles", path.allows_cycles().then_some(Value::Yes))
        } else if let Some(tree) = instance.problem_as::<SpanningTree>() {
            Self::new("spanning_tree")
                .with("nodes", Value::Count(tree.nodes()))
                .with("edges", Value::Links(tree.edges()))
        } else {
            Self::new("binary_program")
                .with(
                    "constraints",
                    Value::Rows(instance.problem_as::<BinaryProgram>()?.constraints()),
                )
                .with("integral", instance.problem().is_integral().then_some(Value::Yes))
        })
    }

    /// The set, of the factors if there are any, unless it is a user's own type or the instance is
    /// that of a two-stage program.
    pub(crate) fn set(instance: &'a Instance) -> Option<Self> {
        match instance.set_as::<Factors>() {
            _ if instance.is_signed() => None,
            Some(factors) => {
                let exposure = factors.exposure();
                let has_offset = (0..exposure.items()).any(|item| exposure.offset(item) != 0.0);
                Self::of_set(&**factors.set()).filter(|_| !has_offset && !exposure.is_signed())
            }
            None => Self::of_set(instance.set()),
        }
    }

    /// One of the seven sets.
    pub(crate) fn of_set(set: &'a dyn UncertaintySet) -> Option<Self> {
        let set: &dyn Any = set;
        Some(if let Some(set) = set.downcast_ref::<AbsoluteBudget>() {
            Self::budget("absolute_budget", set.nominal(), set.deviation(), set.budget())
        } else if let Some(set) = set.downcast_ref::<RelativeBudget>() {
            Self::budget("relative_budget", set.nominal(), set.deviation(), set.budget())
        } else if let Some(set) = set.downcast_ref::<GroupBudgets>() {
            Self::new("group_budgets")
                .with("nominal", Value::Numbers(set.nominal()))
                .with("groups", Value::BudgetGroups(set.groups()))
        } else if let Some(set) = set.downcast_ref::<Polytope>() {
            Self::new("polytope")
                .with("nominal", Value::Numbers(set.nominal()))
                .with("constraints", Value::Rows(set.constraints()))
        } else if let Some(set) = set.downcast_ref::<Ellipsoid>() {
            let has_matrix = set.matrix().ncols() > 0 || set.radii().is_none();
            Self::new("ellipsoid")
                .with("nominal", Value::Numbers(set.nominal()))
                .with("matrix", has_matrix.then(|| Value::Table(set.matrix())))
                .with("radii", set.radii().map(Value::Numbers))
        } else if let Some(set) = set.downcast_ref::<Hull>() {
            Self::new("hull").with("scenarios", Value::Table(set.scenarios()))
        } else {
            let set = set.downcast_ref::<Discrete>()?;
            Self::new("discrete").with("scenarios", Value::Table(set.scenarios()))
        })
    }
}

/// A row's sense as files spell it.
pub(crate) fn symbol(sense: Sense) -> &'static str {
    match sense {
        Sense::AtMost => "<=",
        Sense::AtLeast => ">=",
        Sense::Equal => "=",
    }
}
