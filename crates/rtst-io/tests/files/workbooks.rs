//! Tables in xlsx workbooks.

use std::io::{Cursor, Write};

use rtst_io::{Document, Goal, SetChoice};
use rtst_rs::Representatives;
use zip::write::SimpleFileOptions;

use crate::support::*;

/// The number formats that a cell can ask for, by a letter and `@` in front of its number.
const FORMATS: [(&str, &str); 5] = [
    ("p", "0%"),
    ("e", "[$€-407]#,##0.00"),
    ("d", "&quot;$&quot;#,##0.00_);[Red]\\(0\\)"),
    ("k", "0\\ &quot;kUSD&quot;"),
    ("t", "&quot;$&quot;#,##0,&quot;k&quot;"),
];

fn cell(text: &str) -> String {
    let (style, number) = text.split_once('@').map_or((0, text), |(letter, number)| {
        (1 + FORMATS.iter().position(|format| format.0 == letter).unwrap(), number)
    });
    match (number.parse::<f64>(), text.strip_prefix('=').and_then(|f| f.split_once('→'))) {
        (Ok(number), _) => format!("<c s=\"{style}\"><v>{number}</v></c>"),
        (_, Some((formula, result))) => format!("<c><f>{formula}</f><v>{result}</v></c>"),
        _ => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    }
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook_with(sheets, "<calcPr calcId=\"1\"/>")
}

/// A workbook of named sheets, each given as lines with `|` between cells. A line that starts with
/// `~` is hidden, and one like `&A1:A2` merges cells. `=B1→7` is a formula with its stored result.
fn workbook_with(sheets: &[(&str, &str)], calculation: &str) -> Vec<u8> {
    let row = |line: &str| {
        let cells: String = line.trim_start_matches('~').split('|').map(cell).collect();
        format!("<row hidden=\"{}\">{cells}</row>", u8::from(line.starts_with('~')))
    };
    let link = |id: usize, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!("<Relationship Id=\"r{id}\" Type=\"{kinds}/{kind}\" Target=\"{target}\"/>")
    };
    let (mut parts, mut listed, mut links) = (Vec::new(), String::new(), String::new());
    for (at, (name, lines)) in sheets.iter().enumerate() {
        let rows: String = lines.lines().filter(|line| !line.starts_with('&')).map(row).collect();
        let ranges = lines.lines().filter_map(|line| line.strip_prefix('&'));
        let merged: String = ranges.map(|range| format!("<mergeCell ref=\"{range}\"/>")).collect();
        let sheet = format!(
            "<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"
        );
        parts.push((format!("xl/worksheets/{at}.xml"), sheet));
        listed += &format!("<sheet name=\"{name}\" sheetId=\"{at}\" r:id=\"r{at}\"/>");
        links += &link(at, "worksheet", &format!("worksheets/{at}.xml"));
    }
    let (mut formats, mut styles) = (String::new(), String::from("<xf numFmtId=\"0\"/>"));
    for (id, (_, code)) in (164..).zip(FORMATS) {
        formats += &format!("<numFmt numFmtId=\"{id}\" formatCode=\"{code}\"/>");
        styles += &format!("<xf numFmtId=\"{id}\"/>");
    }
    parts.push((
        "xl/styles.xml".into(),
        format!("<styleSheet><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>"),
    ));
    let top = link(0, "officeDocument", "xl/workbook.xml");
    parts.push((
        "xl/workbook.xml".into(),
        format!("<workbook><sheets>{listed}</sheets>{calculation}</workbook>"),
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

fn sheet(lines: &str) -> Vec<u8> {
    workbook(&[("Items", &format!("name|now|nominal|deviation\n{lines}"))])
}

#[test]
fn a_number_format_gives_a_cell_its_unit() {
    let document = read("t.xlsx", sheet("a|e@11|8|p@0.25\nb|e@14|12|p@0.5"), select_one()).unwrap();
    assert_eq!(figures(&document.instance), [[11.0, 14.0], [8.0, 12.0], [2.0, 6.0]]);
    assert_eq!(document.currency(), Some("€"));
    assert_warned(&document.warnings, &["deviation", "percent", "50%"]);
    let mixed = read("t.xlsx", sheet("a|e@11|8|2\nb|d@14|12|6"), select_one());
    assert_refused(mixed, &["row 3", "another currency"]);
    let scaled = workbook(&[("Items", "name|now (USD)|nominal|deviation\na|11|k@8|2")]);
    assert_refused(read("t.xlsx", scaled, select_one()), &["row 2", "another scale"]);
    // This format only shows thousands, of a number that is stored whole.
    let shown = workbook(&[("Items", "name|now (USD)|nominal|deviation\na|11000|t@8000|2")]);
    assert_eq!(figures(&read("t.xlsx", shown, select_one()).unwrap().instance)[1], [8000.0]);
}

#[test]
fn a_formula_counts_only_once_it_was_computed() {
    let computed = read("t.xlsx", sheet("a|=C2*2→16|8|=C2-8→0"), select_one()).unwrap();
    assert_eq!(figures(&computed.instance), [[16.0], [8.0], [0.0]]);
    let mut recipe = select_one();
    recipe.allow_no_bid = true;
    assert_refused(
        read("t.xlsx", sheet("a|=C2*2→|8|1"), recipe),
        &["row 2", "=C2*2", "never computed"],
    );
    let lines = "name|now|nominal|deviation|unused\na|9|8|=C2/2→0|=C2→0";
    let stand_ins = workbook_with(&[("Items", lines)], "<calcPr fullCalcOnLoad=\"1\"/>");
    assert_refused(read("t.xlsx", &*stand_ins, select_one()), &["deviation", "never computed"]);
    assert!(read("t.xlsx", stand_ins, priced(Some(Goal::All))).is_ok());
}

#[test]
fn a_hidden_row_is_read_with_a_warning_or_left_out_by_a_flag() {
    let bytes = sheet("a|11|8|2\n~b|1|12|6\nc|5|3|1");
    let document = read("t.xlsx", &*bytes, select_one()).unwrap();
    assert_eq!(document.instance.items(), 3);
    assert_warned(&document.warnings, &["row 3", "hidden", "--skip-hidden"]);
    let mut recipe = select_one();
    recipe.dialect.skip_hidden = true;
    assert_eq!(read("t.xlsx", bytes, recipe).unwrap().instance.names().unwrap(), ["a", "c"]);
}

#[test]
fn a_merged_cell_gives_each_of_its_rows_what_it_shows() {
    let lines = "Bids for now\nlot|name|nominal\nx|a|4\n|b|99\ny|c|8\n|d\n&A1:C1\n&A3:A4\n&C3:C4\n&A5:A6\n&C5:C6";
    let recipe = priced(Some(Goal::OnePer("lot".into())));
    let Document { instance, warnings, .. } =
        read("t.xlsx", workbook(&[("Items", lines)]), recipe).unwrap();
    assert_eq!(instance.problem_as::<Representatives>().unwrap().groups(), [[0, 1], [2, 3]]);
    assert_eq!(figures(&instance)[1], [4.0, 4.0, 8.0, 8.0]);
    assert_warned(&warnings, &["row 4", "merged", "99"]);
}

#[test]
fn a_long_history_is_told_from_the_sheet_of_items() {
    let past = "date|name|price\n2025-01-01|a|1\n2025-01-01|b|2\n2025-01-02|b|6\n2025-01-02|a|3";
    let bytes = workbook(&[("Quotes", "name|now\na|3\nb|4"), ("Past", past)]);
    let mut recipe = select_one();
    recipe.observed = Some(rtst_io::Source::new("t.xlsx", &*bytes).unwrap());
    assert_eq!(figures(&read("t.xlsx", bytes, recipe).unwrap().instance)[1], [2.0, 4.0]);
}
