//! Shortens the program's start on Linux, which takes as long as many a search.
//!
//! CBC's C++ library is linked statically where GCC has it so, since loading the shared one takes about a
//! millisecond. The program gets a fixed address, since relocating it takes half of one.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=CXX");
    let is = |name: &str, value: &str| env::var(name).is_ok_and(|found| found == value);
    let is_native = env::var("HOST").is_ok_and(|host| is("TARGET", &host));
    let is_static =
        env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|all| all.contains("crt-static"));
    if is("CARGO_CFG_TARGET_OS", "linux") && is("CARGO_CFG_TARGET_ENV", "gnu") && !is_static {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    if is("CARGO_FEATURE_CBC", "1") && is("CARGO_CFG_TARGET_OS", "linux") && is_native {
        // Without the archive the program works as well, so there is nothing to report.
        if let Some(folder) = folder_with_archive() {
            println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
        }
    }
}

/// A folder that holds `libstdc++.a` alone, so that a linker which looks there first takes that.
fn folder_with_archive() -> Option<PathBuf> {
    let compiler = env::var_os("CXX").unwrap_or_else(|| "c++".into());
    let found = Command::new(compiler).arg("-print-file-name=libstdc++.a").output().ok()?;
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    fs::copy(String::from_utf8(found.stdout).ok()?.trim(), folder.join("libstdc++.a")).ok()?;
    Some(folder)
}
