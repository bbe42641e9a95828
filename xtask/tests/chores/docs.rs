//! The page on the paper stays true to the code.

use std::fs;
use std::path::{Path, PathBuf};

fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

/// The links of the form ``[`crate::function`](file)`` in `text`, as the bare name and the file.
fn functions(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("[`").skip(1).filter_map(|link| {
        let (name, rest) = link.split_once("`](")?;
        Some((name.rsplit("::").next()?, rest.split_once(')')?.0))
    })
}

#[test]
fn every_function_and_test_that_it_names_is_in_the_file_that_it_links_to() {
    let page = fs::read_to_string(docs().join("paper.md")).unwrap();
    for (name, file) in functions(&page) {
        let code = fs::read_to_string(docs().join(file)).unwrap_or_default();
        assert!(code.contains(&format!("fn {name}(")), "{file} has no function {name}");
    }
}

#[test]
fn every_result_has_a_row_with_a_function_and_a_test() {
    let page = fs::read_to_string(docs().join("paper.md")).unwrap();
    for (kind, count) in [("Theorem", 21), ("Observation", 4), ("Lemma", 1), ("Corollary", 1)] {
        for start in (1..=count).map(|number| format!("| {kind} {number} |")) {
            let row = page.lines().find(|line| line.starts_with(&start)).unwrap_or_default();
            let links_into = |folder| functions(row).any(|(_, file)| file.contains(folder));
            assert!(links_into("/src/") && links_into("/tests/"), "{start}");
        }
    }
}
