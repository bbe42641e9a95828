//! `solve`, `evaluate` and `verify`.

use serde_json::json;

use crate::support::{Desk, LANES, assert_near};

const ITEMS: &str = "name,now,nominal,deviation\nnorth,13,8,9\nsouth,7.5,7,8\neast,15,14,6\n";
const TWO: &str = "items.csv --select 2 --budget 4";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("items.csv", ITEMS);
    desk
}

#[test]
fn the_table_gives_the_decision_the_gap_and_both_extremes() {
    // North costs 10 at worst. Left to wait, south would reach 15.
    let desk = Desk::new();
    desk.write("items.csv", ITEMS.replace("8,9", "8,2"));
    let expected = "\
Buy 1 item now, for 7.5:

  south  7.5

                    Worst-case total  At usual prices
  This plan                     17.5             15.5
  Everything now                20.5             20.5  17.1% more at worst
  Everything later              25.0             15.0  42.9% more at worst

Proven optimal: no plan does better at worst.
Against waiting, the plan costs 0.5 more at usual prices and saves 7.5 at worst.
";
    assert_eq!(desk.answer("solve items.csv --select 2 --budget 100"), expected);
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

#[test]
fn commitments_bind_the_plan() {
    let desk = desk();
    let contracted = desk.json(&format!("solve {TWO} --buy-now east"));
    assert_eq!(contracted["first_stage_names"], json!(["south", "east"]));
    assert_near(&contracted["value"], 22.5);
    let unquoted = desk.json(&format!("solve {TWO} --buy-now east --not-now south"));
    assert_near(&unquoted["value"], 15.0 + 9.5);
    desk.refuses(&format!("solve {TWO} --buy-now east --not-now 2"), 2, "\"east\"");
    desk.refuses(&format!("solve {TWO} --buy-now 0,1,2"), 3, "must be bought now");
}

#[test]
fn a_plan_table_has_a_row_for_each_item_and_no_formula() {
    let desk = Desk::new();
    desk.write("items.csv", "name,now,nominal,deviation\n=1+1,5,4,9\n\"a, b\",9,2,1\n");
    desk.answer("solve items.csv --select 2 --budget 100 -o plan.csv");
    let table = desk.read("plan.csv");
    let rows: Vec<&str> = table.lines().collect();
    assert_eq!(rows[0], "item,name,decision,now,worst_scenario,status,nominal,deviation");
    assert!(rows[1].starts_with("0,'=1+1,now,5"), "{table}");
    assert_eq!(rows[2..], ["1,\"a, b\",wait,9.0,3.0,wait,2,1"]);
}

#[test]
fn networks_and_models_are_solved_from_their_own_files() {
    let desk = Desk::new();
    for (input, value) in [
        ("town_net.tntp --from 1 --to 5 --congested formats/town_flow.tntp --budget 0", 9.0),
        ("town.gr --from 1 --to 4 --rise 1 --budget 1e6", 1.25 * 90.0),
        ("depots.mps --rise 1 --budget 0", 65.0),
        ("depots.lp --rise 1 --budget 1e6", 1.25 * 65.0),
    ] {
        assert_near(&desk.json(&format!("solve formats/{input} --premium 25%"))["value"], value);
    }
}

#[test]
fn bad_input_exits_with_2_and_no_solution_with_3() {
    let desk = desk();
    for (line, status, cause) in [
        ("missing.json", 2, "missing.json: cannot be read"),
        ("items.csv --budget 4", 2, "--select"),
        ("items.csv --select 2", 2, "--budget"),
        ("items.csv --select 2 --tree --budget 4", 2, "--tree"),
        ("items.csv --select 2 --budget -4", 2, "not negative"),
        ("items.csv --select 2 --fit hull", 2, "--observed"),
        ("items.csv --select 2 --budget 4 --radius 3", 2, "--fit ellipsoid"),
        ("items.csv --select 2 --budget 4 --method linearize", 2, "rounding"),
        ("stored/tree.json --premium 0.1", 2, "--premium"),
        ("formats/roads.csv --from Depot --to Harbor --budget 1", 2, "did you mean \"Harbour\""),
        ("formats/roads.csv --from Harbour --to Depot --budget 1", 3, "no route"),
        ("items.csv --select 4 --budget 4", 3, "4"),
    ] {
        desk.refuses(&format!("solve {line}"), status, cause);
    }
}

#[test]
fn a_model_with_no_solution_names_the_rows_that_conflict() {
    let desk = Desk::new();
    let flags = "--premium 0.1 --rise 1 --budget 1";
    desk.write(
        "m.lp",
        desk.read("formats/depots.lp").replace("Binary", " few: south + east + west <= 1\nBinary"),
    );
    desk.refuses(
        &format!("solve m.lp {flags}"),
        3,
        "the row \"town_b\" and the row \"few\" at once",
    );
    let all = format!("solve formats/depots.lp {flags} --buy-now north,south,east");
    desk.refuses(&all, 3, "the row \"staff\"");
}
