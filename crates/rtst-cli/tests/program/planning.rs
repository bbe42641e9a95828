//! `complete` and `backtest`.

use serde_json::json;

use crate::support::{Desk, assert_near};

/// The plan buys south now for 7.5, and promises 17.5.
const PLAN: &str = "items.csv --select 2 --budget 100 --plan plan.json";
const PRICES: &str = "date,east,north,south\nMay,14,9,7\nJune,6,12,15\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("items.csv", "name,now,nominal,worst\nnorth,13,8,10\nsouth,7.5,7,15\neast,15,14,20");
    desk.write("prices.csv", PRICES);
    desk.answer("solve items.csv --select 2 --budget 100 -o plan.json");
    desk
}

#[test]
fn complete_buys_the_cheapest_rest_and_warns_only_of_rises_beyond_the_set() {
    let desk = desk();
    for (row, later, total, is_inside) in [("May", 0, 16.5, true), ("last", 2, 13.5, false)] {
        let line = format!("complete {PLAN} --costs prices.csv --row {row}");
        let answer = desk.json(&line);
        assert_eq!(
            [&answer["second_stage"], &answer["in_set"]],
            [&json!([later]), &json!(is_inside)]
        );
        assert_near(&answer["total"], total);
        assert_eq!(desk.run(&line).err.contains("outside the set"), !is_inside);
    }
    desk.write("now.csv", "1,7,14");
    assert_eq!(desk.run(&format!("complete {PLAN} --costs now.csv")).err, "");
    desk.write("now.csv", "11,1,14");
    desk.refuses(&format!("complete {PLAN} --costs now.csv"), 0, "need not hold");
    desk.answer(&format!("complete {PLAN} --costs prices.csv --row 2 -o rest.csv"));
    assert_eq!(desk.read("rest.csv"), "item,name,price\n2,east,6.0\n");
    desk.refuses(&format!("complete {PLAN} --costs prices.csv"), 2, "--row");
}

#[test]
fn complete_takes_the_latest_row_and_needs_no_price_for_what_is_bought() {
    let desk = desk();
    desk.write("newest-first.csv", "date,north,east\n13/06/2025,12,6\n02/05/2025,9,14\n");
    let line = format!("complete {PLAN} --costs newest-first.csv --row last");
    assert!(desk.answer(&line).starts_with("At the prices of 13/06/2025:"));
    assert_near(&desk.json(&line)["total"], 13.5);
    desk.refuses(&format!("backtest {PLAN} --costs newest-first.csv"), 2, "south");
    desk.write("list.csv", "name,price\neast,14\nnorth,9\n");
    assert_near(&desk.json(&format!("complete {PLAN} --costs list.csv"))["total"], 16.5);
}

#[test]
fn complete_knows_the_inside_of_each_fitted_set() {
    let desk = desk();
    desk.write("past.csv", "8,7,14\n10,7,14\n9,13,17\n");
    for (fit, inside, outside) in [
        ("hull", "9,9,15", "8,13,17"),
        ("discrete", "10,7,14", "9,9,15"),
        ("ellipsoid", "10.9,9,15", "11.1,9,15"),
        ("ellipsoid --radius 9", "11.1,9,15", "9,9,15.1"),
    ] {
        let input = format!("items.csv --select 2 --observed past.csv --fit {fit}");
        desk.answer(&format!("solve {input} -o plan.json"));
        for (prices, expected) in [(inside, true), (outside, false)] {
            desk.write("now.csv", prices);
            let answer = desk.json(&format!("complete {input} --plan plan.json --costs now.csv"));
            assert_eq!(answer["in_set"], expected, "{fit}: {prices}");
        }
    }
}

#[test]
fn prices_below_some_scenario_of_any_set_bring_no_warning() {
    let desk = desk();
    let together = json!([
        {"terms": [[0, 1], [1, -1]], "sense": "=", "rhs": 0},
        {"terms": [[0, 1]], "sense": "<=", "rhs": 4},
    ]);
    for (set, below, beyond) in [
        (json!({"type": "hull", "scenarios": [[9, 5], [5, 9]]}), "6.9,6.9", "7.1,7.1"),
        (json!({"type": "discrete", "scenarios": [[9, 5], [5, 9]]}), "8,5", "6,6"),
        (json!({"type": "ellipsoid", "nominal": [5, 5], "matrix": [[4], [4]]}), "8,2", "9.1,2"),
        (json!({"type": "polytope", "nominal": [5, 5], "constraints": together}), "8,5", "9.1,5"),
    ] {
        let problem = json!({"type": "selection", "p": 1});
        let instance = json!({
            "format": "rtst/1", "problem": problem, "first_stage_costs": [20, 20], "uncertainty": set,
        });
        desk.write("two.json", instance.to_string());
        desk.answer("solve two.json -o plan.json");
        for (prices, is_beyond) in [(below, false), (beyond, true)] {
            desk.write("now.csv", prices);
            let run = desk.run("complete two.json --plan plan.json --costs now.csv --json");
            assert!(run.out.contains("\"in_set\": false"), "{set}: {run:?}");
            assert_eq!(run.err.contains("outside the set"), is_beyond, "{set}: {run:?}");
        }
    }
}

#[test]
fn a_plan_for_another_instance_is_refused() {
    let desk = desk();
    desk.write("renamed.csv", desk.read("items.csv").replace("south", "west"));
    for other in [PLAN.replace("100", "99"), PLAN.replace("items", "renamed")] {
        for command in
            ["complete --costs prices.csv", "backtest --costs prices.csv", "report -o r.html"]
        {
            desk.refuses(&format!("{command} {other}"), 2, "another instance");
        }
    }
}

#[test]
fn backtest_gives_the_mean_and_worst_of_four_ways_to_buy() {
    let desk = desk();
    let answer = desk.json(&format!("backtest {PLAN} --costs prices.csv -o rows.csv"));
    for (way, mean, worst) in [
        ("plan", 15.0, 16.5),
        ("all_now", 20.5, 20.5),
        ("all_later", 17.0, 18.0),
        ("hindsight", 14.75, 16.0),
    ] {
        assert_near(&answer[way]["mean"], mean);
        assert_near(&answer[way]["worst"], worst);
    }
    let rows = "May,16.5,20.5,16.0,16.0\nJune,13.5,20.5,18.0,13.5\n";
    assert_eq!(desk.read("rows.csv"), format!("date,plan,all_now,all_later,hindsight\n{rows}"));
}
