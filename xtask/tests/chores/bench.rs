//! `cargo xtask bench`.

use crate::{ended, xtask};

#[test]
fn both_methods_close_every_small_cell_and_agree() {
    let (succeeded, said) = ended(&mut xtask("bench --peers cbc --size 10 --time-limit 600"));
    assert!(succeeded, "{said}");
    assert!(said.contains("Of 49 cells the default closed 49 and the compact model 49."), "{said}");
}

#[test]
fn words_pick_the_cells() {
    let (_, said) = ended(&mut xtask("bench --peers cbc tree/hull selection/discrete --size 10"));
    assert!(said.contains("Of 2 cells"), "{said}");
    assert!(!ended(&mut xtask("bench forest")).0);
}

#[test]
fn programs_are_timed_without_a_peer() {
    let (succeeded, said) = ended(&mut xtask("bench program/ --size 12 --time-limit 600"));
    assert!(succeeded && !said.contains("open"), "{said}");
    assert_eq!(said.matches("| program/").count(), 3, "{said}");
}

/// A stand-in for `highs` that always ends with the same figures, and the race against it.
#[cfg(unix)]
fn against_stand_in(value: &str) -> (bool, String) {
    let folder = tempfile::TempDir::new().unwrap();
    let log = format!(
        "HiGHS version 0.1\nStatus Optimal\nPrimal bound {value}\nDual bound 0\nTiming 900"
    );
    std::fs::write(folder.path().join("script"), format!("#!/bin/sh\necho '{log}'\n")).unwrap();
    // A file that this process wrote could still be open in a sibling test's child, and would not run.
    let mut install = std::process::Command::new("install");
    assert!(ended(install.args(["script", "highs"]).current_dir(folder.path())).0);
    ended(
        xtask("bench tree/hull cover/hull --size 10 --time-limit 1000").env("PATH", folder.path()),
    )
}

#[test]
#[cfg(unix)]
fn a_peer_on_the_path_is_raced_and_its_value_checked() {
    let (succeeded, said) = against_stand_in("1e9");
    assert!(succeeded && said.contains("| HiGHS | 900.00 |") && said.contains("1 more"), "{said}");
    let (succeeded, said) = against_stand_in("1");
    assert!(!succeeded && said.contains("HiGHS has a plan that costs 1"), "{said}");
}
