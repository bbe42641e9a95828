//! The repository's chores, run as `cargo xtask`.

mod delegate;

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
    /// Run the checks that CI runs
    Ci,
}

fn run(chore: Chore) -> Result<ExitCode> {
    match chore {
        Chore::Solve { args } => delegate::solve(&args),
        Chore::Ci => delegate::ci(),
    }
}

fn main() -> ExitCode {
    run(Chore::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
