//! The repository's chores, run as `cargo xtask`.

mod bench;
mod delegate;
mod experiments;
mod plot;
mod stats;
mod study;
mod trial;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// The repository's chores
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Build the program and run `rtst solve` with these arguments
    #[command(disable_help_flag = true)]
    Solve {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        args: Vec<OsString>,
    },
    /// Run the experiments on the paper's claims, and write their tables, plots and index page
    Experiments(study::Args),
    /// Time the default method beside the compact model
    Bench(bench::Args),
    /// Run the checks that CI runs
    Ci,
}

fn run(chore: Chore) -> Result<ExitCode> {
    match chore {
        Chore::Solve { args } => delegate::solve(&args),
        Chore::Experiments(args) => study::run(&args).map(|()| ExitCode::SUCCESS),
        Chore::Bench(args) => bench::run(&args).map(|()| ExitCode::SUCCESS),
        Chore::Ci => delegate::ci(),
    }
}

fn main() -> ExitCode {
    run(Chore::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
