//! The flags of `cargo xtask experiments`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::shard::Shard;
use crate::job::{Experiment, Scale};
use crate::{experiments, trial};

const EXAMPLES: &str = "\
A stopped run goes on where it stopped. The shard that finishes last writes the tables:
  seq 8 | parallel cargo xtask experiments --seeds 50 --shard {}/8
Shards that ran in folders of their own are gathered afterwards, with the same names and flags:
  cargo xtask experiments --seeds 50 --merge shard-*";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The experiments to run [default: all]
    #[arg(value_name = "NAME", value_parser = names())]
    names: Vec<String>,

    /// Fewer and smaller instances, for a first look
    #[arg(long)]
    quick: bool,

    /// The folder for tables, plots and finished jobs [default: target/experiments]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Random instances for each setting of a race; the other experiments take a few times as many
    /// [default: 3, or 1 with --quick]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=10_000))]
    seeds: Option<u64>,

    /// The seconds that an exact method has in a race [default: 0.5, or 0.25 with --quick]
    #[arg(long, value_name = "SECONDS", value_parser = trial::seconds)]
    time_limit: Option<f64>,

    /// Run only share I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,

    /// Run nothing, and make the tables of the jobs finished in --out and in these folders
    #[arg(long, value_name = "DIR", num_args = 0.., conflicts_with = "shard")]
    pub(super) merge: Option<Vec<PathBuf>>,

    /// Repeat finished jobs too, as after a change to the solver
    #[arg(long, conflicts_with_all = ["shard", "merge"])]
    pub(super) fresh: bool,
}

fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(
        experiments::ALL.map(|one| PossibleValue::new(one.name).help(one.title)),
    )
}

impl Args {
    /// The chosen experiments, in an order that is the same for every shard.
    pub(super) fn experiments(&self) -> impl Iterator<Item = &'static Experiment> {
        let is_named = |name| self.names.is_empty() || self.names.iter().any(|one| one == name);
        experiments::ALL.into_iter().filter(move |experiment| is_named(experiment.name))
    }

    pub(super) fn folder(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| xtask::root().join("target/experiments"))
    }

    pub(super) fn scale(&self) -> Scale {
        let (seeds, time_limit) = if self.quick { (1, 0.25) } else { (3, 0.5) };
        Scale {
            is_quick: self.quick,
            seeds: self.seeds.unwrap_or(seeds),
            time_limit: self.time_limit.unwrap_or(time_limit),
        }
    }
}
