//! `solve`, `evaluate` and `verify`.

use serde_json::json;

use crate::support::{Desk, LANES, assert_near};

/// Two of three: south now for 9, then north for 8 + 6. Waiting costs 15 + 6, and all now 21.
const ITEMS: &str = "name,now,nominal,deviation\nnorth,13,8,9\nsouth,7.5,7,8\neast,15,14,6\n";
const TWO: &str = "items.csv --select 2 --budget 4";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("items.csv", ITEMS);
    desk
}

#[test]
fn the_table_gives_the_decision_the_gap_and_both_extremes() {
    let table = desk().answer("solve items.csv --select 2 --relative-budget 0.5");
    let expected = "Buy 1 item now, for 7.5:\n\n  south  7.5\n\n";
    assert!(table.starts_with(expected), "{table}");
    let figures: Vec<Vec<&str>> =
        table[expected.len()..].lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(figures[0], ["Worst-case", "total", "20.0"]);
    assert_eq!(figures[1][..4], ["Proven", "gap", "0%", "optimal:"]);
}

#[test]
fn a_result_passes_verify_and_a_false_one_does_not() {
    let desk = desk();
    let mut result = desk.json(&format!("solve {LANES} -o plan.json"));
    let verdict = desk.answer(&format!("verify {LANES} --plan plan.json"));
    assert!(verdict.contains("does not check lower_bound"), "{verdict}");
    result["value"] = json!(0.999 * result["value"].as_f64().unwrap());
    desk.write("plan.json", result.to_string());
    let run = desk.run(&format!("verify {LANES} --plan plan.json"));
    assert!(run.status == Some(1) && run.out.starts_with("Rejected"), "{run:?}");
}

#[test]
fn evaluate_takes_names_numbers_or_nothing() {
    let desk = desk();
    for (stage, items, value) in
        [("South", json!([1]), 19.5), ("0,south", json!([0, 1]), 20.5), ("", json!([]), 19.0)]
    {
        let result = desk.json(&format!("evaluate {TWO} --first-stage \"{stage}\""));
        assert_eq!((&result["first_stage"], &result["status"]), (&items, &json!("evaluated")));
        assert_near(&result["value"], value);
    }
    desk.refuses(&format!("evaluate {TWO} --first-stage suoth"), 2, "did you mean \"south\"");
    desk.refuses(&format!("evaluate {TWO} --first-stage 0,1,2"), 3, "no solution holds");
}
