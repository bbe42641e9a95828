//! The program `rtst`: flags in, an answer on standard output, and an exit status.
//!
//! It is a library only so that the Python package can hold it. Nothing here is a promise to others.

mod commands;
mod delivery;
mod dialect;
#[doc(hidden)]
pub mod embedded;
mod exit;
mod input;
mod limits;
mod method;
mod output;
mod progress;
mod search;
mod stop;
mod stored;
mod target;
mod values;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use crate::exit::{Exit, Failure};

/// The version, with the notice that the bundled solvers' licences ask of a binary.
#[cfg(feature = "cbc")]
const VERSION: &str = concat!(
    env!("CARGO_PKG_VERSION"),
    "\nThis program contains CBC, Clp, Cgl, Osi and CoinUtils from COIN-OR. Their source code is",
    "\navailable under the Eclipse Public License 2.0 from https://github.com/coin-or."
);
#[cfg(not(feature = "cbc"))]
const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "\nThis program was built without CBC.");

/// What to buy now, and what to leave until prices are known, with a proven bound on the optimum
#[derive(Parser)]
#[command(name = "rtst", version, long_version = VERSION, after_help = exit::HELP)]
struct Program {
    #[command(subcommand)]
    command: Command,
}

// Only the flags of the command that is called are built, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Find the items to buy now that cost least in the worst case
    Solve(commands::solve::Args),
    /// Solve for several budgets, to see what more cover costs
    Sweep(commands::sweep::Args),
    /// Find the worst-case cost of buying the given items now
    Evaluate(commands::evaluate::Args),
    /// Check a plan's worst-case cost from the proof that it carries
    Verify(commands::verify::Args),
    /// Find what remains to buy, now that prices are known
    Complete(commands::complete::Args),
    /// Try a plan on rows of prices, beside all now, all later and hindsight
    Backtest(commands::backtest::Args),
    /// Write the instance as JSON, or its compact model as LP or MPS
    Convert(commands::convert::Args),
    /// Write one page that explains a plan
    Report(commands::report::Args),
    /// Write a seeded random instance, or one of the paper's worst cases
    Generate(commands::generate::Args),
    /// Run the paper's hardness reductions, and map solutions back
    Reduce(commands::reduce::Args),
    /// Print a script that completes rtst's commands and flags in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the JSON Schema of instances, programs or results
    Schema { of: commands::describe::Subject },
}

fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Solve(args) => commands::solve::run(args),
        Command::Sweep(args) => commands::sweep::run(args),
        Command::Evaluate(args) => commands::evaluate::run(args),
        Command::Verify(args) => commands::verify::run(args),
        Command::Complete(args) => commands::complete::run(args),
        Command::Backtest(args) => commands::backtest::run(args),
        Command::Convert(args) => commands::convert::run(args),
        Command::Report(args) => commands::report::run(args),
        Command::Generate(args) => commands::generate::run(args),
        Command::Reduce(args) => commands::reduce::run(args),
        Command::Completions { shell } => {
            commands::describe::completions(shell, Program::command())
        }
        Command::Schema { of } => commands::describe::schema(of),
    }
}

/// Runs the program on `args`, which start with its name, and gives its exit status.
///
/// It takes over the process's signals, and may end the process itself.
#[doc(hidden)]
pub fn main(args: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Program::parse_from(args).command;
    stop::listen();
    run(command).unwrap_or_else(output::report) as u8
}
