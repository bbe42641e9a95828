//! Tables of items, as people save them.

use rtst_io::{Decimal, Goal, SetChoice, Totals};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;

use crate::support::*;

const HEADER: &str = "name,now,nominal,deviation\n";
const BODY: &str = "Zürich,1250.5,1100,300.25\nsouth,90,70.5,80\neast,2400,2000,1000\n";

#[track_caller]
fn assert_clean(name: &str, content: impl Into<Vec<u8>>) {
    let instance = read(name, content, select_one()).unwrap().instance;
    assert_eq!(instance.names().unwrap(), ["Zürich", "south", "east"]);
    let expected = [[1250.5, 90.0, 2400.0], [1100.0, 70.5, 2000.0], [300.25, 80.0, 1000.0]];
    assert_eq!(figures(&instance), expected);
}

fn clean() -> String {
    format!("{HEADER}{BODY}")
}

#[test]
fn every_encoding_gives_the_same_items() {
    let marked = format!("\u{feff}{}", clean());
    assert_clean("t.csv", clean());
    assert_clean("t.csv", &*marked);
    assert_clean("t.csv", utf16(&marked, u16::to_le_bytes));
    assert_clean("t.csv", utf16(&marked, u16::to_be_bytes));
    assert_clean("t.csv", utf16(&clean(), u16::to_le_bytes));
    assert_clean("t.csv", clean().replace('ü', "u\u{308}"));
    assert_clean("t.CSV.gz", gzipped(clean().as_bytes()));
}

#[test]
fn windows_1252_is_read_with_a_warning_and_a_flag_names_another() {
    let text = clean().replace("90", "€90");
    let bytes = encoding_rs::WINDOWS_1252.encode(&text).0;
    assert_clean("t.csv", &*bytes);
    assert!(read("t.csv", bytes, select_one()).unwrap().warnings[0].contains("--encoding"));
    let mut recipe = select_one();
    recipe.dialect.encoding = Some("windows-1251".into());
    let text = format!("{HEADER}Омск,1,1,1");
    let document = read("t.csv", encoding_rs::WINDOWS_1251.encode(&text).0, recipe).unwrap();
    assert_eq!(document.item_name(0), "Омск");
}

#[test]
fn every_delimiter_and_line_ending_gives_the_same_items() {
    assert_clean("t.tsv", clean().replace(',', "\t"));
    assert_clean("t.csv", clean().replace(',', " | "));
    assert_clean("t.csv", clean().replace(',', ";").replace('.', ","));
    assert_clean("t.csv", format!("sep=;\n{}", clean().replace(',', ";")));
    assert_clean("t.csv", clean().replace('\n', "\r\n"));
    assert_clean("t.csv", clean().replace('\n', "\r"));
    assert_clean("t.csv", clean().replace('\n', ",,\n"));
}

#[test]
fn thousands_and_currency_signs_are_read() {
    let rest = "south;90;70,5;80\neast;2.400;2 000,00 €;EUR 1.000\n";
    assert_clean(
        "t.csv",
        format!("name;now;nominal;deviation\nZürich;1.250,50 €;1.100;300,25\n{rest}"),
    );
    let rest = "south,$90,70.5,80\neast,\"$2,400\", \"2,000\",1'000\n";
    assert_clean("t.csv", format!("{HEADER}Zürich,\"$1,250.50\",\"1,100\",300.25\n{rest}"));
}

#[test]
fn excels_dash_for_zero_is_a_deviation() {
    let text = format!("{HEADER}a, $ 12.00 , $ 8.00 , $ -   ");
    assert_eq!(
        figures(&read("t.csv", text, select_one()).unwrap().instance),
        [[12.0], [8.0], [0.0]]
    );
}

#[test]
fn headers_may_have_any_case_padding_units_and_order() {
    assert_clean("t.csv", format!(" NAME , Now (USD),Nominal\u{a0},\" deviation \"\n{BODY}"));
    let rows = "1400.25,a,Zürich,1100,1250.5\n150.5,,south,70.5,90\n3000,c,east,2000,2400";
    assert_clean("t.csv", format!("worst,remark,name,nominal,now\n{rows}"));
}

#[test]
fn titles_empty_rows_notes_and_totals_are_left_out() {
    assert_clean("t.csv", format!("Quotes, as of now\nSpring 2025,,,\n\n{}", clean()));
    assert_clean("t.csv", clean().replace('\n', "\n\n,,,\n"));
    assert_clean("t.csv", clean().replace("south", "# checked in May\nsouth") + "\x1a");
    assert_clean("t.csv", clean() + "TOTAL:,3740.5,3170.5,1380.25\n");
    assert_clean("t.csv", clean() + "Total cost,3740.5,3170.5,1380.25\n");
    assert_clean("t.csv", clean() + "\n,3740.5,3170.5,1380.25\n");
    assert_clean("t.csv", clean() + "Total,3740.5,,\n\nPrices exclude tax\n");
}

#[test]
fn subtotals_are_left_out_but_a_firm_called_total_is_not() {
    let text = clean().replace("east", "Inland total,1340.5,1170.5,380.25\neast");
    assert_clean("t.csv", text + "Coast total,2400,2000,1000\nGrand Total,3740.5,3170.5,1380.25");
    let document = read("t.csv", clean() + "Total Oil,95,80,20\n", select_one()).unwrap();
    assert_eq!(document.item_name(3), "Total Oil");
}

#[test]
fn a_number_with_two_readings_needs_the_decimal_flag() {
    let text = "name;now;nominal;deviation\na;1.250;1.100;300\n";
    assert_refused(read("t.csv", text, select_one()), &["t.csv", "line 2", "1.250", "--decimal"]);
    for (decimal, now) in [(Decimal::Point, 1.25), (Decimal::Comma, 1250.0)] {
        let mut recipe = select_one();
        recipe.dialect.decimal = Some(decimal);
        assert_eq!(read("t.csv", text, recipe).unwrap().instance.first_stage_costs(), [now]);
    }
}

#[test]
fn commas_between_cells_or_a_dollar_sign_suggest_thousands_with_a_warning() {
    for text in [format!("{HEADER}a,\"1,250\",9,9"), HEADER.replace(',', "\t") + "a\t$1,250\t9\t9"]
    {
        let document = read("t.csv", text, select_one()).unwrap();
        assert_eq!(document.instance.first_stage_costs(), [1250.0]);
        assert!(document.warnings[0].contains("--decimal comma"));
    }
}

#[test]
fn a_row_that_is_only_called_total_needs_the_totals_flag() {
    let text = clean() + "Total,95,80,20\n";
    assert_refused(read("t.csv", &*text, select_one()), &["line 5", "ambiguous", "--totals"]);
    for (totals, items) in [(Totals::Keep, 4), (Totals::Skip, 3)] {
        let mut recipe = select_one();
        recipe.dialect.totals = Some(totals);
        assert_eq!(read("t.csv", &*text, recipe).unwrap().instance.items(), items);
    }
}

#[test]
fn a_bad_cell_is_named_with_its_line_item_and_column() {
    for (cell, cause) in [
        ("n/a", "missing"),
        ("", "missing"),
        ("$ -", "missing"),
        ("cheap", "not a number"),
        ("(70)", "negative"),
        ("\"70,5\"", "another decimal mark"),
        ("1e200", "limit"),
    ] {
        let found = read("t.csv", clean().replace("70.5", cell), select_one());
        assert_refused(found, &["line 3", "south", "nominal", cause]);
    }
}

#[test]
fn tables_that_could_be_misread_are_refused() {
    for (text, cause) in [
        (clean().replace("1250.5", "1,250.5"), "5 cells"),
        (clean().replace("south", "\"south"), "quote"),
        (clean().replace("90", "£90").replace("2400", "$2400"), "another currency"),
        (clean().replace("deviation", "Now"), "ambiguous"),
        (clean().replace("deviation", "worst"), "below nominal"),
        (clean().replace(",90,", ",,"), "--not-now"),
        (HEADER.into(), "no rows"),
        (BODY.into(), "no header"),
    ] {
        assert_refused(read("t.csv", text, select_one()), &[cause]);
    }
}

#[test]
fn an_item_with_no_quote_is_read_once_it_is_ruled_out() {
    let mut recipe = select_one();
    recipe.not_now = vec!["South".into()];
    let instance = read("t.csv", clean().replace(",90,", ",,"), recipe).unwrap().instance;
    assert_eq!(instance.quotes(), [1250.5, f64::INFINITY, 2400.0]);
}

#[test]
fn own_headings_are_named_by_flags_and_groups_come_from_a_column() {
    let mut recipe = priced(Some(Goal::OnePer("lane".into())));
    recipe.columns = vec![("nominal".into(), "Spot".into())];
    let instance = read("t.csv", "Lane,spot\nx,4\ny,8\nx,12\n", recipe).unwrap().instance;
    assert_eq!(instance.problem_as::<Representatives>().unwrap().groups(), [vec![0, 2], vec![1]]);
    assert_eq!(figures(&instance), [[5.0, 10.0, 15.0], [4.0, 8.0, 12.0], [2.0, 4.0, 6.0]]);
}

#[test]
fn two_bare_columns_are_arcs_and_parallel_ones_are_numbered() {
    let mut recipe = recipe(route("7", "9"), SetChoice::Budget(1.0));
    recipe.observed = Some(rtst_io::Source::new("past.csv", "1,2,3\n3,2,5\n").unwrap());
    recipe.premium = Some(0.5);
    let instance = read("t.csv", "7;8\n8;9\n7;8\n", recipe).unwrap().instance;
    assert_eq!(instance.names().unwrap(), ["7->8", "8->9", "7->8#2"]);
    assert_eq!(instance.problem_as::<ShortestPath>().unwrap().arcs(), [(0, 1), (1, 2), (0, 1)]);
    assert_eq!(figures(&instance), [[3.0, 3.0, 6.0], [2.0, 2.0, 4.0], [1.0, 0.0, 1.0]]);
}
