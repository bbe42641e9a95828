//! Instances in the format `rtst/1`, and the limits that all files share.

use std::io::{self, Read};

use rtst_io::limits::{MAX_ITEMS, MAX_SCENARIOS};
use rtst_io::{Document, Recipe, SetChoice, Source, fingerprint};
use rtst_uncertainty::RelativeBudget;

use crate::support::*;

fn selection() -> String {
    sample_text("stored/selection.json")
}

fn instance(text: impl Into<Vec<u8>>) -> Result<Document, String> {
    read("i.json", text, Recipe::default())
}

#[test]
fn an_instance_is_read_however_it_was_saved() {
    let expected = as_json(&instance(selection()).unwrap());
    for bytes in [
        utf16(&format!("\u{feff}{}", selection()), u16::to_le_bytes),
        gzipped(selection().as_bytes()),
        selection()
            .replace("\"type\": \"selection\", \"p\": 3", "\"p\": 3.0, \"type\": \"selection\"")
            .into(),
    ] {
        assert_eq!(as_json(&instance(bytes).unwrap()), expected);
    }
}

#[test]
fn a_fault_is_named_with_its_place_and_item() {
    for (from, to, parts) in [
        ("14", "-14", ["first_stage_costs[1]", "beech"]),
        ("14", "\"14\"", ["line 5", "beech"]),
        ("\"budget\"", "\"budjet\"", ["line 10", "budjet"]),
        ("\"p\": 3", "\"p\": 3, \"nodes\": 2", ["problem.nodes", "no such field"]),
        ("\"p\": 3", "\"p\": 3, \"p\": 2", ["line 3", "duplicate"]),
        ("\"p\": 3", "\"p\": 2.5", ["problem.p", "whole number"]),
        ("[8, 12,", "[8,", ["uncertainty.nominal", "4 entries"]),
        ("rtst/1", "rtst/2", ["format", "rtst/2"]),
    ] {
        assert_refused(instance(selection().replace(from, to)), &parts);
    }
}

#[test]
fn a_flag_gives_an_instance_a_new_budget_and_so_a_new_fingerprint() {
    let own = instance(selection()).unwrap().instance;
    let amended = |text, set| read("i.json", text, recipe(None, set));
    let same = amended(selection(), SetChoice::Budget(6.0)).unwrap().instance;
    let other = amended(selection(), SetChoice::RelativeBudget(2.0)).unwrap().instance;
    assert_eq!(other.set_as::<RelativeBudget>().unwrap().deviation(), figures(&own)[2]);
    assert_eq!(fingerprint(&same), fingerprint(&own));
    assert_ne!(fingerprint(&other), fingerprint(&own));
    let listed = sample_text("stored/scenarios.json");
    assert_refused(amended(listed, SetChoice::Budget(1.0)), &["new budget"]);
}

#[test]
fn too_many_items_scenarios_or_brackets_are_refused() {
    let costs = format!("[{}11", "0,".repeat(MAX_ITEMS));
    assert_refused(instance(selection().replace("[11", &costs)), &["limit of 10000000"]);
    let scenarios = format!("[{}[8", "[],".repeat(MAX_SCENARIOS));
    let listed = sample_text("stored/scenarios.json").replace("[[8", &scenarios);
    assert_refused(instance(listed), &["scenarios", "limit of 1000000"]);
    assert_refused(instance(selection().replace("[11", &"[".repeat(1 << 20))), &["line 5"]);
}

#[test]
fn an_endless_stream_and_broken_gzip_are_refused() {
    let endless = Source::read("stream", io::repeat(b' ').take(u64::MAX)).map(drop);
    assert_refused(endless.map_err(|bad| bad.to_string()), &["512 MiB"]);
    let packed = gzipped(selection().as_bytes());
    assert_refused(instance(&packed[..packed.len() - 9]), &["i.json", "gzip"]);
}
