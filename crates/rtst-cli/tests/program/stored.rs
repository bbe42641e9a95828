//! Files that users have kept, and the schemas that describe them.

use serde_json::{Value, json};

use crate::support::{Desk, TENDER, assert_near};

/// The instances in `testdata/stored`, which hold every problem, set and form of proof.
pub(crate) const STORED: [&str; 7] =
    ["selection", "representatives", "route", "flow", "tree", "program", "scenarios"];

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn stored_results_verify_and_their_instances_keep_their_optima() {
    let desk = Desk::new();
    for name in STORED {
        let run = desk.run(&format!("verify stored/{name}.json --plan stored/{name}.result.json"));
        // A changed fingerprint would draw a warning.
        assert_eq!((run.status, &*run.err), (Some(0), ""), "{name}");
        let page = desk
            .answer(&format!("report stored/{name}.json --plan stored/{name}.result.json -o -"));
        assert!(page.contains("at usual prices") && !page.contains("not computed"), "{name}");
        let stored = parsed(&desk.read(&format!("stored/{name}.result.json")));
        let fresh = desk.json(&format!("solve stored/{name}.json --gap 1e-7"));
        assert_near(&fresh["value"], stored["value"].as_f64().unwrap());
    }
}

/// Whether `value` meets `schema`, whose references point into `root`.
///
/// Fields that a schema's `properties` do not list fail, so that none goes undescribed.
fn meets(value: &Value, schema: &Value, root: &Value) -> bool {
    let (list, object, number) = (value.as_array(), value.as_object(), value.as_f64());
    schema.as_object().unwrap().iter().all(|(keyword, rule)| {
        let rules = rule.as_array().map_or(std::slice::from_ref(rule), Vec::as_slice);
        let met = || rules.iter().filter(|rule| meets(value, rule, root)).count();
        match keyword.as_str() {
            "$schema" | "$defs" | "title" | "description" | "additionalProperties" => true,
            "$ref" => meets(value, root.pointer(&rule.as_str().unwrap()[1..]).unwrap(), root),
            "type" => rules.iter().any(|kind| is_of(value, kind.as_str().unwrap())),
            "const" | "enum" => rules.contains(value),
            "oneOf" => met() == 1,
            "anyOf" => met() > 0,
            "minimum" => number.is_none() || number >= rule.as_f64(),
            "maximum" => number.is_none() || number <= rule.as_f64(),
            "minItems" => list.is_none_or(|list| Some(list.len() as u64) >= rule.as_u64()),
            "maxItems" => list.is_none_or(|list| Some(list.len() as u64) <= rule.as_u64()),
            "items" => list.into_iter().flatten().all(|entry| meets(entry, rule, root)),
            "prefixItems" => list.into_iter().flatten().zip(rules).all(|(e, r)| meets(e, r, root)),
            "required" => object
                .is_none_or(|own| rules.iter().all(|key| own.contains_key(key.as_str().unwrap()))),
            "properties" => (object.into_iter().flatten())
                .all(|(key, field)| rule.get(key).is_some_and(|rule| meets(field, rule, root))),
            _ => panic!("the keyword {keyword} is not checked"),
        }
    })
}

fn is_of(value: &Value, kind: &str) -> bool {
    match value {
        Value::Null => kind == "null",
        Value::Bool(_) => kind == "boolean",
        Value::Number(number) => kind == "number" || (kind == "integer" && !number.is_f64()),
        Value::String(_) => kind == "string",
        Value::Array(_) => kind == "array",
        Value::Object(_) => kind == "object",
    }
}

#[test]
fn instances_meet_their_schema_and_faulty_ones_do_not() {
    let desk = Desk::new();
    let schema = parsed(&desk.answer("schema instance"));
    for name in STORED {
        let written = parsed(&desk.answer(&format!("convert stored/{name}.json -o -")));
        assert!(meets(&written, &schema, &schema), "{name}");
        for (place, fault) in
            [("/problem/type", json!("knapsack")), ("/first_stage_costs/0", json!(-1))]
        {
            let mut faulty = written.clone();
            *faulty.pointer_mut(place).unwrap() = fault;
            assert!(!meets(&faulty, &schema, &schema), "{name}: {place}");
        }
    }
}

#[test]
fn programs_meet_their_schema_and_faulty_ones_do_not() {
    let desk = Desk::new();
    let schema = parsed(&desk.answer("schema program"));
    let lines = [
        "convert stored/two-stage.json -o -",
        "convert programs/depots.lp --decide-now open_* --rise 1 --budget 9 -o -",
        "generate program capital-budgeting",
    ];
    for line in lines {
        let mut written = parsed(&desk.answer(line));
        assert!(meets(&written, &schema, &schema), "{line}");
        written["uncertainty"]["budget"] = json!(-1);
        assert!(!meets(&written, &schema, &schema), "{line}");
    }
}

#[test]
fn results_of_every_kind_meet_their_schema() {
    let desk = Desk::new();
    let schema = parsed(&desk.answer("schema result"));
    let others = [
        &format!("solve {TENDER} --cover 90%"),
        "solve programs/orders.json",
        "solve stored/selection.json --method rounding",
        "solve stored/program.json --time-limit 0",
        "evaluate stored/route.json --first-stage 0",
        "evaluate stored/selection.json --first-stage 0,1,2,3",
    ];
    let solved = STORED.map(|name| format!("solve stored/{name}.json"));
    for line in solved.iter().map(String::as_str).chain(others) {
        let mut result = parsed(&desk.run(&format!("{line} --json")).out);
        assert!(meets(&result, &schema, &schema), "{line}");
        result["status"] = json!("fine");
        assert!(!meets(&result, &schema, &schema));
    }
}
