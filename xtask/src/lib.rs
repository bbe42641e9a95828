//! The chores that hand over to another program. They need the standard library alone.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

/// The methods that hand a model to CBC, Clp or Clarabel, on some instances or on all.
const METHODS_OF_CBC: [&str; 6] =
    ["compact", "generation", "min-max", "scenario", "linearize", "rounding"];

/// The top folder of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the repository")
}

/// Builds the program, with CBC only if `args` ask for it, and runs `rtst solve` in the caller's folder.
pub fn solve(args: &[OsString]) -> ExitCode {
    // With no compiler for CBC, the program itself says which methods remain.
    let build: &[&str] = if asks_for_cbc(args) && has_cpp_compiler() {
        &["--release"]
    } else {
        &["--profile", "quick", "--no-default-features"]
    };
    hand_over(cargo_run("rtst-cli").args(build).args(["--", "solve"]).args(args))
}

/// Builds the experiments and the benchmark, and runs the one that `args` start with.
pub fn study(args: &[OsString]) -> ExitCode {
    // CBC is compiled once for each profile, so all that needs it uses the release profile.
    hand_over(cargo_run("xtask").args(["--release", "--"]).args(args))
}

/// Builds the Python package, and runs its tests and linters.
pub fn python() -> ExitCode {
    hand_over(Command::new(root().join(".ci/python")).current_dir(root()))
}

/// Runs the checks that CI runs.
pub fn ci() -> ExitCode {
    hand_over(Command::new(root().join(".ci/run")).current_dir(root()))
}

fn asks_for_cbc(args: &[OsString]) -> bool {
    let words = Vec::from_iter(args.iter().map(|word| word.to_string_lossy()));
    let method = |at: usize| match &*words[at] {
        "--method" => words.get(at + 1).map(|name| &**name),
        word => word.strip_prefix("--method="),
    };
    (0..words.len())
        .filter_map(method)
        .any(|name| METHODS_OF_CBC.contains(&&*name.replace('_', "-")))
}

fn has_cpp_compiler() -> bool {
    cfg!(windows)
        || env::var_os("CXX").is_some()
        || Command::new("c++").arg("--version").output().is_ok()
}

fn cargo_run(package: &str) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["run", "--package", package, "--manifest-path"]).arg(root().join("Cargo.toml"));
    cargo
}

/// Lets `command` take this process's place, so that Ctrl-C and the exit status are its own.
fn hand_over(command: &mut Command) -> ExitCode {
    // `cargo run` describes this package in the environment. A build script that watches one of
    // these variables would take the change for a reason to run again.
    for (name, _) in env::vars_os() {
        let describes = |prefix| name.to_string_lossy().starts_with(prefix);
        if describes("CARGO_PKG_") || describes("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    #[cfg(unix)]
    let error = std::os::unix::process::CommandExt::exec(command);
    #[cfg(not(unix))]
    let error = match command.status() {
        Ok(status) => return status.code().map_or(1, |code| code as u8).into(),
        Err(error) => error,
    };
    eprintln!("error: {} could not be run: {error}", command.get_program().display());
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_method_that_needs_it_asks_for_cbc() {
        let asks = |line: &str| asks_for_cbc(&Vec::from_iter(line.split(' ').map(OsString::from)));
        assert!(asks("in.json --method compact") && asks("--method=min_max in.json"));
        assert!(!asks("compact --gap 0") && !asks("in.json --method fptas") && !asks("--method"));
    }
}
