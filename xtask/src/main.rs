//! The chores that need the libraries and CBC. `cargo xtask` reaches them through the launcher.

mod bench;
mod experiments;
mod job;
mod plot;
mod stats;
mod study;
mod trial;

use std::process::ExitCode;

use clap::Parser;

/// The experiments and the benchmark
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Run the experiments on the paper's claims, and write their tables, plots and index page
    Experiments(study::Args),
    /// Race the default method against general solvers on the compact model
    Bench(bench::Args),
}

fn main() -> ExitCode {
    let ended = match Chore::parse() {
        Chore::Experiments(args) => study::run(&args),
        Chore::Bench(args) => bench::run(&args),
    };
    if let Err(error) = ended {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
