//! Tables with a row of prices for each date.

use rtst_io::{Dialect, Prices, Source, read_prices};

use crate::support::*;

pub(crate) fn prices_with(text: &str, dialect: &Dialect) -> Result<Prices, String> {
    let items = "name,nominal\nnorth,1\nsouth,1\neast,1\n";
    let instance = read("t.csv", items, priced(select_one().goal)).unwrap().instance;
    let source = Source::new("past.csv", text).unwrap();
    read_prices(source, &instance, dialect).map_err(|bad| bad.to_string())
}

pub(crate) fn prices(text: &str) -> Result<Prices, String> {
    prices_with(text, &Dialect::default())
}

#[test]
fn columns_are_matched_by_name_or_position_and_a_date_is_no_price() {
    for text in [
        "north,south,east\n1,2,3.5\n4,5,6\n",
        "EAST, date ,North,south\n3.5,2024-01-31,1,2\n6,2024-02-29,4,5\n",
        "Spot prices\n\nDatum;north;south;east\n31.01.2024;1;2;3,5\n29.02.2024;4;5;6\n",
        ",north,south,east\n0,1,2,3.5\n1,4,5,6\n",
        "year,north,south,east,west\n2023,1,2,3.5,9\n2024,4,5,6,9\nTotal,5,7,9.5,18\n",
        "date,north,south,east\nJan,1,2,3.5\nFeb,4,5,6\nAverage,2.5,3.5,4.75\n",
        "1,2,3.5\n4,5,6\n",
        ",0,1,2\n0,1,2,3.5\n1,4,5,6\n",
        "1/31/24,1,2,3.5\n2/29/24,4,5,6\n",
        "20240131,1,2,3.5\n20240229,4,5,6\n",
    ] {
        assert_eq!(prices(text).unwrap().rows, [[1.0, 2.0, 3.5], [4.0, 5.0, 6.0]], "{text}");
    }
}

#[test]
fn a_missing_price_is_named_and_never_read_as_zero() {
    for gap in ["", "n/a", "-", "#N/A", ".", "ND"] {
        let text = format!("date,north,south,east\nMay,1,{gap},3\nJune,4,5,6\n");
        assert_refused(prices(&text), &["past.csv", "south", "line 2", "May", "--skip-gaps"]);
        let mut dialect = Dialect::default();
        dialect.skip_gaps = true;
        let read = prices_with(&text, &dialect).unwrap();
        assert_eq!((read.rows, read.labels), (vec![vec![4.0, 5.0, 6.0]], vec!["June".into()]));
        assert!(read.warnings[0].contains("south"));
    }
}

#[test]
fn a_first_row_with_gaps_is_not_taken_for_a_title_or_for_units() {
    assert_refused(prices("north,south,east\nn/a,n/a,n/a\n4,5,6\n"), &["missing", "line 2"]);
    for first in ["1,,3", "1,2,", "1,,", "1,n/a,n/a"] {
        assert_refused(prices(&format!("{first}\n4,5,6\n7,8,9\n")), &["missing", "line 1"]);
    }
}

#[test]
fn a_table_that_does_not_fit_the_items_is_refused() {
    assert_refused(prices("north,suoth,east\n1,2,3\n"), &["no column for \"south\"", "suoth"]);
    assert_refused(prices("north,south,east,south\n1,2,3,4\n"), &["two columns"]);
    assert_refused(prices("1,2\n3,4\n"), &["2 prices for 3 items"]);
    assert_refused(
        prices("item,May\nnorth,1\nsuoth,2\neast,3\n"),
        &["no row for \"south\"", "suoth"],
    );
    assert_refused(prices("north,south,east\n1,-2,3\n"), &["line 2", "south", "negative"]);
    assert_refused(prices("north,south,east\n"), &["no complete row"]);
}
