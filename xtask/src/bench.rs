//! `cargo xtask bench`: the default method beside the compact model, as ratios within one run.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use rtst::Method;
use rtst::generate::{ProblemKind, Recipe, SetKind};
use rtst::tolerance::DEFAULT_GAP;

use crate::stats;
use crate::trial::{self, Race};

/// The problems, at sizes where the compact model needs from a moment to many seconds.
const PROBLEMS: [(ProblemKind, usize); 7] = [
    (ProblemKind::Selection, 1000),
    (ProblemKind::Representatives, 1000),
    (ProblemKind::Layered, 500),
    (ProblemKind::Grid, 500),
    (ProblemKind::Tree, 90),
    (ProblemKind::Assignment, 400),
    (ProblemKind::Cover, 60),
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only the cells whose name, such as tree/hull, holds one of these words
    #[arg(value_name = "WORD")]
    filters: Vec<String>,

    /// The number of items in every cell [default: from 60 to 1000, by problem]
    #[arg(long, value_name = "N")]
    size: Option<usize>,

    /// The instances' seed
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,

    /// About which share of a solution's possible rise can come about, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = Recipe::DEFAULT_BUDGET)]
    budget: f64,

    /// The seconds that each method has for each cell
    #[arg(long, value_name = "SECONDS", default_value_t = 5.0, value_parser = trial::seconds)]
    time_limit: f64,

    /// The default method's threads; CBC always has one
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
}

/// The seconds that each method needed, or `None` where it ran out of time.
#[derive(Clone, Copy)]
struct Times {
    default: Option<f64>,
    compact: Option<f64>,
    limit: f64,
}

impl Times {
    /// How many times faster the default is. A method that ran out of time counts at the limit.
    fn ratio(self) -> f64 {
        self.compact.unwrap_or(self.limit) / self.default.unwrap_or(self.limit)
    }

    fn columns(self) -> String {
        let limit = format!("> {}", self.limit);
        let [default, compact] = [self.default, self.compact]
            .map(|seconds| seconds.map_or(limit.clone(), |seconds| format!("{seconds:.4}")));
        let ratio = match (self.default, self.compact) {
            (Some(_), Some(_)) => format!("{:.1}", self.ratio()),
            (Some(_), None) => format!("> {:.1}", self.ratio()),
            (None, Some(_)) => format!("< {:.1}", self.ratio()),
            (None, None) => "?".into(),
        };
        format!("{default:>10} {compact:>10} {ratio:>10}")
    }
}

impl Args {
    fn cells(&self) -> Vec<(String, Recipe)> {
        let mut cells = Vec::new();
        for (problem, size) in PROBLEMS {
            for &set in SetKind::ALL {
                let recipe = Recipe::new(problem, set, self.size.unwrap_or(size));
                let recipe = recipe.with_seed(self.seed).with_budget(self.budget);
                cells.push((format!("{problem}/{set}"), recipe));
            }
        }
        let is_asked = |name: &str| self.filters.iter().any(|word| name.contains(word));
        cells.retain(|(name, _)| self.filters.is_empty() || is_asked(name));
        cells
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let cells = args.cells();
    ensure!(!cells.is_empty(), "no cell's name, such as tree/hull, holds any of these words");
    let race = Race { time_limit: args.time_limit, gap: DEFAULT_GAP, threads: args.threads };
    let mut out = io::stdout();
    let headings = ["default s", "compact s", "ratio"].map(|heading| format!("{heading:>10}"));
    writeln!(out, "{:32} {:>7} {}", "cell", "items", headings.join(" "))?;
    let mut all = Vec::new();
    for (name, recipe) in cells {
        let instance = recipe.build()?;
        let finishes = race.run(&instance, &[Method::Auto, Method::Compact]);
        let [default, compact] = &finishes.with_context(|| name.clone())?[..] else {
            anyhow::bail!("{name}: the compact model does not apply");
        };
        let times =
            Times { default: default.seconds, compact: compact.seconds, limit: args.time_limit };
        writeln!(out, "{name:32} {:>7} {}", instance.items(), times.columns())?;
        all.push((name, times));
    }
    Ok(writeln!(out, "\n{}", summary(&all))?)
}

fn summary(cells: &[(String, Times)]) -> String {
    let ratios: Vec<f64> = cells.iter().map(|(_, times)| times.ratio()).collect();
    let worst = cells.iter().min_by(|a, b| a.1.ratio().total_cmp(&b.1.ratio()));
    let (name, least) = worst.map_or(("", f64::NAN), |(name, times)| (name, times.ratio()));
    let closed = |time: fn(&Times) -> Option<f64>| cells.iter().filter_map(|c| time(&c.1)).count();
    format!(
        "The geometric mean of the ratios is {:.1}, and the least is {least:.1} ({name}).\n\
         Of {} cells the default closed {} and the compact model {}. Open ones count at the limit.",
        stats::geometric_mean(&ratios),
        cells.len(),
        closed(|times| times.default),
        closed(|times| times.compact),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_against_the_time_limit_is_shown_as_a_bound() {
        let ratio = |default, compact| Times { default, compact, limit: 4.0 }.columns();
        assert!(ratio(Some(0.5), Some(1.0)).ends_with("  2.0"));
        assert!(ratio(Some(0.5), None).ends_with("> 8.0"));
        assert!(ratio(None, Some(2.0)).ends_with("< 0.5"));
        assert!(ratio(None, None).ends_with('?'));
    }
}
