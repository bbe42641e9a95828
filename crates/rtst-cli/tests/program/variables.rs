//! A two-stage program through each command, in its own variables and objective.

use serde_json::{Value, json};

use crate::support::{Desk, assert_near};

/// Opening costs 4. Serving then earns 9, less up to 3.
fn desk() -> Desk {
    let program = json!({
        "format": "rtst-program/1",
        "sense": "maximize",
        "names": ["open", "serve"],
        "factor_names": ["slump"],
        "first_stage": [0],
        "costs": [-4, 9],
        "exposure": [[1, 0, -3]],
        "constraints": [{"terms": [[1, 1], [0, -1]], "sense": "<=", "rhs": 0}],
        "uncertainty": {"type": "relative_budget", "nominal": [0], "deviation": [1], "budget": 1},
    });
    let desk = Desk::new();
    desk.write("site.json", program.to_string());
    desk.write("slumps.csv", "slump\n0\n2\n");
    desk
}

#[test]
fn a_maximization_has_its_bound_above_and_its_proof_in_its_own_objective() {
    let desk = desk();
    let mut result = desk.json("solve site.json -o plan.json");
    for (field, value) in [("value", 2.0), ("bound", 2.0), ("usual", 5.0)] {
        assert_near(&result[field], value);
    }
    assert_eq!(
        [&result["lower_bound"], &result["all_now"], &result["all_later"]],
        [&Value::Null; 3]
    );
    assert_eq!(
        [&result["worst_scenario"], &result["worst_factors"]],
        [&json!([-4, 6]), &json!([1])]
    );
    assert_eq!(desk.json("verify plan.json")["proven_range"], json!([2, 2]));
    result["value"] = json!(3);
    desk.write("false.json", result.to_string());
    assert!(
        desk.run("verify site.json --plan false.json")
            .out
            .contains("given as 3, but the proof shows only that it lies between 2")
    );
    assert_eq!(desk.json("evaluate site.json --first-stage \"\"")["value"], 0);
    desk.refuses(
        "evaluate site.json --first-stage serve",
        2,
        "serve: the variable is decided later",
    );
}

#[test]
fn completing_backtesting_and_sweeping_maximize_too() {
    let desk = desk();
    desk.answer("solve site.json -o plan.json");
    let completion = desk.json("complete plan.json --costs slumps.csv --row 2");
    assert_eq!(
        [&completion["second_stage_names"], &completion["total"]],
        [&json!(["serve"]), &json!(-1)]
    );
    let backtest = desk.json("backtest plan.json --costs slumps.csv");
    assert_eq!(backtest["plan"], json!({"mean": 2, "worst": -1}));
    assert_eq!(backtest["hindsight"], json!({"mean": 2.5, "worst": 0}));
    assert_eq!(backtest["rows_above_value"], 1);
    let sweep = desk.json("sweep site.json --budgets 0,0.5");
    assert_eq!([&sweep["rows"][0]["value"], &sweep["rows"][1]["value"]], [&json!(5), &json!(3.5)]);
    desk.answer("solve site.json -o plan.csv");
    let table =
        "variable,name,stage,value,cost,worst_scenario\n0,open,1,1,-4.0,-4.0\n1,serve,2,,9.0,6.0\n";
    assert_eq!(desk.read("plan.csv"), table);
}

#[test]
fn no_command_speaks_of_buying() {
    let desk = desk();
    for line in [
        "solve site.json -o plan.json",
        "verify plan.json",
        "complete plan.json --costs slumps.csv --row 1",
        "backtest plan.json --costs slumps.csv",
        "sweep site.json",
        "report plan.json -o -",
    ] {
        let said = desk.answer(line).to_lowercase();
        let said = said.rsplit("</style>").next().unwrap();
        assert!(
            ["buy", "bought", "item", "price"].iter().all(|word| !said.contains(word)),
            "{said}"
        );
    }
}

#[test]
fn a_model_s_past_coefficients_choose_its_budget_and_give_its_record() {
    let desk = Desk::new();
    let model = "Maximize\n gain: - 4 open + 9 serve\nSubject To\n tie: serve - open <= 0\nBinary\n open serve\nEnd\n";
    desk.write("site.lp", model);
    desk.write("past.csv", "serve\n".to_owned() + &"7\n8\n12\n".repeat(5));
    let result =
        desk.json("solve site.lp --decide-now open --observed past.csv --cover 60% -o plan.json");
    // Half of the worst fall, from 9 to 7, covers two rows of three.
    assert_eq!([&result["chosen_budget"], &result["value"]], [&json!(0.5), &json!(4)]);
    assert_eq!(result["history"], json!({"rows": 15, "held": 10}));
    assert_eq!(desk.run("verify plan.json").err, "");
}
