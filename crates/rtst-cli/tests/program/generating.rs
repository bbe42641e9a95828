//! `rtst generate`.

use rtst::generate::{ProblemKind, SetKind};
use serde_json::Value;

use crate::support::{Desk, assert_near};

#[test]
fn every_problem_under_every_set_is_written_solved_and_verified() {
    let desk = Desk::new();
    for problem in ProblemKind::ALL {
        for set in SetKind::ALL {
            assert_eq!(desk.answer(&format!("generate {problem} {set} --size 12 -o i.json")), "");
            let instance: Value = serde_json::from_str(&desk.read("i.json")).unwrap();
            assert_eq!(instance["uncertainty"]["type"], set.name().replace('-', "_"));
            assert_eq!(desk.json("solve i.json -o plan.json")["status"], "optimal");
            desk.answer("verify i.json --plan plan.json");
        }
    }
}

#[test]
fn one_seed_gives_the_same_file_and_each_flag_another() {
    let desk = Desk::new();
    let with = |flags| desk.answer(&format!("generate tree group_budgets {flags}"));
    assert_eq!(with(""), with("--seed 0"));
    for flags in ["--seed 1", "--size 31", "--budget 50%", "--dimension 2"] {
        assert_ne!(with(""), with(flags), "{flags}");
    }
}

#[test]
fn each_worst_case_has_the_optimum_that_its_note_states() {
    let desk = Desk::new();
    for (family, optimum) in [
        ("observation-2 --routes 6", 6.0),
        ("observation-3 --routes 9", 9.0),
        ("theorem-9 --size 5", 10.0),
        ("theorem-13 --margin 0.1", 1.2),
        ("theorem-14", 2.0),
        ("theorem-16", 1.02),
    ] {
        let note = desk.run(&format!("generate {family} -o case.json")).err;
        assert!(note.contains(&format!("the optimum is {optimum},")), "{family}: {note}");
        assert_near(&desk.json("solve case.json --gap 0")["value"], optimum);
    }
}

#[test]
fn a_bad_parameter_is_refused_by_its_flag() {
    let desk = Desk::new();
    for (arguments, cause) in [
        ("tree", "<SET>"),
        ("tree box", "ellipsoid"),
        ("tree hull --size 3", "--size"),
        ("tree hull --size 99999999999", "--size"),
        ("tree hull --budget 2", "--budget"),
        ("tree absolute-budget --dimension 4", "--dimension"),
        ("tree hull -o tree.csv", ".json"),
        ("observation-2 --routes 0", "--routes"),
        ("theorem-13 --margin 0.3", "--margin"),
        ("theorem-14 --seed 1", "--seed"),
    ] {
        desk.refuses(&format!("generate {arguments}"), 2, cause);
    }
}
