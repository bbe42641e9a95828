//! The chores that hand over to another program.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};

/// The top folder of the repository.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the repository")
}

/// Runs `rtst solve` in the caller's folder. The release profile is the one in which CBC was
/// compiled for this very program.
pub(crate) fn solve(args: &[OsString]) -> Result<ExitCode> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["run", "--release", "--package", "rtst-cli", "--manifest-path"]);
    hand_over(cargo.arg(root().join("Cargo.toml")).args(["--", "solve"]).args(args))
}

pub(crate) fn ci() -> Result<ExitCode> {
    hand_over(Command::new(root().join(".ci/run")).current_dir(root()))
}

/// Lets `command` take this process's place, so that Ctrl-C and the exit status are its own.
fn hand_over(command: &mut Command) -> Result<ExitCode> {
    // `cargo run` describes this package in the environment. A build script that watches one of
    // these variables would take the change for a reason to run again.
    for (name, _) in env::vars_os() {
        let describes = |prefix| name.to_string_lossy().starts_with(prefix);
        if describes("CARGO_PKG_") || describes("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    #[cfg(unix)]
    let ended = Err(std::os::unix::process::CommandExt::exec(command));
    #[cfg(not(unix))]
    let ended = command.status().map(|status| status.code().map_or(1, |code| code as u8).into());
    ended.with_context(|| format!("{} could not be run", command.get_program().display()))
}
