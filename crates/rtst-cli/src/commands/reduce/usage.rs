//! The flags that every source problem shares.

use std::path::PathBuf;

use super::answer::WayBack;
use crate::limits::Limits;

/// What to do with a reduction.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Usage {
    /// Print the instance as JSON, not as a table; on the way back, print the answer as JSON
    #[arg(long)]
    pub(super) json: bool,

    /// Print the instance's graph for Graphviz
    #[arg(long, conflicts_with_all = ["json", "way_back", "output"])]
    pub(super) graphviz: bool,

    /// Write the instance to a .json file, or its graph to a .dot or .gv file
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,

    #[command(flatten)]
    pub(super) way_back: WayBack,
    #[command(flatten)]
    pub(super) limits: Limits,
}
