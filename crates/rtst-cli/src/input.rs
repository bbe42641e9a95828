//! The input file, and the flags that make an instance of it.

use std::io;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, ValueEnum};
use rtst::Context;
use rtst::decide::{self, Sizing};
use rtst::io::{Dialect, Format, Goal, LimitRule, Recipe, SetChoice, Source};

use crate::dialect::DialectFlags;
use crate::exit::Failure;
use crate::{output, values};

/// The ellipsoid's radius in standard deviations, unless one is given.
const DEFAULT_RADIUS: f64 = 2.0;

#[derive(clap::Args)]
pub(crate) struct Input {
    /// An instance or program (.json), table (.csv, .tsv, .xlsx), network (.tntp, .gr) or 0-1 model (.mps,
    /// .lp); it may be gzipped, and - is standard input
    #[arg(value_name = "INPUT")]
    path: PathBuf,

    /// The format of INPUT, where its name does not tell: json, csv, tsv, xlsx, tntp, gr, mps or lp
    #[arg(long)]
    format: Option<Format>,

    #[command(flatten)]
    goal: GoalFlags,
    #[command(flatten)]
    tender: TenderFlags,
    #[command(flatten)]
    prices: PriceFlags,
    #[command(flatten)]
    program: ProgramFlags,
    #[command(flatten)]
    dialect: DialectFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "What must be bought")]
#[command(group = ArgGroup::new("goal").args(["select", "one_per", "from", "tree"]))]
struct GoalFlags {
    /// Exactly P items, or `all`
    #[arg(long, value_name = "P", value_parser = selection)]
    select: Option<Goal>,

    /// One item for each value in this column
    #[arg(long, value_name = "COLUMN")]
    one_per: Option<String>,

    /// ... and at most one for each value in this column: an assignment
    #[arg(long, value_name = "COLUMN", requires = "one_per")]
    at_most_one_per: Option<String>,

    /// A route from this node
    #[arg(long, value_name = "NODE", requires = "to")]
    from: Option<String>,

    /// ... to this node
    #[arg(long, value_name = "NODE", requires = "from")]
    to: Option<String>,

    /// Each row is two arcs with the same prices, unless its column `oneway` says yes
    #[arg(long, requires = "from")]
    two_way: bool,

    /// Let the route be any 0-1 flow, which may hold cycles
    #[arg(long, requires = "from")]
    allow_cycles: bool,

    /// A spanning tree
    #[arg(long)]
    tree: bool,

    /// Your word that a 0-1 model's polytope has only 0-1 vertices
    #[arg(long)]
    integral: bool,

    /// Items that are already contracted: names or numbers, with commas between
    #[arg(long, value_name = "ITEMS")]
    buy_now: Vec<String>,

    /// Items that cannot be bought now
    #[arg(long, value_name = "ITEMS")]
    not_now: Vec<String>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "A table of bids")]
struct TenderFlags {
    /// An item's name, joined from these columns
    #[arg(long, value_name = "COLUMN,COLUMN", value_delimiter = ',')]
    name: Vec<String>,

    /// How many units each row is; all prices are then for one unit, and totals are money
    #[arg(long, value_name = "COLUMN")]
    quantity: Option<String>,

    /// Rows with one value in this column share one later price
    #[arg(long, value_name = "COLUMN")]
    market: Option<String>,

    /// A limit on what is bought now, such as "cost <= 50000", "Loads per Carrier <= 900", "Loads per
    /// Carrier <= caps.csv" or "items where Carrier=Birch >= 2"; repeatable
    #[arg(long, value_name = "RULE")]
    limit: Vec<LimitRule>,

    /// A row whose price now is empty, or a word such as `no bid`, can be bought only later
    #[arg(long)]
    allow_no_bid: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Prices")]
#[command(group = ArgGroup::new("set").args(["budget", "relative_budget", "fit"]))]
struct PriceFlags {
    /// Past prices of each item or market, with dates down the rows or across, or a row for each price
    #[arg(long, value_name = "FILE")]
    observed: Option<PathBuf>,

    /// Choose the least budget, or radius, whose worst case holds on this share of past rows that
    /// it was not fitted on, such as 95%
    #[arg(long, value_name = "SHARE", value_parser = values::ratio, conflicts_with = "radius")]
    cover: Option<f64>,

    /// All rises add up to at most G
    #[arg(long, value_name = "G", value_parser = values::amount, allow_negative_numbers = true)]
    budget: Option<f64>,

    /// At most G prices rise fully, or more of them in part
    #[arg(long, value_name = "G", value_parser = values::amount, allow_negative_numbers = true)]
    relative_budget: Option<f64>,

    /// Prices now are (1 + R) × nominal
    #[arg(long, value_name = "R", value_parser = Ratio::by(values::premium), allow_hyphen_values = true)]
    premium: Option<Ratio>,

    /// A price may rise by R × nominal
    #[arg(long, value_name = "R", value_parser = Ratio::by(values::ratio), allow_negative_numbers = true)]
    rise: Option<Ratio>,

    /// A link's time may rise from free flow to that under this flow file's volumes
    #[arg(long, value_name = "FLOW.tntp")]
    congested: Option<PathBuf>,

    /// Build the set of later prices from --observed
    #[arg(long, value_name = "SET")]
    fit: Option<Fit>,

    /// The size of --fit ellipsoid, in standard deviations [default: 2]
    #[arg(long, value_name = "R", value_parser = values::amount, allow_negative_numbers = true)]
    radius: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "A 0-1 model as a two-stage program")]
struct ProgramFlags {
    /// These variables are the first stage, as in "open_*,loan"; with --rise R, each later
    /// coefficient may worsen by R times its size
    #[arg(long, value_name = "PATTERNS")]
    decide_now: Vec<String>,

    /// A table of `name` and `deviation`: by how much each named coefficient may worsen
    #[arg(long, value_name = "FILE")]
    deviations: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Fit {
    /// Any mixture of the past rows
    Hull,
    /// One of the past rows
    Discrete,
    /// Within --radius standard deviations of the past mean
    Ellipsoid,
}

/// A ratio, and whether it was typed as a percentage.
#[derive(Clone, Copy)]
struct Ratio {
    value: f64,
    is_percent: bool,
}

impl Ratio {
    fn by(parse: fn(&str) -> Result<f64, String>) -> impl Fn(&str) -> Result<Self, String> + Clone {
        move |text| Ok(Self { value: parse(text)?, is_percent: text.ends_with('%') })
    }
}

fn selection(text: &str) -> Result<Goal, String> {
    match text.parse() {
        Ok(count) => Ok(Goal::Select(count)),
        Err(_) if text.eq_ignore_ascii_case("all") => Ok(Goal::All),
        Err(_) => Err("it must be a whole number, or all".into()),
    }
}

/// The file at `path`, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Source, Failure> {
    if path == Path::new("-") {
        return Ok(Source::read("standard input", io::stdin().lock())?);
    }
    Ok(Source::open(path)?)
}

impl Input {
    /// The files that are read, INPUT first.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        let others = [&self.prices.congested, &self.prices.observed, &self.program.deviations]
            .into_iter()
            .flatten();
        let tables = self.tender.limit.iter().filter_map(LimitRule::file).map(Path::new);
        [&self.path].into_iter().chain(others).map(PathBuf::as_path).chain(tables)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect.dialect()
    }

    /// Whether no flag is given but those that say how tables are read.
    pub(crate) fn is_bare(&self) -> bool {
        let is_alone = self.paths().count() == 1 && self.prices.cover.is_none();
        is_alone && self.recipe(&open).is_ok_and(|recipe| recipe.is_bare())
    }

    /// Reads the instance, and shows the warnings.
    pub(crate) fn load(&self, sizing: Sizing, context: &Context) -> Result<decide::Input, Failure> {
        let (source, recipe) = (open(&self.path)?, self.recipe(&open)?);
        let input = decide::Input::read(source, recipe, self.sizing(sizing), context)?;
        output::warn_all(&input.document.warnings);
        Ok(input)
    }

    /// `--cover`, or else `otherwise`.
    pub(crate) fn sizing(&self, otherwise: Sizing) -> Sizing {
        self.prices.cover.map_or(otherwise, Sizing::Cover)
    }

    /// The flags, with what `open` finds for the files that they name.
    pub(crate) fn recipe(
        &self,
        open: &dyn Fn(&Path) -> Result<Source, Failure>,
    ) -> Result<Recipe, Failure> {
        let Self { goal, tender, prices, dialect, .. } = self;
        let mut recipe = Recipe::default();
        recipe.format = self.format;
        recipe.goal = goal.goal();
        recipe.integral = goal.integral;
        recipe.buy_now.clone_from(&goal.buy_now);
        recipe.not_now.clone_from(&goal.not_now);
        recipe.at_most_one_per.clone_from(&goal.at_most_one_per);
        recipe.two_way = goal.two_way;
        recipe.name.clone_from(&tender.name);
        recipe.quantity.clone_from(&tender.quantity);
        recipe.market.clone_from(&tender.market);
        recipe.allow_no_bid = tender.allow_no_bid;
        recipe.limits.clone_from(&tender.limit);
        for rule in &mut recipe.limits {
            rule.table = rule.file().map(Path::new).map(open).transpose()?;
        }
        recipe.premium = prices.premium.map(|premium| premium.value);
        recipe.rise = prices.rise.map(|rise| rise.value);
        for (flag, ratio) in [("--premium", prices.premium), ("--rise", prices.rise)] {
            recipe.in_percent.extend(ratio.filter(|ratio| ratio.is_percent).map(|_| flag.into()));
        }
        recipe.set = prices.set()?;
        recipe.congested = prices.congested.as_deref().map(open).transpose()?;
        recipe.observed = prices.observed.as_deref().map(open).transpose()?;
        recipe.decide_now.clone_from(&self.program.decide_now);
        recipe.deviations = self.program.deviations.as_deref().map(open).transpose()?;
        recipe.columns.clone_from(&dialect.column);
        recipe.dialect = dialect.dialect();
        Ok(recipe)
    }
}

impl GoalFlags {
    fn goal(&self) -> Option<Goal> {
        let route = |(from, to)| Goal::Route { from, to, allow_cycles: self.allow_cycles };
        (self.select.clone())
            .or(self.one_per.clone().map(Goal::OnePer))
            .or(self.from.clone().zip(self.to.clone()).map(route))
            .or(self.tree.then_some(Goal::Tree))
    }
}

impl PriceFlags {
    fn set(&self) -> Result<Option<SetChoice>, Failure> {
        let fitted = match (self.fit, self.radius) {
            (Some(Fit::Ellipsoid), radius) => {
                Some(SetChoice::Ellipsoid(radius.unwrap_or(DEFAULT_RADIUS)))
            }
            (_, Some(_)) => return Err(Failure::bad_input("--radius is only for --fit ellipsoid")),
            (Some(Fit::Hull), None) => Some(SetChoice::Hull),
            (Some(Fit::Discrete), None) => Some(SetChoice::Discrete),
            (None, None) => None,
        };
        let absolute = self.budget.map(SetChoice::Budget);
        Ok(fitted.or(absolute).or(self.relative_budget.map(SetChoice::RelativeBudget)))
    }
}
