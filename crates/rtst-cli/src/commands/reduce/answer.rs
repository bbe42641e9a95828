//! The way back: from a first stage of the reduced instance to a solution of the source problem.

use std::path::{Path, PathBuf};

use rtst::decide::{Wording, text};
use rtst::reductions::Reduction;
use rtst::tolerance::{LEAST_GAP, VALUE};
use rtst::{Context, Instance, Method, Outcome};
use serde::Serialize;

use super::question::Question;
use crate::exit::{Exit, Failure};
use crate::{input, output, progress};

#[derive(clap::Args)]
#[group(id = "way_back", multiple = false)]
#[command(next_help_heading = "The way back")]
pub(super) struct WayBack {
    /// Solve the instance, and answer the source problem by its optimum
    #[arg(long)]
    solve: bool,

    /// Map this result's first stage back to the source problem
    #[arg(long, value_name = "RESULT.json")]
    plan: Option<PathBuf>,

    /// Map these items back: names or numbers with commas between, or "" for none
    #[arg(long, value_name = "ITEMS")]
    first_stage: Option<String>,
}

/// A first stage, and what it means for the source problem.
#[derive(Serialize)]
pub(super) struct Answer {
    statement: String,
    first_stage: Vec<usize>,
    value: f64,
    /// Places of numbers, vertices, items or arcs, counted from 0.
    source_solution: Vec<usize>,
    source_value: f64,
    source_lower_bound: Option<f64>,
    #[serde(skip)]
    is_best: bool,
    #[serde(skip)]
    sentences: [String; 2],
}

impl WayBack {
    /// The file that is read, if there is one.
    pub(super) fn file(&self) -> Option<&Path> {
        self.plan.as_deref()
    }

    /// The answer to `question`, if a flag asks for one.
    pub(super) fn follow(
        &self,
        question: &Question,
        reduction: &Reduction,
        context: &Context,
    ) -> Result<Option<Answer>, Failure> {
        let instance = reduction.instance();
        let outcome = if self.solve {
            // Yes and no differ by 1 in a large total, which the usual gap would not tell apart.
            let solve = |_, context: &Context| rtst::solve(instance, Method::Auto, context);
            progress::watch(&context.clone().with_gap(LEAST_GAP), Wording::default(), solve)?
        } else if let Some(first_stage) = self.chosen(instance)? {
            rtst::evaluate(instance, &first_stage, context)?
        } else {
            return Ok(None);
        };
        Answer::new(question, reduction, outcome).map(Some)
    }

    fn chosen(&self, instance: &Instance) -> Result<Option<Vec<usize>>, Failure> {
        if let Some(path) = &self.plan {
            let stored = rtst::io::read_plan(input::open(path)?)?;
            if !stored.is_for(instance) {
                let cause = "the plan was made for another instance than this reduction's";
                return Err(Failure::bad_input(format!("{}: {cause}", path.display())));
            }
            return Ok(Some(instance.check_first_stage(&stored.plan.first_stage)?));
        }
        let items = self.first_stage.as_ref().map(|list| rtst::io::find_items(instance, list));
        items.transpose().map_err(|cause| Failure::bad_input(format!("--first-stage: {cause}")))
    }
}

impl Answer {
    fn new(question: &Question, reduction: &Reduction, outcome: Outcome) -> Result<Self, Failure> {
        let exit = Exit::of(&outcome);
        let Some(plan) = outcome.plan else {
            let reason = outcome.reason.unwrap_or_else(|| "stopped before any plan".into());
            return Err(Failure::new(exit, reason));
        };
        let relation = reduction.relation();
        let source_solution = reduction.map_back(&plan.first_stage)?;
        let source_value = question.cost(&source_solution, relation.source(plan.value));
        let source_bound = |bound: f64| {
            let whole = relation.source(bound * (1.0 - LEAST_GAP)).ceil();
            let proven = if question.has_whole_costs() { whole } else { relation.source(bound) };
            proven.min(source_value).max(0.0) + 0.0
        };
        let source_lower_bound = outcome.lower_bound.map(source_bound);
        let slack = if question.has_whole_costs() { 0.0 } else { VALUE * source_value };
        let bought = bought_now(reduction.instance(), &plan.first_stage);
        Ok(Self {
            statement: reduction.statement(),
            sentences: [
                format!("Buying {bought} now costs {} at worst.", text::amount(plan.value)),
                question.describe(&source_solution, source_value),
            ],
            first_stage: plan.first_stage,
            value: plan.value,
            source_solution,
            source_value,
            source_lower_bound,
            is_best: source_lower_bound.is_some_and(|bound| bound + slack >= source_value),
        })
    }

    pub(super) fn print(&self, json: bool) -> Result<(), Failure> {
        if json {
            return output::write(None, |out| rtst::io::write_json(self, out));
        }
        let verdict = match self.source_lower_bound {
            None => String::new(),
            Some(_) if self.is_best => "That is proven to be the best.\n".into(),
            Some(bound) => {
                format!("A better one may exist: the bound is {}.\n", text::amount(bound))
            }
        };
        output::print(&format!("{}\n{}\n{verdict}", self.statement, self.sentences.join("\n")))
    }
}

fn bought_now(instance: &Instance, items: &[usize]) -> String {
    let name = |&item: &usize| match instance.names() {
        Some(names) => text::printable(&names[item]),
        None => format!("item {item}"),
    };
    match items {
        [] => "nothing".into(),
        _ => items.iter().map(name).collect::<Vec<_>>().join(", "),
    }
}
