//! `rtst reduce`.

use serde_json::json;

use crate::support::{Desk, assert_near};

const TWO_ROUTES: &str = "min-max-path 0-1:1,3 1-2:2,2 0-2:6,0 --from 0 --to 2";

#[test]
fn the_help_has_an_example_of_each_result_and_each_runs_it() {
    let desk = Desk::new();
    let help = desk.answer("reduce --help");
    let examples = help.lines().filter_map(|line| line.split_once("  rtst "));
    let mut results = Vec::new();
    for (result, line) in examples.map(|(result, line)| (result.trim(), line)) {
        assert!(desk.answer(line).contains(&format!("{result}:")), "{line}");
        results.push(result.replace("Theorem ", ""));
    }
    assert_eq!(results.join(", "), "1, 1, Corollary 1, 2, 3, Observation 4, 4, 19, 20");
}

#[test]
fn every_chain_decides_subset_sum() {
    let desk = Desk::new();
    for set in ["", "--set hull", "--set polytope", "--set ellipsoid", "--set linearized"] {
        for problem in ["selection", "representatives", "tree", "path"] {
            for (target, places, miss) in [(11, json!([0, 2]), 0.0), (15, json!([0, 1, 2]), 1.0)] {
                let chain = format!("--target {target} {set} --problem {problem}");
                let answer = desk.json(&format!("reduce subset-sum 3,5,8 {chain} --solve"));
                assert_eq!(answer["source_solution"], places, "{chain}");
                assert_eq!([&answer["source_value"], &answer["source_lower_bound"]], [miss; 2]);
            }
        }
    }
}

#[test]
fn the_answer_is_in_the_words_of_the_source_problem() {
    let desk = Desk::new();
    for (source, sentence) in [
        ("subset-sum 3 5 8 --target 11", "The sum of {3, 8} is 11, which is the target."),
        ("subset-sum 4 10 --target 11", "The sum of {10} is 10, which is 1 away from the target."),
        ("vertex-cover 0-1 1-2 1-3", "{1} is a vertex cover of size 1."),
        (TWO_ROUTES, "The path {0-1, 1-2} costs 5 in its worst scenario."),
    ] {
        let answer = desk.answer(&format!("reduce {source} --solve"));
        assert!(
            answer.ends_with(&format!("{sentence}\nThat is proven to be the best.\n")),
            "{answer}"
        );
    }
}

#[test]
fn a_miss_that_is_within_the_solvers_gap_is_not_called_the_best() {
    let answer = Desk::new().answer("reduce subset-sum 4000000000 --target 3000000000 --solve");
    assert!(answer.contains("A better one may exist"), "{answer}");
}

#[test]
fn a_plan_of_the_written_instance_maps_back() {
    let desk = Desk::new();
    desk.answer(&format!("reduce {TWO_ROUTES} --set polytope -o split.json"));
    assert_near(&desk.json("solve split.json -o plan.json")["value"], 5.0);
    let answer = desk.json(&format!("reduce {TWO_ROUTES} --set polytope --plan plan.json"));
    assert_eq!(answer["source_solution"], json!([0, 1]));
    desk.refuses(&format!("reduce {TWO_ROUTES} --plan plan.json"), 2, "another instance");
}

#[test]
fn a_chosen_first_stage_maps_back_with_no_claim_to_be_the_best() {
    let desk = Desk::new();
    let answer = desk.json(&format!("reduce {TWO_ROUTES} --first-stage dashed2"));
    assert_eq!((&answer["source_solution"], &answer["source_value"]), (&json!([2]), &json!(6)));
    assert!(answer["source_lower_bound"].is_null());
    desk.refuses(&format!("reduce {TWO_ROUTES} --first-stage dashed0,dashed2"), 3, "no solution");
}

#[test]
fn a_graph_is_drawn_the_same_on_standard_output_and_in_a_file() {
    let desk = Desk::new();
    let drawing = desk.answer(&format!("reduce {TWO_ROUTES} --graphviz"));
    desk.answer(&format!("reduce {TWO_ROUTES} -o split.dot"));
    assert_eq!(desk.read("split.dot"), drawing);
    assert_eq!(drawing.matches("style=dashed").count(), 3);
}

#[test]
fn a_source_that_no_proof_covers_is_refused() {
    let desk = Desk::new();
    desk.answer("generate tree hull -o tree.json");
    for (arguments, cause) in [
        ("subset-sum 3 five --target 8", "five"),
        ("subset-sum 3 5 --target 8 --graphviz", "--problem"),
        ("subset-sum 3 5 --target 8 -o sum.csv", ".json"),
        ("vertex-cover 0-1 1to2", "such as 0-1"),
        ("vertex-cover 0-18446744073709551615", "vertices"),
        ("vertex-cover 0-1 1-2 --set ellipsoid", "two scenarios, not 3"),
        ("min-max-path 0-1:1,2 1-2:3 --from 0 --to 2", "1-2 has 1"),
        ("min-max-path 0-1:1,-2 --from 0 --to 1", "not negative"),
        ("min-max-path 0-1:1 --from 0 --to 7", "no node 7"),
        ("instance tree.json", "--set"),
        ("instance tree.json --set polytope", "needs every item"),
        ("instance tree.json --set hull -o tree.json", "is an input"),
    ] {
        desk.refuses(&format!("reduce {arguments}"), 2, cause);
    }
}
