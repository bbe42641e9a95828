//! `rtst generate`: a seeded instance or program, or one of the paper's worst cases.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};
use rtst::Invalid;
use rtst::decide::text;
use rtst::generate::worst_case::{self, WorstCase};
use rtst::generate::{ProblemKind, ProgramKind, ProgramRecipe, Recipe, SetKind};
use rtst::io::Document;

use crate::exit::{Exit, Failure};
use crate::{output, target, values};

const EXAMPLES: &str = "\
Examples:
  rtst generate tree hull --size 300 --seed 7 -o tree.json
  rtst generate layered group-budgets --budget 0.5 --dimension 2
  rtst generate program knapsack --size 120
  rtst generate observation-2 --routes 16";

#[derive(clap::Args)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true,
    disable_help_subcommand = true,
    subcommand_value_name = "FAMILY",
    subcommand_help_heading = "Programs and worst cases",
    after_help = EXAMPLES
)]
pub(crate) struct Args {
    #[command(subcommand)]
    special: Option<Special>,

    /// What must be bought
    #[arg(required = true, value_parser = OneOf(ProblemKind::ALL, ProblemKind::name))]
    problem: Option<ProblemKind>,

    /// What prices may be later
    #[arg(required = true, value_parser = OneOf(SetKind::ALL, SetKind::name))]
    set: Option<SetKind>,

    /// The number of items; graphs and assignments round it down to fit their shape
    #[arg(long, value_name = "N", default_value_t = 30)]
    size: usize,

    /// One seed gives the same instance on every platform
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// About which share of a solution's possible rise can come about, from 0 to 1
    #[arg(long, value_name = "SHARE", value_parser = values::ratio)]
    #[arg(default_value_t = Recipe::DEFAULT_BUDGET)]
    budget: f64,

    /// The number of the set's groups, weighted budgets or factors [default: 3], or of its
    /// scenarios [default: 6]
    #[arg(long, value_name = "K")]
    dimension: Option<usize>,

    /// Write the instance to this .json file, not to standard output
    #[arg(short, long, value_name = "FILE", global = true)]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::Subcommand)]
enum Special {
    /// A two-stage program
    Program(ProgramArgs),
    #[command(flatten)]
    WorstCase(Family),
}

#[derive(Clone, Copy, clap::Args)]
struct ProgramArgs {
    /// What is decided
    #[arg(value_parser = OneOf(ProgramKind::ALL, ProgramKind::name))]
    kind: ProgramKind,

    /// The most variables
    #[arg(long, value_name = "N", default_value_t = 30)]
    size: usize,

    /// One seed gives the same program on every platform
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// The share of the factors that can be at their worst together, from 0 to 1
    #[arg(long, value_name = "SHARE", value_parser = values::ratio)]
    #[arg(default_value_t = Recipe::DEFAULT_BUDGET)]
    budget: f64,
}

#[derive(Clone, Copy, clap::Subcommand)]
enum Family {
    /// M routes under an absolute budget, with an integrality gap of M
    #[command(name = "observation-2")]
    FanUnderBudget(Routes),
    /// M routes under an ellipsoid, with an integrality gap of √M
    #[command(name = "observation-3")]
    FanUnderEllipsoid(Routes),
    /// Selection on which the grid of Theorem 9, as printed, misses the factor 1 + ε
    #[command(name = "theorem-9")]
    CoarseGrid {
        /// The number of items; the grid fails for every ε above 2 / N
        #[arg(long, value_name = "N", default_value_t = 10)]
        size: usize,
    },
    /// Selection on which rounding loses a factor of nearly 2
    #[command(name = "theorem-13")]
    TightSelection(Margin),
    /// Selection with an integrality gap of 4/3
    #[command(name = "theorem-14")]
    SelectionGap,
    /// Representatives on which rounding loses a factor of nearly 2
    #[command(name = "theorem-16")]
    TightRepresentatives(Margin),
}

#[derive(Clone, Copy, clap::Args)]
struct Routes {
    /// The number of routes
    #[arg(long, value_name = "M", default_value_t = 4)]
    routes: usize,
}

#[derive(Clone, Copy, clap::Args)]
struct Margin {
    /// Above 0 and at most 0.25; the smaller it is, the closer the factor comes to 2
    #[arg(long, value_name = "MU", default_value_t = 0.01, value_parser = values::ratio)]
    margin: f64,
}

/// A parser that lists the names of `kinds` in the help, and reads all that their `FromStr` does.
#[derive(Clone)]
struct OneOf<K: 'static>(&'static [K], fn(K) -> &'static str);

impl<K: Copy + FromStr<Err = Invalid> + Send + Sync> TypedValueParser for OneOf<K> {
    type Value = K;

    fn parse_ref(&self, of: &Command, arg: Option<&Arg>, typed: &OsStr) -> Result<K, clap::Error> {
        (|text: &str| text.parse().map_err(|invalid: Invalid| invalid.cause))
            .parse_ref(of, arg, typed)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let Self(kinds, name) = self;
        Some(Box::new(kinds.iter().map(|&kind| PossibleValue::new(name(kind)))))
    }
}

impl Family {
    fn build(self) -> Result<WorstCase, Invalid> {
        match self {
            Self::FanUnderBudget(Routes { routes }) => worst_case::fan_under_budget(routes),
            Self::FanUnderEllipsoid(Routes { routes }) => worst_case::fan_under_ellipsoid(routes),
            Self::CoarseGrid { size } => worst_case::coarse_grid(size),
            Self::TightSelection(Margin { margin }) => worst_case::tight_selection_rounding(margin),
            Self::SelectionGap => worst_case::selection_gap(),
            Self::TightRepresentatives(Margin { margin }) => {
                worst_case::tight_representatives_rounding(margin)
            }
        }
    }
}

pub(crate) fn run(args: Args) -> Result<Exit, Failure> {
    if let Some(path) = &args.output {
        target::check(path, [])?;
        if !matches!(&*output::format_of(path), "json" | "") {
            let cause = "an instance is written as .json; `rtst convert` makes other forms of it";
            return Err(Failure::bad_input(format!("-o {}: {cause}", path.display())));
        }
    }
    // The library names each parameter as its flag is named.
    let document = build(&args).map_err(|invalid| Failure::bad_input(format!("--{invalid}")))?;
    output::write_instance(&document, args.output.as_deref())?;
    Ok(Exit::Answer)
}

fn build(args: &Args) -> Result<Document, Invalid> {
    if let Some(Special::Program(ProgramArgs { kind, size, seed, budget })) = args.special {
        return Ok(ProgramRecipe::new(kind, size)
            .with_seed(seed)
            .with_budget(budget)
            .build()?
            .into());
    }
    if let Some(Special::WorstCase(family)) = args.special {
        let case = family.build()?;
        output::tell("note", &derived_values(&case));
        return Ok(case.instance.into());
    }
    let (problem, set) = args.problem.zip(args.set).expect("clap asks for both or a worst case");
    let recipe = Recipe::new(problem, set, args.size).with_seed(args.seed).with_budget(args.budget);
    args.dimension
        .map_or(recipe, |dimension| recipe.with_dimension(dimension))
        .build()
        .map(Document::from)
}

fn derived_values(case: &WorstCase) -> String {
    let [optimum, relaxation] = [case.optimum, case.relaxation].map(text::amount);
    let misled =
        case.misled.map(|cost| format!("; the method's plan costs {}", text::amount(cost)));
    format!("the optimum is {optimum}, the relaxation's {relaxation}{}", misled.unwrap_or_default())
}
