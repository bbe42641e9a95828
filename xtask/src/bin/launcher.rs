//! What `cargo xtask` starts. It builds in a second, and then builds only what its chore needs.

use std::env;
use std::process::ExitCode;

const HELP: &str = "\
The repository's chores

Usage: cargo xtask <CHORE> [--help]

Chores:
  solve        Build the program and run `rtst solve` with these arguments
  experiments  Run the experiments on the paper's claims, and write their tables, plots and index page
  bench        Race the default method against general solvers on the compact model
  python       Build the Python package in a virtual environment, and run its tests and linters
  ci           Run the checks that CI runs";

fn main() -> ExitCode {
    let mut args = Vec::from_iter(env::args_os().skip(1));
    if args.len() == 2 && args[0] == "help" {
        args = vec![args.remove(1), "--help".into()];
    }
    match (args.first().and_then(|chore| chore.to_str()), args.len()) {
        (Some("solve"), _) => xtask::solve(&args[1..]),
        (Some("experiments" | "bench"), _) => xtask::study(&args),
        (Some("python"), 1) => xtask::python(),
        (Some("ci"), 1) => xtask::ci(),
        (Some("help" | "--help" | "-h"), _) => {
            println!("{HELP}");
            ExitCode::SUCCESS
        }
        _ => {
            eprintln!("{HELP}");
            ExitCode::from(2)
        }
    }
}
