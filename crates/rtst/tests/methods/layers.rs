//! Each crate depends only on the layers below it, and native code stays in one of them.

use std::collections::BTreeSet;
use std::process::Command;

const BASE: &[&str] = &["rtst-core", "rtst-uncertainty", "rtst-search"];
const PROBLEMS: &[&str] = &["rtst-selection", "rtst-rs", "rtst-path", "rtst-tree", "rtst-binary"];
const SERVICES: &[&str] = &["rtst-reductions", "rtst-generate", "rtst-io"];

/// The crates of the workspace that `name` may depend on directly.
fn allowed(name: &str) -> Vec<&'static str> {
    match name {
        "rtst-core" => Vec::new(),
        "rtst-uncertainty" | "rtst-mip" => BASE[..1].into(),
        "rtst-search" => BASE[..2].into(),
        "rtst-solve" => BASE.into(),
        _ if PROBLEMS.contains(&name) => BASE.into(),
        _ if SERVICES.contains(&name) => [&BASE[..2], PROBLEMS].concat(),
        "rtst" => [BASE, PROBLEMS, SERVICES, &["rtst-mip", "rtst-solve"]].concat(),
        "rtst-cli" => vec!["rtst"],
        "rtst-python" => vec!["rtst", "rtst-cli"],
        _ => panic!("{name} has no layer"),
    }
}

/// The names in the tree of what it takes to build the chosen packages.
fn tree(choice: &[&str]) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--edges", "normal,build", "--prefix", "none"])
        .args(choice)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let listing = String::from_utf8(output.stdout).unwrap();
    listing.lines().filter_map(|line| line.split_whitespace().next()).map(String::from).collect()
}

/// The workspace's crates, less `xtask`, which may use anything.
fn crates() -> Vec<String> {
    let members = tree(&["--workspace", "--depth", "0"]);
    members.into_iter().filter(|name| name != "xtask").collect()
}

#[test]
fn each_crate_depends_only_on_the_layers_below_it() {
    let crates = crates();
    assert!(crates.len() >= 15);
    for name in &crates {
        for used in tree(&["--package", name, "--depth", "1"]) {
            let is_ours = used != *name && crates.contains(&used);
            assert!(!is_ours || allowed(name).contains(&used.as_str()), "{name} depends on {used}");
        }
    }
}

#[test]
fn only_the_solvers_and_the_front_door_need_a_c_compiler() {
    let compiles_c = |name: &String| tree(&["--package", name]).contains("cc");
    let native: Vec<String> = crates().into_iter().filter(compiles_c).collect();
    assert_eq!(native, ["rtst", "rtst-cli", "rtst-mip", "rtst-python"]);
    for name in ["rtst", "rtst-cli", "rtst-python"] {
        assert!(!tree(&["--package", name, "--no-default-features"]).contains("cc"), "{name}");
    }
}
