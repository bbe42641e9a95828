//! 0-1 models as MPS and LP.

use rtst_core::Instance;
use rtst_io::Document;

use crate::support::*;

fn model(name: &str, text: impl Into<Vec<u8>>) -> Result<Document, String> {
    read(name, text, priced(None))
}

/// The solutions, each with a bit for every item.
pub(crate) fn solutions(instance: &Instance) -> Vec<usize> {
    let items =
        |bits: usize| Vec::from_iter((0..instance.items()).filter(|at| bits >> at & 1 == 1));
    (0..1 << instance.items())
        .filter(|&bits| instance.problem().is_solution(&items(bits)))
        .collect()
}

#[track_caller]
fn assert_depots(name: &str, text: impl Into<Vec<u8>>) {
    let instance = model(name, text).unwrap().instance;
    assert_eq!(figures(&instance)[1], [30.0, 24.0, 41.0, 18.0]);
    assert_eq!(solutions(&instance), [0b0110, 0b1011, 0b1101]);
}

fn mps() -> String {
    sample_text("formats/depots.mps")
}

fn lp() -> String {
    sample_text("formats/depots.lp")
}

#[test]
fn fixed_free_and_gzipped_mps_give_one_program() {
    assert_depots("m.mps", mps());
    assert_depots("m.mps", mps().replace("town_a", "town a").replace("north", "no th"));
    assert_depots("m.mps", mps().replace("    ", "\t").replace('\n', "\r\n"));
    assert_depots("m.mps", mps().replace("ROWS", "OBJSENSE\n MIN\nROWS").replace("    RHS ", " "));
    assert_depots("m.mps.gz", gzipped(mps().as_bytes()));
}

#[test]
fn bounds_make_binaries_and_fix_them() {
    let unmarked: String = mps().split_inclusive('\n').filter(|l| !l.contains("MARKER")).collect();
    let bounds = "BOUNDS\n BV B north\n UI B south 1\n BV B east\n BV B west\nENDATA";
    assert_depots("m.mps", unmarked.replace("ENDATA", bounds));
    let fixed = model("m.mps", mps().replace("ENDATA", "BOUNDS\n FX B east 0\nENDATA")).unwrap();
    assert_eq!(solutions(&fixed.instance), [0b1011]);
}

#[test]
fn a_range_gives_a_row_its_second_side() {
    let ranged = model("m.mps", mps().replace("ENDATA", "RANGES\n R staff 3\nENDATA")).unwrap();
    assert_eq!(solutions(&ranged.instance), [0b1011, 0b1101]);
}

#[test]
fn the_spellings_of_other_solvers_give_one_program() {
    assert_depots("m.lp", lp());
    assert_depots("m.lp", lp().replace("Subject To", "st").replace("Minimize\n rent:", "MIN"));
    assert_depots("m.lp", lp().replace(" + ", "\n  + ").replace("<=", "=<").replace("5 n", "5n"));
    assert_depots("m.lp", lp().replace("north + south >= 1", "1 <= +1 north +1 south <= +inf"));
    let bounded = "Bounds\n 0 <= north <= 1\n south <= 1\n 1 >= east\n west <= 1\nGenerals";
    assert_depots("m.lp", lp().replace("Binary", bounded).replace("End", "semi\nend"));
}

#[test]
fn a_name_may_be_a_number_where_it_has_a_coefficient() {
    for bounds in ["01 <= 1\n 2 <= 0", "0 <= 01 <= 1\n 0 <= 2 <= 0"] {
        let text =
            format!("min\n +3 01 +4 2\nst\n +1 01 +1 2 >= +1\nbounds\n {bounds}\ngen\n 01 2\nend");
        let instance = model("m.lp", text).unwrap().instance;
        assert_eq!(instance.names().unwrap(), ["01", "2"]);
        assert_eq!((figures(&instance)[1], solutions(&instance)), (&[3.0, 4.0][..], vec![0b01]));
    }
}

#[test]
fn a_model_with_too_many_terms_is_refused() {
    let lines = " north rent 1 staff 1\n".repeat(rtst_io::limits::MAX_TERMS / 2);
    let text = mps().replace("RHS\n", &(lines + "RHS\n"));
    assert_refused(model("m.mps", text), &["terms", "limit"]);
}

#[test]
fn a_constant_in_the_objective_is_left_out_with_a_warning() {
    let with_constant = [
        ("m.lp", lp().replace("18 west", "18 west + 7")),
        ("m.mps", mps().replace("ENDATA", " RHS rent -7\nENDATA")),
    ];
    for (name, text) in with_constant {
        assert_depots(name, &*text);
        assert!(model(name, text).unwrap().warnings[0].contains("constant 7"));
    }
}

#[test]
fn what_is_no_minimization_over_binaries_is_refused_by_name() {
    let bounded = |bound: &str| mps().replace("ENDATA", &format!("BOUNDS\n {bound}\nENDATA"));
    for (name, text, parts) in [
        ("m.lp", lp().replace("south east west", "south west"), ["east", "continuous"]),
        ("m.lp", lp().replace("+ 41", "- 41"), ["east", "negative"]),
        ("m.lp", lp().replace("Minimize", "Maximize"), ["line 2", "maximization"]),
        ("m.lp", lp().replace("Binary", "General"), ["north", "binary"]),
        ("m.lp", lp().replace("18 west", "[ west ^ 2 ] / 2"), ["line 3", "product"]),
        ("m.lp", lp().replace(">= 2", ">="), ["line 6", "number"]),
        ("m.mps", bounded("UP B east 4"), ["east", "0 to 4"]),
        ("m.mps", bounded("UP B eats 1"), ["line 24", "eats"]),
        ("m.mps", mps().replace("ROWS", "OBJSENSE\n MAX\nROWS"), ["line 4", "maximization"]),
        ("m.mps", mps().replace("ENDATA", ""), ["ENDATA", "cut short"]),
    ] {
        assert_refused(model(name, text), &parts);
    }
}
