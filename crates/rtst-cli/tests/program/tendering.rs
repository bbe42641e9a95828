//! A buyer's whole job: `--cover`, `sweep`, and plans that find their input again.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Desk, TENDER, assert_near};

#[test]
fn a_result_has_its_usual_total_both_simple_ways_and_each_limit_s_use() {
    let desk = Desk::new();
    desk.write(
        "bids.csv",
        "Lane,Carrier,Now,nominal,worst\nX,A,11,10,30\nX,B,13,10,30\nY,A,6,5,9\nY,B,10,5,9",
    );
    let input = "bids.csv --one-per Lane --market Lane --relative-budget 1";
    let result = desk
        .json(&format!("solve {input} --limit \"items per Carrier <= 1\" --limit \"cost <= 18\""));
    for (field, value) in [("value", 20.0), ("bound", 20.0), ("usual", 16.0), ("all_later", 35.0)] {
        assert_near(&result[field], value);
    }
    assert_eq!([&result["all_now"], &result["unfinished"]], [&Value::Null; 2]);
    assert_eq!(
        (&result["worst_factors"][1], &result["limits"][2]["used"]),
        (&json!(9), &json!(11))
    );
    assert!(result["statistics"]["deterministic_solves"].is_u64());
    let result = desk.json(&format!("solve {input} --limit \"items per Carrier = 1\""));
    assert_eq!([&result["all_now"], &result["all_later"]], [&json!(19), &Value::Null]);
}

#[test]
fn a_covered_plan_is_that_of_its_chosen_budget_for_every_command() {
    let desk = Desk::new();
    let covered = desk.json(&format!("solve {TENDER} --cover 90% -o plan.json"));
    let given = format!("{TENDER} --relative-budget {}", covered["chosen_budget"]);
    assert_eq!(desk.json(&format!("solve {given}"))["fingerprint"], covered["fingerprint"]);
    desk.answer(&format!("convert {TENDER} --cover 90% -o tender.json"));
    for input in [&given, &format!("{TENDER} --cover 90%"), "tender.json", "tender/bids.xlsx"] {
        let run = desk.run(&format!("verify {input} --plan plan.json"));
        assert_eq!((run.status, &*run.err), (Some(0), ""), "{input}");
    }
    assert!(desk.answer(&format!("solve {given}")).contains("of the 104 rows"));
    for (flags, cause) in [
        ("--cover 95", "such as 95%"),
        ("--cover 90% --budget 5", "leave out --budget"),
        ("--cover 90% --fit hull", "--fit ellipsoid"),
        ("--cover 90% --fit ellipsoid --radius 2", "--radius"),
    ] {
        desk.refuses(&format!("solve {TENDER} {flags}"), 2, cause);
    }
    desk.refuses("solve freight/lanes.csv --one-per lane --cover 90%", 2, "--observed");
    desk.refuses(&format!("solve {TENDER} --cover 90% --limit \"items >= 99\""), 3, "items >= 99");
}

#[test]
fn a_plan_finds_its_input_from_any_folder_and_after_a_move() {
    let desk = Desk::new();
    desk.answer(&format!("solve {TENDER} --relative-budget 2 -o tender/plan.json"));
    fs::copy(desk.path("tender/plan.json"), desk.path("formats/copy.json")).unwrap();
    let elsewhere = desk.command("verify copy.json").current_dir(desk.path("formats")).output();
    assert!(elsewhere.unwrap().status.success());
    fs::rename(desk.path("tender"), desk.path("moved")).unwrap();
    for command in [
        "verify",
        "complete --costs moved/today.csv",
        "backtest --costs moved/spot-next-year.csv",
        "report -o page.html",
    ] {
        desk.answer(&format!("{command} moved/plan.json"));
    }
    desk.refuses("verify formats/copy.json", 2, "bids.xlsx is gone");
    desk.answer("verify moved/bids.xlsx --plan formats/copy.json");
    desk.refuses("verify moved/plan.json --relative-budget 3", 2, "remembers its flags");
    desk.refuses("verify stored/tree.result.json", 2, "does not remember");
    desk.refuses(
        "complete moved/plan.json --costs moved/today.csv -o moved/spot.csv",
        2,
        "is an input",
    );
}

#[test]
fn a_plan_says_what_has_changed_in_its_input() {
    let desk = Desk::new();
    let items = "name,now\nnorth,13\nsouth,7.5\neast,15\n";
    desk.write("items.csv", items);
    desk.write("past.csv", "north,south,east,west\n8,7,14,1\n10,15,20,1\n");
    desk.answer("solve items.csv --select 2 --observed past.csv --relative-budget 1 -o plan.json");
    desk.write("items.csv", items.replace('\n', "\r\n"));
    desk.answer("report plan.json -o page.html");
    desk.write("items.csv", items.replace("7.5", "1250").replace("east", "west"));
    desk.write("past.csv", desk.read("past.csv") + "12,11,17,1\n");
    for change in [
        "items.csv has changed",
        "the price now of south from 7.5 to 1,250.0",
        "1 item gone: east",
        "1 item new: west",
        "had 2 rows, and has 3",
        "the usual price of north from 9 to 10",
    ] {
        desk.refuses("report plan.json -o page.html", 2, change);
        assert!(desk.run("verify plan.json").out.contains(change), "{change}");
    }
}

#[test]
fn each_row_of_a_sweep_is_what_solve_gives() {
    let desk = Desk::new();
    for (flags, flag, sizes) in [
        ("", "--relative-budget", "0,1.5,4"),
        ("--budget 1", "--budget", "0,500000"),
        ("--fit ellipsoid", "--fit ellipsoid --radius", "0.5,3"),
    ] {
        let sweep =
            desk.json(&format!("sweep {TENDER} {flags} --budgets {sizes} --gap 0 -o rows.csv"));
        for (row, size) in sweep["rows"].as_array().unwrap().iter().zip(sizes.split(',')) {
            let solved = desk.json(&format!("solve {TENDER} {flag} {size} --gap 0"));
            assert_near(&row["value"], solved["value"].as_f64().unwrap());
            assert_near(&row["usual"], solved["usual"].as_f64().unwrap());
            assert_near(&row["held"], solved["history"]["held"].as_f64().unwrap() / 104.0);
            assert_eq!(row["first_stage_size"], solved["first_stage"].as_array().unwrap().len());
        }
        assert_eq!(desk.read("rows.csv").lines().count(), 1 + sizes.split(',').count());
    }
    assert_eq!(desk.json("sweep stored/scenarios.json")["varied"], "scale");
    desk.refuses("sweep freight/lanes.csv --select 99", 3, "99");
}
