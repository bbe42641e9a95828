//! What the cells of a table of items mean, and where the table ends.

use rtst_io::{Document, Goal, Recipe, SetChoice, Source};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;

use crate::support::*;

fn table(text: &str) -> Result<Document, String> {
    read("t.csv", text, select_one())
}

#[test]
fn a_deviation_in_percent_is_a_share_of_the_nominal_price() {
    for (heading, a, b) in [
        ("deviation", "25%", "50 %"),
        ("Deviation (%)", "25", "50"),
        ("deviation_pct", "25", "50%"),
        ("Deviation in percent", "25", "50"),
        ("deviation\n,USD,USD,%", "25", "50"),
    ] {
        let text = format!("name,now,nominal,{heading}\na,11,8,{a}\nb,14,12,{b}\n");
        let document = table(&text).unwrap();
        assert_eq!(figures(&document.instance)[2], [2.0, 6.0], "{text}");
        assert_warned(&document.warnings, &["percent of the nominal"]);
    }
    let mut recipe = select_one();
    recipe.observed = Some(Source::new("past.csv", "a\n6\n10\n").unwrap());
    let document = read("t.csv", "name,now,deviation\na,9,25%", recipe).unwrap();
    assert_eq!(figures(&document.instance)[2], [2.0]);
}

#[test]
fn a_percentage_that_could_mean_two_things_is_refused() {
    for (text, cause) in [
        ("name,now,nominal,deviation\na,11,8,25%\nb,14,12,6", "write them alike"),
        ("name,now,nominal,deviation (%)\na,11,8,0.25\nb,14,12,0.5", "0.5% or 50%"),
        ("name,now,nominal,worst\na,11,8,130%", "percentage"),
        ("name,now (%),nominal,worst\na,11,8,13", "percentage"),
    ] {
        assert_refused(table(text), &[cause]);
    }
}

#[test]
fn prices_in_two_currencies_or_scales_are_refused() {
    let with = |header: &str, a: &str, b: &str| table(&format!("name,{header}\na,{a}\nb,{b}"));
    for (header, cause) in [
        ("now (EUR),nominal (USD),deviation", "another currency"),
        ("now_gbp,nominal_eur,deviation", "another currency"),
        ("now ($),nominal (MXN),deviation", "another currency"),
        ("now (kUSD),nominal (USD),deviation", "another scale"),
        ("now [€/MWh],nominal [ct/kWh],deviation", "another scale"),
    ] {
        assert_refused(with(header, "1,1,1", "2,2,2"), &["line 1", cause, "convert"]);
    }
    assert_refused(with("now (EUR),nominal,deviation", "1,1,1", "2,$2,2"), &["line 3", "currency"]);
    for (heading, a, b) in [
        ("paid in", "USD", "cad"),
        ("Currency", "XAF", "XOF"),
        ("unit", "EUR/t", "kEUR/t"),
        ("Bid currency", "US dollar", "Canadian dollar"),
    ] {
        let header = format!("now,nominal,deviation,{heading}");
        assert_refused(
            with(&header, &format!("1,1,1,{a}"), &format!("2,2,2,{b}")),
            &["line 3", heading],
        );
    }
    let agreed = with("now (CAD),nominal,deviation,currency", "$1,1,1,CAD", "$2,2,2,cad").unwrap();
    assert_eq!((agreed.currency(), agreed.warnings.len()), (Some("CAD"), 0));
    let converted = with("now (€),nominal (€),deviation (€),currency", "1,1,1,USD", "2,2,2,GBP");
    assert_warned(&converted.unwrap().warnings, &["line 3", "differ in currency"]);
    let per = with("now,nominal,deviation,unit", "1,1,1,EUR/t", "2,2,2,EUR/kg").unwrap();
    assert_warned(&per.warnings, &["line 3", "different units"]);
    assert_warned(
        &with("now,nominal,deviation", "900,800,0.2", "700,600,0.5").unwrap().warnings,
        &["25%"],
    );
    let open = with("now (kEUR),nominal,deviation", "1,1,1", "2,2,2").unwrap();
    assert_warned(&open.warnings, &["nominal", "scale"]);
}

#[test]
fn a_history_must_be_in_the_unit_of_the_table() {
    let with = |past: &str| {
        let mut recipe = select_one();
        recipe.observed = Some(Source::new("past.csv", past).unwrap());
        read("t.csv", "name,now (EUR)\na,900\nb,800", recipe)
    };
    assert_refused(with("a (USD),b (USD)\n700,900\n800,950"), &["past.csv", "another currency"]);
    assert_refused(with("a,b\n700,£900\n800,950"), &["past.csv", "line 2", "another currency"]);
    assert_warned(&with("a,b\n7,9\n8,9").unwrap().warnings, &["times", "unit", "--quantity"]);
    assert_warned(&with("a,b\n700,900").unwrap().warnings, &["one row"]);
    assert!(with("a [€],b [€]\n700,900\n750,950").is_ok());
}

#[test]
fn a_price_of_zero_is_read_with_a_warning() {
    let document = table("name,now,nominal,deviation\na,11,8,0\nb,0,12,6\nc,4,0,1").unwrap();
    assert_warned(&document.warnings, &["row 3 (\"b\")", "free", "--allow-no-bid"]);
    assert_warned(&document.warnings, &["row 4 (\"c\")", "free later"]);
}

#[test]
fn notes_and_signatures_end_a_table_but_an_item_without_prices_does_not() {
    let items = "name,now,nominal,deviation\na,11,8,2\nb,14,12,6\n";
    for notes in [
        "\nNotes:\nExcludes fuel\nPayment in days,30\n",
        "\nSigned,J. Doe,on,2025-03-01\n",
        "* valid until the end of May\n",
        ",,,\n,Approved,____,\n",
        "Source: our broker\n",
        "Notes\nExcludes fuel\n",
        "Signed,J. Doe\nDate,2025-03-01\n",
        "\nFuel surcharge,12%\n",
    ] {
        let document = table(&format!("{items}{notes}")).unwrap();
        assert_eq!(document.instance.items(), 2, "{notes}");
        assert_warned(&document.warnings, &["note", "ends the table"]);
    }
    for item in ["c,,,\n", "c\n", "\nc,n/a,n/a,n/a\n", "\nRail\nc,5,3,1\n"] {
        assert_refused(table(&format!("{items}{item}")), &["missing"]);
    }
}

#[test]
fn a_second_table_is_refused_and_a_row_that_stands_apart_is_named() {
    let items = "name,now,nominal,deviation\na,11,8,2\nb,14,12,6\n";
    for between in ["\n", "Last year\n"] {
        assert_refused(table(&format!("{items}{between}{items}")), &["line 5", "second table"]);
    }
    let paged = table(&format!("{items}\n{}", items.replace("a,1", "c,1").replace("b,1", "d,1")));
    assert_eq!(paged.unwrap().instance.items(), 4);
    assert_warned(
        &table(&format!("{items}\nTarget,9,9,1")).unwrap().warnings,
        &["line 5", "stands apart"],
    );
}

#[test]
fn a_label_in_the_first_row_of_its_group_holds_for_the_rest() {
    let recipe = || priced(Some(Goal::OnePer("lot".into())));
    let document = read("t.csv", "lot,name,nominal\nx,a,4\n,b,\ny,c,8\n,d,", recipe()).unwrap();
    let groups = document.instance.problem_as::<Representatives>().unwrap().groups();
    assert_eq!(
        (groups, figures(&document.instance)[1]),
        (&[vec![0, 1], vec![2, 3]][..], &[4.0, 4.0, 8.0, 8.0][..])
    );
    assert_warned(&document.warnings, &["line 3", "row above"]);
    let forgotten = read("t.csv", "lot,name,nominal\nx,a,4\nx,b,4\n,c,8", recipe());
    assert_refused(forgotten, &["line 4", "empty"]);
}

#[test]
fn a_label_is_the_same_with_decimals_of_zero() {
    let text = "from,to,nominal\n1,2.0,1\n2,3.00,1\n3.1,3.10,1\n1,3e+00,9";
    let instance =
        read("t.csv", text.replace("3e", "3.0e"), priced(route("1.0", "3"))).unwrap().instance;
    assert_eq!(instance.names().unwrap(), ["1->2", "2->3", "3.1->3.10", "1->3"]);
    assert_eq!(instance.problem_as::<ShortestPath>().unwrap().nodes(), 5);
    let lots = read("t.csv", "lot,nominal\n1,4\n1.0,5", priced(Some(Goal::OnePer("lot".into()))));
    assert_eq!(lots.unwrap().instance.problem_as::<Representatives>().unwrap().groups(), [[0, 1]]);
    let padded = read("t.csv", "from,to,nominal\n1,02,1\n2,3,1\n1,3,5", priced(route("1", "3")));
    assert_warned(&padded.unwrap().warnings, &["\"2\" and \"02\""]);
}

#[test]
fn the_row_names_that_r_and_pandas_write_are_no_prices() {
    for text in [
        "\"name\" \"now\" \"nominal\" \"deviation\"\n\"1\" \"a\" 11 8 2\n\"2\" \"b\" 14 12 6\n",
        "\"\",\"name\",\"now\",\"nominal\",\"deviation\"\n\"1\",\"a\",11,8,2\n\"2\",\"b\",14,12,6\n",
        "now,nominal,deviation\na,11,8,2\nb,14,12,6\n",
        ",now,nominal,deviation\na,11,8,2\nb,14,12,6\n",
    ] {
        let instance = table(text).unwrap().instance;
        assert_eq!(instance.names().unwrap(), ["a", "b"]);
        assert_eq!(figures(&instance), [[11.0, 14.0], [8.0, 12.0], [2.0, 6.0]]);
    }
}

#[test]
fn a_flag_that_looks_meant_in_another_unit_gets_a_warning() {
    let warnings = |change: &dyn Fn(&mut Recipe)| {
        let mut recipe = priced(Some(Goal::Select(1)));
        recipe.set = Some(SetChoice::RelativeBudget(1.0));
        change(&mut recipe);
        read("t.csv", "name,nominal\na,800\nb,1200", recipe).unwrap().warnings
    };
    assert!(warnings(&|_| {}).is_empty());
    assert_warned(&warnings(&|r| r.premium = Some(8.0)), &["800%", "--premium 8%"]);
    assert_warned(&warnings(&|r| r.rise = Some(30.0)), &["3000%", "--rise 30%"]);
    assert!(warnings(&|r| (r.rise, r.in_percent) = (Some(30.0), vec!["--rise".into()])).is_empty());
    assert_warned(&warnings(&|r| r.set = Some(SetChoice::Budget(2.0))), &["--relative-budget"]);
    assert_warned(&warnings(&|r| r.set = Some(SetChoice::RelativeBudget(500.0))), &["--budget"]);
}
