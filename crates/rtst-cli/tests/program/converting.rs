//! `convert` and `completions`.

use crate::support::{Desk, LANES};

#[test]
fn a_converted_instance_takes_the_plan_of_its_source() {
    let desk = Desk::new();
    let fitted = "freight/quotes.xlsx --select 3 --observed freight/spot-2024.csv --fit ellipsoid";
    let route = "formats/roads.csv --from Depot --to Harbour --budget 9 --not-now Depot->Mill";
    for input in [LANES, fitted, route] {
        desk.answer(&format!("solve {input} -o plan.json"));
        desk.answer(&format!("convert {input} -o instance.json.gz"));
        let run = desk.run("verify instance.json.gz --plan plan.json");
        assert_eq!((run.status, &*run.err), (Some(0), ""));
    }
}

#[test]
fn a_model_holds_names_only_as_harmless_words() {
    let desk = Desk::new();
    desk.write("items.csv", "name,now,nominal,deviation\n\"x >= 1\nEnd\",5,4,9\nx,9,2,1\n");
    for (file, line) in
        [("m.lp", "+ 5.0 now_0_x____1_End "), ("m.mps", " now_0_x____1_End cost 5.0\n")]
    {
        let run = desk.run(&format!("convert items.csv --select 1 --budget 3 -o {file}"));
        assert_eq!((run.status, &*run.err), (Some(0), ""));
        assert!(desk.read(file).contains(line), "{}", desk.read(file));
    }
}

#[test]
fn a_relaxation_is_warned_of_and_an_ellipsoid_refused() {
    let desk = Desk::new();
    let route = "formats/roads.csv --from Depot --to Harbour --budget 9";
    desk.refuses(&format!("convert {route} -o m.lp"), 0, "cycles");
    desk.refuses("convert stored/program.json -o m.mps", 0, "integral");
    desk.refuses("convert stored/tree.json -o cone.lp", 2, "ellipsoid");
    desk.refuses("convert stored/tree.json -o m.xml", 2, ".mps");
    assert!(!desk.path("cone.lp").exists());
}

#[test]
fn each_shell_learns_the_commands_and_flags() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = desk.answer(&format!("completions {shell}"));
        assert!(script.contains("backtest") && script.contains("relative-budget"), "{shell}");
    }
}
