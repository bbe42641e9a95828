//! The program with and without the feature `cbc`.

use crate::support::{Desk, LANES, assert_near};

const HAS_CBC: bool = cfg!(feature = "cbc");

#[test]
fn a_method_that_needs_cbc_runs_or_says_how_to_get_it() {
    let desk = Desk::new();
    let optimum = desk.json(&format!("solve {LANES} --gap 0"))["value"].as_f64().unwrap();
    for method in ["compact", "generation"] {
        let line = format!("solve {LANES} --gap 0 --method {method}");
        if HAS_CBC {
            assert_near(&desk.json(&line)["value"], optimum);
        } else {
            desk.refuses(
                &line,
                2,
                "feature `cbc`, which takes a C++ compiler. These do: auto, enum",
            );
        }
    }
}

#[test]
fn the_version_has_the_notice_of_coin_or_only_with_its_code() {
    assert_eq!(Desk::new().answer("--version").contains("Eclipse Public License"), HAS_CBC);
}
