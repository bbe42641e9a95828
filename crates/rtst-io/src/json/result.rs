//! Writing an outcome as `rtst-result/1`, and reading its plan back.

use std::io::{self, Write};

use rtst_core::{Completions, Instance, Outcome, Plan, Recourse, Scenario, Status, Stop, Weighted};
use serde::{Deserialize, Serialize};

use super::parse::{Index, List, check_format, parse};
use super::{RESULT_FORMAT, write_json};
use crate::error::Fault;
use crate::{BadFile, Source, fingerprint};

/// Writes what `method` found for `instance` in `seconds`.
pub fn write_result(
    instance: &Instance,
    outcome: &Outcome,
    method: &str,
    seconds: f64,
    out: &mut dyn Write,
) -> io::Result<()> {
    let plan = outcome.plan.as_ref();
    let named = |names: &[String]| -> Option<Vec<String>> {
        plan?.first_stage.iter().map(|&item| names.get(item).cloned()).collect()
    };
    let file = ResultFile {
        format: RESULT_FORMAT,
        status: status_name(outcome.status)?,
        reason: outcome.reason.as_deref(),
        method,
        fingerprint: fingerprint(instance),
        value: plan.map(|plan| plan.value),
        lower_bound: outcome.lower_bound,
        gap: outcome.gap(),
        guarantee: outcome.guarantee,
        seconds,
        first_stage: plan.map(|plan| &plan.first_stage[..]),
        first_stage_names: instance.names().map(named),
        worst_scenario: plan.map(|plan| &plan.worst_scenario.costs[..]),
        recourse: plan.map(recourse_object).transpose()?,
    };
    write_json(&file, out)
}

/// Writes the result of a run of `method` that `stop` ended before its instance was read.
pub fn write_stopped(stop: Stop, method: &str, out: &mut dyn Write) -> io::Result<()> {
    let status = status_name(stop.into())?;
    write_json(&ResultFile { format: RESULT_FORMAT, status, method, ..Default::default() }, out)
}

fn unsupported(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("{RESULT_FORMAT} has no place for {what}"))
}

fn status_name(status: Status) -> io::Result<&'static str> {
    Ok(match status {
        Status::Optimal => "optimal",
        Status::Approximate => "approximate",
        Status::Evaluated => "evaluated",
        Status::TimeLimit => "time_limit",
        Status::Interrupted => "interrupted",
        Status::Infeasible => "infeasible",
        _ => return Err(unsupported("this status")),
    })
}

fn recourse_object(plan: &Plan) -> io::Result<RecourseObject<'_>> {
    let completions = match &plan.recourse.completions {
        Completions::Mixture(mixture) => CompletionsField::Mixture(
            mixture
                .iter()
                .map(|part| Part { weight: part.weight, items: &part.items[..] })
                .collect(),
        ),
        Completions::Shares(shares) => CompletionsField::Shares(shares),
        Completions::PerScenario(each) => CompletionsField::PerScenario(each),
        _ => return Err(unsupported("this kind of recourse")),
    };
    let (prices, coordinates) = (&plan.recourse.prices, &plan.worst_scenario.coordinates);
    Ok(RecourseObject { completions, prices, coordinates })
}

#[derive(Default, Serialize)]
struct ResultFile<'a> {
    format: &'static str,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    method: &'a str,
    fingerprint: Option<String>,
    value: Option<f64>,
    lower_bound: Option<f64>,
    gap: Option<f64>,
    guarantee: Option<f64>,
    seconds: f64,
    first_stage: Option<&'a [usize]>,
    /// Absent where items have no names, and null where there is no plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    first_stage_names: Option<Option<Vec<String>>>,
    worst_scenario: Option<&'a [f64]>,
    recourse: Option<RecourseObject<'a>>,
}

#[derive(Serialize)]
struct RecourseObject<'a> {
    #[serde(flatten)]
    completions: CompletionsField<'a>,
    prices: &'a [f64],
    coordinates: &'a [f64],
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum CompletionsField<'a> {
    Mixture(Vec<Part<&'a [usize]>>),
    Shares(&'a [(usize, f64)]),
    PerScenario(&'a [Vec<usize>]),
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a completion: an object with `weight` and `items`")]
struct Part<Items> {
    weight: f64,
    items: Items,
}

/// The plan of a result file. Nothing in it has been checked against an instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StoredPlan {
    /// The plan, with its proof.
    pub plan: Plan,
    /// The [`fingerprint`] of the instance that it was made for.
    pub fingerprint: Option<String>,
    /// The bound that the result states.
    pub lower_bound: Option<f64>,
    first_stage_names: Option<Vec<String>>,
}

impl StoredPlan {
    /// Whether the plan was made for `instance`, as far as its fingerprint tells.
    pub fn is_for(&self, instance: &Instance) -> bool {
        self.fingerprint.is_none() || self.fingerprint == fingerprint(instance)
    }

    /// Whether the result calls the items of its first stage what `instance` calls them.
    pub fn names_agree(&self, instance: &Instance) -> bool {
        let (Some(stated), Some(names)) = (&self.first_stage_names, instance.names()) else {
            return true;
        };
        let mut stated: Vec<_> = stated.iter().map(Some).collect();
        let mut own: Vec<_> = self.plan.first_stage.iter().map(|&item| names.get(item)).collect();
        stated.sort_unstable();
        own.sort_unstable();
        stated == own
    }
}

/// Reads the plan of a result. Fields that this version does not know are passed over.
pub fn read_plan(source: Source) -> Result<StoredPlan, BadFile> {
    let file = source.name().to_owned();
    let text = source.into_text(None, &mut Vec::new());
    text.and_then(|text| stored_plan(&text)).map_err(|fault| fault.in_file(&file))
}

fn stored_plan(text: &str) -> Result<StoredPlan, Fault> {
    if !text.trim_start().starts_with('{') {
        return Err(Fault::whole("this is no result in JSON, as `solve -o plan.json` writes it"));
    }
    let fields: ResultFields = parse(text, RESULT_FORMAT)?;
    check_format(&fields.format, RESULT_FORMAT)?;
    let missing = |field| Fault::at(field, "the result has none, so it holds no plan");
    let mut first_stage = fields.first_stage.ok_or_else(|| missing("first_stage"))?.indices();
    first_stage.sort_unstable();
    let value = fields.value.ok_or_else(|| missing("value"))?;
    let costs = fields.worst_scenario.ok_or_else(|| missing("worst_scenario"))?.0;
    let recourse = fields.recourse.ok_or_else(|| missing("recourse"))?;
    let completions = match (recourse.mixture, recourse.shares, recourse.per_scenario) {
        (Some(mixture), None, None) => Completions::Mixture(
            mixture.map(|part| Weighted { weight: part.weight, items: part.items.indices() }),
        ),
        (None, Some(shares), None) => Completions::Shares(shares.map(|(at, share)| (at.0, share))),
        (None, None, Some(each)) => Completions::PerScenario(each.map(List::indices)),
        _ => return Err(Fault::at("recourse", "needs one of `mixture`, `shares`, `per_scenario`")),
    };
    let scenario = Scenario::new(costs, recourse.coordinates.0);
    Ok(StoredPlan {
        plan: Plan::new(
            first_stage,
            value,
            scenario,
            Recourse::new(completions, recourse.prices.0),
        ),
        fingerprint: fields.fingerprint,
        lower_bound: fields.lower_bound,
        first_stage_names: fields.first_stage_names.map(|names| names.0),
    })
}

#[derive(Deserialize)]
#[serde(expecting = "a result: an object")]
struct ResultFields {
    format: String,
    fingerprint: Option<String>,
    value: Option<f64>,
    lower_bound: Option<f64>,
    first_stage: Option<List<Index>>,
    first_stage_names: Option<List<String>>,
    worst_scenario: Option<List<f64>>,
    recourse: Option<RecourseFields>,
}

#[derive(Deserialize)]
#[serde(expecting = "a recourse: an object")]
struct RecourseFields {
    mixture: Option<List<Part<List<Index>>>>,
    shares: Option<List<(Index, f64)>>,
    per_scenario: Option<List<List<Index>>>,
    #[serde(default)]
    prices: List<f64>,
    #[serde(default)]
    coordinates: List<f64>,
}
