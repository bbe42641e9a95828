//! Building an instance from the fields of its file.

use std::sync::Arc;

use rtst_binary::BinaryProgram;
use rtst_core::{Context, Halt, Instance, Invalid, Limit, Problem, Row, UncertaintySet, check};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;
use rtst_uncertainty::{
    AbsoluteBudget, BudgetGroup, Discrete, Ellipsoid, Factors, GroupBudgets, Hull, Polytope,
    RelativeBudget,
};

use super::INSTANCE_FORMAT;
use super::fields::{InstanceFields, ProblemFields, ProblemType, SetFields, SetType};
use super::parse::{Content, Index, List, check_format};
use crate::error::Fault;
use crate::{BadFile, Document, Error};

/// Reads the `content` of `file` as `rtst/1`.
pub(crate) fn read_instance(
    file: &str,
    content: Content,
    context: &Context,
) -> Result<Document, Error> {
    let in_file = |fault: Fault| fault.in_file(file);
    let mut fields: InstanceFields = content.parse(INSTANCE_FORMAT).map_err(in_file)?;
    check_format(&fields.format, INSTANCE_FORMAT).map_err(in_file)?;
    let names = fields.names.take().map(|names| names.0);
    let node_names = fields.node_names.take().map(|names| names.0);
    let bad = |invalid, names: Option<&[String]>| Error::Bad(BadFile::of(file, invalid, names));
    if let Some(given) = node_names.as_ref().map(Vec::len) {
        let nodes = fields.problem.nodes.as_ref().map_or(0, |nodes| nodes.0);
        if given != nodes {
            let cause = format!("has {given} entries, but there are {nodes} nodes");
            return Err(bad(Invalid::new("node_names", cause), None));
        }
    }
    let mut instance = instance(fields, context).map_err(|halt| match halt {
        Halt::Failed(rtst_core::Error::Invalid(invalid)) => bad(invalid, names.as_deref()),
        halt => Error::Halted(halt),
    })?;
    if let Some(names) = names {
        instance = instance.with_names(names).map_err(|invalid| bad(invalid, None))?;
    }
    Ok(Document { node_names, ..instance.into() })
}

fn instance(fields: InstanceFields, context: &Context) -> Result<Instance, Halt> {
    let costs = fields.first_stage_costs.0;
    let problem = problem(fields.problem, costs.len()).map_err(|fault| within("problem", fault))?;
    let mut set = match fields.exposure {
        Some(_) => set_of_factors(fields.uncertainty, context)?,
        None => placed(set(fields.uncertainty, costs.len(), context), |_| {})?,
    };
    let not_later = fields.not_later.indices();
    if let Some(exposure) = fields.exposure {
        let triples = exposure.map(|(item, factor, weight)| (item.0, factor.0, weight));
        let factors = Factors::new(set, costs.len(), &triples, &not_later)?;
        set = Arc::new(match fields.factor_names {
            Some(names) => factors.with_names(names.0)?,
            None => factors,
        });
    } else if fields.factor_names.is_some() {
        return Err(Invalid::new("factor_names", "there are no factors without `exposure`").into());
    }
    let limits = fields.limits.map(|limits| limits.map(Limit::from)).unwrap_or_default();
    let instance = Instance::from_shared(problem, costs, set)?;
    let instance = instance.with_not_later(&not_later)?.with_limits(limits)?;
    Ok(instance.with_commitments(&fields.buy_now.indices(), &fields.not_now.indices())?)
}

/// The set of an instance or a program that has an exposure.
pub(super) fn set_of_factors(
    fields: SetFields,
    context: &Context,
) -> Result<Arc<dyn UncertaintySet>, Halt> {
    let factors = fields.dimension();
    // The set counts factors, which the items' names do not fit.
    placed(set(fields, factors, context), |fault| {
        fault.place.extend(fault.item.take().map(|factor| format!(" (factor {factor})")));
    })
}

/// Places a fault of the `set` in its field, once it has been `amend`ed.
fn placed<T>(set: Result<T, Halt>, amend: impl FnOnce(&mut Invalid)) -> Result<T, Halt> {
    set.map_err(|halt| match halt {
        Halt::Failed(rtst_core::Error::Invalid(mut fault)) => {
            amend(&mut fault);
            within("uncertainty", fault).into()
        }
        halt => halt,
    })
}

fn within(part: &str, mut invalid: Invalid) -> Invalid {
    invalid.place = format!("{part}.{}", invalid.place);
    invalid
}

fn needed<T>(name: &str, field: Option<T>) -> Result<T, Invalid> {
    field.ok_or_else(|| Invalid::new(name, "the field is missing"))
}

/// A list that must have an entry for each item.
fn per_item<T>(name: &str, field: Option<List<T>>, items: usize) -> Result<List<T>, Invalid> {
    let list = needed(name, field)?;
    check::length(name, list.0.len(), items)?;
    Ok(list)
}

fn problem(fields: ProblemFields, items: usize) -> Result<Arc<dyn Problem>, Invalid> {
    fields.check_own()?;
    let index = |name, field: Option<Index>| Ok::<_, Invalid>(needed(name, field)?.0);
    let ends = |(from, to): (Index, Index)| (from.0, to.0);
    Ok(match fields.r#type {
        ProblemType::Selection => Arc::new(Selection::new(items, index("p", fields.p)?)?),
        ProblemType::Representatives => {
            let groups = needed("groups", fields.groups)?.map(List::indices);
            Arc::new(Representatives::new(items, groups)?)
        }
        ProblemType::ShortestPath => {
            let path = ShortestPath::new(
                index("nodes", fields.nodes)?,
                per_item("arcs", fields.arcs, items)?.map(ends),
                index("source", fields.source)?,
                index("target", fields.target)?,
            )?;
            Arc::new(if fields.allow_cycles == Some(true) { path.allowing_cycles() } else { path })
        }
        ProblemType::SpanningTree => {
            let edges = per_item("edges", fields.edges, items)?.map(ends);
            Arc::new(SpanningTree::new(index("nodes", fields.nodes)?, edges)?)
        }
        ProblemType::BinaryProgram => {
            let rows = needed("constraints", fields.constraints)?.map(Row::from);
            let program = BinaryProgram::new(items, rows)?;
            let is_integral = fields.integral == Some(true);
            Arc::new(if is_integral { program.declared_integral() } else { program })
        }
    })
}

fn set(
    fields: SetFields,
    items: usize,
    context: &Context,
) -> Result<Arc<dyn UncertaintySet>, Halt> {
    fields.check_own()?;
    let nominal = || per_item("nominal", fields.nominal, items).map(|list| list.0);
    let deviation = || per_item("deviation", fields.deviation, items).map(|list| list.0);
    let budget = || needed("budget", fields.budget);
    let scenarios = || {
        let scenarios = needed("scenarios", fields.scenarios)?.map(|costs| costs.0);
        check::length("scenarios[0]", scenarios.first().map_or(items, Vec::len), items)?;
        Ok::<_, Invalid>(scenarios)
    };
    Ok(match fields.r#type {
        SetType::AbsoluteBudget => {
            Arc::new(AbsoluteBudget::new(nominal()?, deviation()?, budget()?)?)
        }
        SetType::RelativeBudget => {
            Arc::new(RelativeBudget::new(nominal()?, deviation()?, budget()?)?)
        }
        SetType::GroupBudgets => {
            let groups = needed("groups", fields.groups)?
                .map(|group| BudgetGroup { items: group.items.indices(), budget: group.budget });
            Arc::new(GroupBudgets::new(nominal()?, groups)?)
        }
        SetType::Polytope => {
            let rows = needed("constraints", fields.constraints)?.map(Row::from);
            Arc::new(Polytope::new(nominal()?, rows, context)?)
        }
        SetType::Ellipsoid => {
            let matrix = fields.matrix.map(|rows| rows.map(|row| row.0));
            Arc::new(Ellipsoid::new(nominal()?, matrix, fields.radii.map(|radii| radii.0))?)
        }
        SetType::Hull => Arc::new(Hull::new(scenarios()?)?),
        SetType::Discrete => Arc::new(Discrete::new(scenarios()?)?),
    })
}
