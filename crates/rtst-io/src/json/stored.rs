//! Reading the plan of an `rtst-result/1` back.

use rtst_core::{Completions, Instance, Plan, Recourse, Scenario, Status, Weighted};
use serde::Deserialize;

use super::RESULT_FORMAT;
use super::parse::{Index, List, check_format, parse};
use super::result::{Part, STATUSES};
use crate::error::Fault;
use crate::{BadFile, Cover, Figure, Findings, Origin, Source, Tally, fingerprint};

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
    /// The same bound, which for a maximization is one from above.
    pub bound: Option<f64>,
    /// How the method ended, if the result says so in words that this version knows.
    pub status: Option<Status>,
    /// The factors' values that the result states for its worst scenario.
    pub worst_factors: Option<Vec<f64>>,
    /// What else it states.
    pub findings: Findings,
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
    // A result from before these figures has no `bound` either.
    let is_finished =
        |name| fields.bound.is_some() && !fields.unfinished.iter().any(|own| own == name);
    let findings = Findings {
        method: fields.method.unwrap_or_default(),
        seconds: fields.seconds.unwrap_or_default(),
        usual: Figure::of(fields.usual, is_finished("usual")),
        all_now: Figure::of(fields.all_now, is_finished("all_now")),
        all_later: Figure::of(fields.all_later, is_finished("all_later")),
        all_later_usual: Figure::of(fields.all_later_usual, is_finished("all_later_usual")),
        history: fields.history,
        cover: fields.cover,
        origin: fields.input,
    };
    let status = STATUSES.iter().find(|known| Some(known.1) == fields.status.as_deref());
    Ok(StoredPlan {
        plan: Plan::new(
            first_stage,
            value,
            scenario,
            Recourse::new(completions, recourse.prices.0),
        ),
        fingerprint: fields.fingerprint,
        lower_bound: fields.lower_bound,
        bound: fields.lower_bound.or(fields.bound.flatten()),
        status: status.map(|known| known.0),
        worst_factors: fields.worst_factors.map(|values| values.0),
        findings,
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
    #[serde(default, deserialize_with = "present")]
    bound: Option<Option<f64>>,
    status: Option<String>,
    method: Option<String>,
    seconds: Option<f64>,
    usual: Option<f64>,
    all_now: Option<f64>,
    all_later: Option<f64>,
    all_later_usual: Option<f64>,
    #[serde(default)]
    unfinished: Vec<String>,
    history: Option<Tally>,
    cover: Option<Cover>,
    worst_factors: Option<List<f64>>,
    input: Option<Origin>,
}

/// Tells a field that is null from one that is absent.
fn present<'de, D: serde::Deserializer<'de>>(field: D) -> Result<Option<Option<f64>>, D::Error> {
    Option::deserialize(field).map(Some)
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
