//! What modelling tools add to a model, and rows that conflict.

use rtst_core::Context;
use rtst_io::{Document, find_conflict};

use crate::models::solutions;
use crate::support::*;

/// A choice of one or two of three tools, with more in the objective, the rows and the bounds.
fn lp(objective: &str, rows: &str, bounds: &str) -> String {
    format!(
        "Minimize\n cost: {objective}\nSubject To\n {rows}\nBounds\n {bounds}\nBinary\n saw axe awl\nEnd\n"
    )
}

const COSTS: &str = "6 saw + 2 axe + 9 awl";
const PICK: &str = "pick: 1 <= saw + axe + awl <= 2";

const MPS: &str = "NAME tools\nROWS\n N cost\n G pick\nCOLUMNS\n saw cost 6 pick 1\n axe cost 2 pick 1\n \
    awl cost 9 pick 1\nRHS\n r pick 1\nRANGES\n r pick 1\nBOUNDS\n BV b saw\n BV b axe\n BV b awl\nENDATA\n";

fn model(text: &str) -> Result<Document, String> {
    read(if text.contains("ENDATA") { "m.mps" } else { "m.lp" }, text, priced(None))
}

/// Asserts that `text` is the choice of tools, and returns its warnings.
#[track_caller]
fn assert_tools(text: &str) -> String {
    let Document { instance, warnings, .. } = model(text).unwrap();
    assert_eq!(figures(&instance)[1], [6.0, 2.0, 9.0], "{text}");
    assert_eq!(solutions(&instance), [1, 2, 3, 4, 5, 6], "{text}");
    warnings.concat()
}

#[test]
fn a_fixed_variable_is_a_constant_however_it_is_fixed() {
    let priced = format!("{COSTS} + 25 one");
    for (rows, bounds) in [
        (PICK.into(), "one = 2"),
        (format!("{PICK}\n fix: 3 one = 6"), "one free"),
        (format!("{PICK}\n link: one - two = 1\n two >= 1"), "two <= 1"),
        ("pick: 1.3 <= saw + axe + awl + 0.15 one <= 2.3".into(), "2 <= one <= 2"),
    ] {
        let said = assert_tools(&lp(&priced, &rows, bounds));
        assert!(said.contains("constant 50") && said.contains("\"one\""), "{said}");
    }
    let dummy = format!("_dummy: __dummy = 0\n empty: __dummy >= -1\n {PICK}");
    assert!(assert_tools(&lp(COSTS, &dummy, "")).contains("__dummy"));
}

#[test]
fn a_binary_that_is_fixed_stays_an_item() {
    let instance = model(&lp(COSTS, PICK, "awl = 1")).unwrap().instance;
    assert_eq!(solutions(&instance), [4, 5, 6]);
}

#[test]
fn a_slack_gives_its_row_two_sides() {
    for (rows, bounds) in [
        ("pick: saw + axe + awl - Rgpick = 1", "Rgpick <= 1"),
        ("pick: saw + axe + awl + 2 Rgpick = 0", "-1 <= Rgpick <= -0.5"),
        ("pick: saw + axe + awl + Rgpick = 2\n most: Rgpick <= 1", ""),
    ] {
        assert!(assert_tools(&lp(COSTS, rows, bounds)).contains("Rgpick"));
    }
}

#[test]
fn a_continuous_variable_that_decides_something_is_refused() {
    for (objective, rows) in [
        (COSTS.into(), "misspelt: saw + axe + owl >= 1"),
        (COSTS.into(), "misspelt: owl >= 1"),
        ("owl".into(), "total: 6 saw + 2 axe - owl = 0"),
        (COSTS.into(), "one: saw + owl = 1\n two: axe - owl >= 0"),
        (format!("{COSTS} + 5 owl"), "penalized: saw + axe + owl = 2"),
    ] {
        assert_refused(model(&lp(&objective, rows, "")), &["\"owl\"", "continuous"]);
    }
}

#[test]
fn what_is_left_out_of_a_hand_written_file_is_named() {
    assert!(assert_tools(&lp(COSTS, PICK, "owl = 0")).contains("\"owl\""));
    assert!(assert_tools(&(lp(COSTS, PICK, "") + "saw = 0")).contains("follows `End` on line 9"));
    assert_refused(model(&lp(COSTS, "2 (saw + axe) >= 2", "")), &["(saw", "continuous"]);
}

#[test]
fn a_sense_in_a_comment_counts_unless_a_section_says_otherwise() {
    assert_refused(model(&format!("*SENSE:Maximize\n{MPS}")), &["line 1", "maximization"]);
    assert_tools(&format!("*SENSE:Minimize\n{MPS}"));
    assert_tools(&format!("*SENSE:Maximize\nOBJSENSE\n MIN\n{MPS}"));
}

#[test]
fn comments_in_mps_are_told_from_names_that_start_like_them() {
    assert_tools(&MPS.replace("G pick", "G pick $one or two").replace("RHS", " * no more\nRHS"));
    assert_tools(&MPS.replace("saw", "*saw").replace("axe", "$axe").replace("pick", "$pick"));
    assert!(assert_tools(&MPS.replace("ENDATA", " BV b idle\nENDATA")).contains("idle"));
}

#[test]
fn lazy_constraints_are_rows() {
    assert_tools(&lp(COSTS, &format!("\nLazy Constraints 3\n {PICK}"), ""));
    assert_tools(&MPS.replace(" G pick", "LAZYCONS 3\n G pick"));
}

#[test]
fn a_few_rows_that_conflict_are_named_as_the_file_names_them() {
    let filler =
        String::from_iter((0..40).map(|at| format!(" loose{at}: saw + axe <= {}\n", 2 + at)));
    for (rows, bounds, named) in [
        (format!("{filler} many: saw + axe + awl >= 4"), "", "the row \"many\""),
        (
            format!("a: saw + axe >= 2\n{filler} b: awl - axe >= 0\n {PICK}"),
            "",
            "the row \"a\", the row \"b\" and the row \"pick\" at once",
        ),
        (
            "saw >= 1".into(),
            "saw = 0",
            "the row on line 4 and the bound that fixes \"saw\" at 0 at once",
        ),
        ("never: one = 2".into(), "one <= 1", "the row \"never\""),
    ] {
        let document = model(&lp(COSTS, &rows, bounds)).unwrap();
        let found = find_conflict(&document, &Context::new());
        assert_eq!(found, Some(format!("no choice of items meets {named}")));
    }
    assert_eq!(find_conflict(&model(MPS).unwrap(), &Context::new()), None);
}
