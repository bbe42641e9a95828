//! `cargo xtask experiments`.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::{ended, xtask};

fn quick(folder: &Path, arguments: &str) -> (bool, String) {
    ended(xtask(&format!("experiments --quick {arguments}")).current_dir(folder))
}

#[track_caller]
fn succeed(folder: &Path, arguments: &str) -> String {
    let (succeeded, said) = quick(folder, arguments);
    assert!(succeeded, "{said}");
    said
}

/// A table without its last column, `seconds`.
fn timings_aside(path: PathBuf) -> Vec<String> {
    let table = fs::read_to_string(path).unwrap();
    assert!(table.lines().next().unwrap().ends_with(",seconds"));
    table.lines().map(|row| row.rsplit_once(',').unwrap().0.into()).collect()
}

#[test]
fn each_experiment_gets_a_table_a_plot_and_a_place_in_the_index() {
    let folder = TempDir::new().unwrap();
    succeed(folder.path(), "--time-limit 0.01 --out all");
    let read = |name: &str| fs::read_to_string(folder.path().join("all").join(name)).unwrap();
    let index = read("index.html");
    assert!(!index.contains("NaN"), "{index}");
    for name in ["ratios", "gaps", "waiting", "fptas", "profile", "hardness"] {
        assert!(read(&format!("{name}.csv")).lines().count() > 20, "{name}");
        assert!(read(&format!("{name}.svg")).contains("<polyline"), "{name}");
        assert!(index.contains(&format!("src=\"{name}.svg\"")), "{name}");
    }
}

#[test]
fn shards_merge_into_the_table_of_one_run() {
    let folder = TempDir::new().unwrap();
    let at = folder.path();
    succeed(at, "fptas --out whole");
    assert!(succeed(at, "fptas --out a --shard 1/2").contains("unfinished"));
    succeed(at, "fptas --out b --shard 2/2");
    assert!(!quick(at, "fptas --out merged --merge a").0);
    assert!(!at.join("merged/fptas.csv").exists());
    succeed(at, "fptas --out merged --merge a b");
    // In a shared folder, the last shard merges.
    succeed(at, "fptas --out a --shard 2/2");
    for merged in ["merged/fptas.csv", "a/fptas.csv"] {
        assert_eq!(timings_aside(at.join(merged)), timings_aside(at.join("whole/fptas.csv")));
    }
}

#[test]
fn a_run_repeats_only_what_is_unfinished_and_notices_damage() {
    let folder = TempDir::new().unwrap();
    let at = folder.path();
    succeed(at, "fptas --out .");
    let first = fs::read(at.join("fptas.csv")).unwrap();
    assert!(succeed(at, "fptas --out .").contains("Ran 0 jobs"));
    assert_eq!(fs::read(at.join("fptas.csv")).unwrap(), first);

    let part = at.join("parts/fptas/counterexample_e4.csv");
    fs::remove_file(&part).unwrap();
    assert!(succeed(at, "fptas --out .").contains("Ran 1 job "));
    fs::write(&part, "").unwrap();
    let (succeeded, said) = quick(at, "fptas --out .");
    assert!(!succeeded && said.contains("counterexample_e4.csv"), "{said}");
    assert!(!succeed(at, "fptas --out . --fresh").contains("Keeping"));
}
