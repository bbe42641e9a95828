//! Tables in xlsx workbooks.

use std::io::{Cursor, Write};

use rtst_io::{Goal, SetChoice};
use zip::write::SimpleFileOptions;

use crate::support::*;

/// A workbook of named sheets, each given as lines with `|` between cells.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let row = |line: &str| format!("<row>{}</row>", line.split('|').map(cell).collect::<String>());
    let link = |id: usize, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!("<Relationship Id=\"r{id}\" Type=\"{kinds}/{kind}\" Target=\"{target}\"/>")
    };
    let (mut parts, mut listed, mut links) = (Vec::new(), String::new(), String::new());
    for (at, (name, lines)) in sheets.iter().enumerate() {
        let rows: String = lines.lines().map(row).collect();
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{at}.xml"), sheet));
        listed += &format!("<sheet name=\"{name}\" sheetId=\"{at}\" r:id=\"r{at}\"/>");
        links += &link(at, "worksheet", &format!("worksheets/{at}.xml"));
    }
    let top = link(0, "officeDocument", "xl/workbook.xml");
    parts.push((
        "xl/workbook.xml".into(),
        format!("<workbook><sheets>{listed}</sheets></workbook>"),
    ));
    for (path, links) in [("xl/_rels/workbook.xml.rels", links), ("_rels/.rels", top)] {
        parts.push((path.into(), format!("<Relationships>{links}</Relationships>")));
    }
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in parts {
        archive.start_file(path, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

const ITEMS: &str = "name|now|nominal|deviation\na|1.125|1|2\nb|4,50 €|3|0";

#[test]
fn a_workbook_with_a_title_and_a_total_gives_the_quotes_of_the_csv() {
    let mut recipe = recipe(Some(Goal::OnePer("lane".into())), SetChoice::Budget(1.0));
    recipe.observed = Some(sample("freight/spot-2024.csv"));
    let [book, text] = ["freight/quotes.xlsx", "freight/lanes.csv"]
        .map(|name| read(name, sample_bytes(name), recipe.clone()).unwrap().instance);
    assert_eq!((book.names(), book.first_stage_costs()), (text.names(), text.first_stage_costs()));
}

#[test]
fn stored_numbers_keep_their_value_beside_text_with_a_decimal_comma() {
    let bytes = workbook(&[("Notes", "Read me first"), ("Items", ITEMS)]);
    for (name, bytes) in [("t.xlsx.gz", gzipped(&bytes)), ("t.xlsx", bytes)] {
        let instance = read(name, bytes, select_one()).unwrap().instance;
        assert_eq!(figures(&instance), [[1.125, 4.5], [1.0, 3.0], [2.0, 0.0]]);
    }
}

#[test]
fn two_fitting_sheets_need_the_sheet_flag() {
    let bytes = workbook(&[("May", ITEMS), ("June", &ITEMS.replace("1.125", "7"))]);
    assert_refused(read("t.xlsx", &*bytes, select_one()), &["ambiguous", "--sheet", "June"]);
    let mut recipe = select_one();
    recipe.dialect.sheet = Some("june".into());
    assert_eq!(read("t.xlsx", bytes, recipe).unwrap().instance.first_stage_costs(), [7.0, 4.5]);
}

#[test]
fn one_workbook_can_hold_both_the_items_and_their_past() {
    let bytes = workbook(&[("Quotes", "name|now\na|3\nb|4"), ("Past", "week|b|a\n1|2|1\n2|6|3")]);
    let mut recipe = select_one();
    recipe.observed = Some(rtst_io::Source::new("t.xlsx", &*bytes).unwrap());
    let instance = read("t.xlsx", bytes, recipe).unwrap().instance;
    assert_eq!(figures(&instance), [[3.0, 4.0], [2.0, 4.0], [1.0, 2.0]]);
}

#[test]
fn what_is_no_workbook_is_refused() {
    let whole = workbook(&[("Items", ITEMS)]);
    assert_refused(
        read("t.xlsx", &whole[..whole.len() / 2], select_one()),
        &["t.xlsx", "workbook"],
    );
    let bloated = workbook(&[("Items", &" ".repeat(3 << 20))]);
    assert_refused(read("t.xlsx", bloated, select_one()), &["one cell", "limit"]);
    assert_refused(read("t.xlsx", "name,now", select_one()), &["no xlsx"]);
    assert_refused(read("t.xlsx", [0xd0, 0xcf, 0x11, 0xe0], select_one()), &["password"]);
}
