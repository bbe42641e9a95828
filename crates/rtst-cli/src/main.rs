//! The program `rtst`.

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    rtst_cli::main(env::args_os()).into()
}
