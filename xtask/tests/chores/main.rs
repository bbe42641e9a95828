//! The chores as their users run them.

mod bench;
mod docs;
mod experiments;
mod imports;

use std::process::{Command, Output};

fn xtask(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.args(arguments.split_whitespace());
    command
}

/// Whether `command` succeeded, and all that it printed.
fn ended(command: &mut Command) -> (bool, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    (status.success(), String::from_utf8([stdout, stderr].concat()).unwrap())
}
