//! Shortens the program's start on Linux, which takes as long as many a search.
//!
//! Loading and relocating the shared C and C++ libraries takes about two milliseconds, so they are linked
//! statically where the system has them so. Rust's own `crt-static` cannot be set for one program of a
//! workspace. `RTST_LINK=shared` keeps the shared libraries, as a heap profiler or a distribution needs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The libraries that Rust and CBC ask the linker for.
const ASKED: [&str; 8] = ["stdc++", "gcc_s", "util", "rt", "pthread", "m", "dl", "c"];

/// A program that needs threads, unwinding and mathematics to work.
const TRIAL: &str = "fn main() {
    let root = std::hint::black_box(2_f64).powf(0.3);
    assert!(std::thread::spawn(move || panic!(\"{root}\")).join().is_err());
}";

fn main() {
    let installed = ["COINUTILS", "OSI", "CLP", "CGL", "CBC"].map(|n| format!("CARGO_{n}_SYSTEM"));
    for name in installed.iter().map(String::as_str).chain(["CXX", "RTST_LINK"]) {
        println!("cargo::rerun-if-env-changed={name}");
    }
    let is = |name: &str, value: &str| env::var(name).is_ok_and(|found| found == value);
    let is_native = env::var("HOST").is_ok_and(|host| is("TARGET", &host));
    let is_static =
        env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|all| all.contains("crt-static"));
    let is_glibc = is("CARGO_CFG_TARGET_OS", "linux") && is("CARGO_CFG_TARGET_ENV", "gnu");
    // An installed CBC is a shared library itself.
    let is_shared = is("RTST_LINK", "shared") || installed.iter().any(|name| is(name, "1"));
    if is_glibc && is_native && !is_static && !is_shared {
        // With the shared libraries the program works as well, so there is nothing to report.
        for flag in static_flags(is("CARGO_FEATURE_CBC", "1")).into_iter().flatten() {
            println!("cargo::rustc-link-arg-bins={flag}");
        }
    }
}

/// The linker's flags for a static program, if a trial program that is linked with them runs.
fn static_flags(has_cbc: bool) -> Option<[String; 4]> {
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    let cxx = env::var("CXX").unwrap_or_else(|_| "c++".into());
    let mut archives = if has_cbc { archive(&cxx, "stdc++")? } else { String::new() };
    for name in ["gcc_eh", "gcc"].iter().chain(&ASKED[2..]) {
        archives += &archive("cc", name)?;
    }
    // The linker looks in this folder first, and finds a script that names the archives instead.
    for name in ASKED {
        fs::write(folder.join(format!("lib{name}.a")), format!("GROUP({archives})")).ok()?;
    }
    // Each file of CBC has code that runs at the start. Side by side, it takes a few pages and not fifty.
    let together = "-Wl,-z,keep-text-section-prefix";
    let flags =
        ["-static", "-no-pie", together, &format!("-L{}", folder.to_str()?)].map(String::from);
    trial_runs(&folder, &flags)?.then_some(flags)
}

/// The path of a library's archive, as a linker script has it.
fn archive(compiler: &str, name: &str) -> Option<String> {
    let found =
        Command::new(compiler).arg(format!("-print-file-name=lib{name}.a")).output().ok()?;
    let path = String::from_utf8(found.stdout).ok()?;
    Path::new(path.trim()).is_absolute().then(|| format!(" \"{}\"", path.trim()))
}

fn trial_runs(folder: &Path, flags: &[String]) -> Option<bool> {
    let (source, program) = (folder.join("trial.rs"), folder.join("trial"));
    fs::write(&source, TRIAL).ok()?;
    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.arg("--edition=2024").arg(source).arg("-o").arg(&program);
    rustc.args(env::var("CARGO_ENCODED_RUSTFLAGS").ok()?.split_terminator('\x1f'));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(flags.iter().map(|flag| format!("-Clink-arg={flag}")));
    let is_built = rustc.output().ok()?.status.success();
    Some(is_built && Command::new(program).output().ok()?.status.success())
}
