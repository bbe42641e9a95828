//! Writing an outcome as `rtst-result/1`.

use std::io::{self, Write};

use rtst_binary::Direction;
use rtst_core::{Completions, Instance, Limit, Outcome, Plan, Statistics, Status, Stop};
use rtst_uncertainty::Factors;
use serde::{Deserialize, Serialize};

use super::{RESULT_FORMAT, write_json};
use crate::view::symbol;
use crate::{Cover, Document, Findings, Origin, Tally, fingerprint};

pub(super) const STATUSES: [(Status, &str); 6] = [
    (Status::Optimal, "optimal"),
    (Status::Approximate, "approximate"),
    (Status::Evaluated, "evaluated"),
    (Status::TimeLimit, "time_limit"),
    (Status::Interrupted, "interrupted"),
    (Status::Infeasible, "infeasible"),
];

/// Writes what `method` found for `instance` in `seconds`.
pub fn write_result(
    instance: &Instance,
    outcome: &Outcome,
    method: &str,
    seconds: f64,
    out: &mut dyn Write,
) -> io::Result<()> {
    let findings = Findings { method: method.into(), seconds, ..Findings::default() };
    findings.write(&instance.clone().into(), outcome, out)
}

impl Findings {
    /// Writes the whole result of an `outcome` for `document`. That of a two-stage program is in its
    /// own variables and objective.
    pub fn write(
        &self,
        document: &Document,
        outcome: &Outcome,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (instance, program) = (&document.instance, document.program.as_ref());
        let own = program.map(|program| program.outcome(outcome));
        let (plan, bound) = match &own {
            Some(own) => (own.plan.as_ref(), own.bound),
            None => (outcome.plan.as_ref(), outcome.lower_bound),
        };
        let is_maximized = program.is_some_and(|own| own.parts().direction == Direction::Maximize);
        let named = |names: &[String]| -> Option<Vec<String>> {
            plan?.first_stage.iter().map(|&item| names.get(item).cloned()).collect()
        };
        let figures = [
            ("usual", self.usual),
            ("all_now", self.all_now),
            ("all_later", self.all_later),
            ("all_later_usual", self.all_later_usual),
        ];
        let unfinished = figures.iter().filter(|own| plan.is_some() && !own.1.is_finished());
        let file = ResultFile {
            format: RESULT_FORMAT,
            status: status_name(outcome.status)?,
            reason: outcome.reason.as_deref(),
            method: &self.method,
            fingerprint: fingerprint(instance),
            value: plan.map(|plan| plan.value),
            proven_range: outcome.plan.as_ref().and_then(|plan| {
                let (least, most) = (plan.least_value?, plan.value);
                Some(if is_maximized { [-most, -least] } else { [least, most] })
            }),
            lower_bound: bound.filter(|_| !is_maximized),
            bound,
            gap: outcome.gap(),
            guarantee: outcome.guarantee,
            seconds: self.seconds,
            usual: self.usual.total(),
            all_now: self.all_now.total(),
            all_later: self.all_later.total(),
            all_later_usual: self.all_later_usual.total(),
            unfinished: unfinished.map(|own| own.0).collect(),
            chosen_budget: self.cover.map(|cover| cover.chosen),
            cover: self.cover,
            history: self.history,
            statistics: outcome.statistics.as_ref().map(StatisticsObject::of),
            first_stage: plan.map(|plan| &plan.first_stage[..]),
            first_stage_names: instance.names().map(named),
            limits: instance.limits().iter().map(|limit| LimitUse::of(limit, plan)).collect(),
            worst_scenario: plan.map(|plan| &plan.worst_scenario.costs[..]),
            worst_factors: (instance.set_as::<Factors>())
                .map(|factors| factors.values(&plan?.worst_scenario)),
            recourse: plan.map(recourse_object).transpose()?,
            input: self.origin.as_ref(),
        };
        write_json(&file, out)
    }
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
    let known = STATUSES.iter().find(|known| known.0 == status);
    known.map(|known| known.1).ok_or_else(|| unsupported("this status"))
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
    #[serde(skip_serializing_if = "Option::is_none")]
    proven_range: Option<[f64; 2]>,
    lower_bound: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    guarantee: Option<f64>,
    seconds: f64,
    usual: Option<f64>,
    all_now: Option<f64>,
    all_later: Option<f64>,
    all_later_usual: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unfinished: Vec<&'static str>,
    chosen_budget: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover: Option<Cover>,
    #[serde(skip_serializing_if = "Option::is_none")]
    history: Option<Tally>,
    statistics: Option<StatisticsObject<'a>>,
    first_stage: Option<&'a [usize]>,
    /// Absent where items have no names, and null where there is no plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    first_stage_names: Option<Option<Vec<String>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    limits: Vec<LimitUse<'a>>,
    worst_scenario: Option<&'a [f64]>,
    /// Absent where there are no factors, and null where there is no plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    worst_factors: Option<Option<&'a [f64]>>,
    recourse: Option<RecourseObject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<&'a Origin>,
}

#[derive(Serialize)]
struct StatisticsObject<'a> {
    bound: &'a str,
    bounds_tried: &'a [String],
    nodes: u64,
    deterministic_solves: u64,
    pivots: u64,
    failures: &'a [String],
}

impl<'a> StatisticsObject<'a> {
    fn of(statistics: &'a Statistics) -> Self {
        Self {
            bound: &statistics.bound,
            bounds_tried: &statistics.bounds_tried,
            nodes: statistics.nodes,
            deterministic_solves: statistics.deterministic_solves,
            pivots: statistics.pivots,
            failures: &statistics.failures,
        }
    }
}

#[derive(Serialize)]
struct LimitUse<'a> {
    name: Option<&'a str>,
    used: Option<f64>,
    sense: &'static str,
    rhs: f64,
}

impl<'a> LimitUse<'a> {
    fn of(limit: &'a Limit, plan: Option<&Plan>) -> Self {
        let used = plan.map(|plan| limit.used_by(&plan.first_stage));
        Self {
            name: limit.name.as_deref(),
            used,
            sense: symbol(limit.row.sense),
            rhs: limit.row.rhs,
        }
    }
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
pub(super) struct Part<Items> {
    pub(super) weight: f64,
    pub(super) items: Items,
}
