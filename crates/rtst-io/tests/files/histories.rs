//! Which rows of a history are prices, when they were, and the shapes that a history can have.

use rtst_io::{DateOrder, Dialect, Totals};

use crate::prices::{prices, prices_with};
use crate::support::*;

const HEADER: &str = "date,north,south,east\n";
const BODY: &str = "2025-01-06,1,2,3\n2025-01-13,4,5,6\n";
const ROWS: [[f64; 3]; 2] = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];

fn dialect(change: impl Fn(&mut Dialect)) -> Dialect {
    let mut dialect = Dialect::default();
    change(&mut dialect);
    dialect
}

#[test]
fn among_dates_a_row_with_none_is_left_out_by_name() {
    for (above, below, named) in [
        ("", "Std dev,2,2,2\nMax,4,5,6\n75%,3,4,5\n", "Std dev"),
        ("Code,101,102,103\n", "", "Code"),
        ("", "Volume,900,800,700\n", "Volume"),
        ("", "2025,2.5,3.5,4.5\n", "2025"),
        ("", ",5,7,9\n", "line 4"),
        ("", "2025-01-20,0,0,0\n", "2025-01-20"),
        ("", "\nSource: a broker, on 2025-06-01, at noon, by phone, twice\n", "Source"),
        ("", "\nVolumes\ndate,north,south,east\n2025-01-06,70,80,90\n", "another table"),
        ("", "\ndate,north,south,east\n2025-01-06,70,80,90\n", "another table"),
        ("", "\ndate,west,up,down\n2025-02-03,70,80,90\n", "another table"),
    ] {
        let read = prices(&format!("{HEADER}{above}{BODY}{below}")).unwrap();
        assert_eq!(read.rows, ROWS, "{above}{below}");
        assert_warned(&read.warnings, &[named]);
    }
    let kept = prices_with(
        &format!("{HEADER}{BODY}stress,9,9,9"),
        &dialect(|d| d.totals = Some(Totals::Keep)),
    );
    assert_eq!(kept.unwrap().rows.len(), 3);
    let paged = prices(&format!("{HEADER}{BODY}\n{HEADER}2025-01-20,7,8,9")).unwrap();
    assert_eq!((paged.rows.len(), paged.warnings.len()), (3, 0));
}

#[test]
fn without_dates_a_doubtful_row_is_named() {
    let scenarios = "case,north,south,east\nlow,1,2,3\nbase,4,5,6\nhigh,5,6,9\n";
    assert_eq!(prices(scenarios).unwrap().labels, ["low", "base", "high"]);
    assert_refused(prices(&format!("{scenarios}Volume,7,8,9")), &["line 5", "Volume", "--totals"]);
    assert_warned(
        &prices(&format!("{scenarios}x,700,800,900")).unwrap().warnings,
        &["line 5", "tenfold"],
    );
    assert_warned(
        &prices(&format!("{scenarios}x,4,0,6")).unwrap().warnings,
        &["line 5", "south", "is 0"],
    );
    assert_warned(&prices("101,102,103\n1.5,2,3\n").unwrap().warnings, &["line 1", "header"]);
}

#[test]
fn the_headers_of_data_services_and_programs_are_understood() {
    let wider = "2025-01-06,9,1,9,2,9,3\n2025-01-13,9,4,9,5,9,6\n";
    for text in [
        format!("observation_date,NORTH,SOUTH,EAST\n{BODY}"),
        format!(
            "Back to Contents,Data 1\nSourcekey,north,south,east\nDate,A (Dollars per Ton),B (Dollars per Gallon),C\n{BODY}"
        ),
        format!("Price,Close,Close,Close\nTicker,north,south,east\nDate,,,\n{BODY}"),
        format!(
            "Price,Open,Close,Open,Close,Open,Close\nTicker,north,north,south,south,east,east\nDate,,,,,,\n{wider}"
        ),
        format!(
            "Ticker,north,,south,,east,\nPrice,Open,Close,Open,Close,Open,Close\nDate,,,,,,\n{wider}"
        ),
        format!(
            "Index,north.Open,north.Close,south.Open,south.Close,east.Open,east.Close\n{wider}"
        ),
        format!("\"north\",\"south\",\"east\"\n{BODY}"),
        format!("\"\",\"V1\",\"V2\",\"V3\"\n{BODY}"),
        format!(
            "Sourcekey,north,south,east,\nDate,A spot price,B spot price,C spot price,\n{BODY}"
        ),
        format!("Unit:,USD,USD,USD\nMultiplier:,1,1,1\nTime Period,north,south,east\n{BODY}"),
    ] {
        let read = prices(&text).unwrap();
        assert_eq!(read.rows, ROWS, "{text}");
        assert_eq!(read.labels, ["2025-01-06", "2025-01-13"], "{text}");
    }
}

#[test]
fn the_last_row_is_the_latest_however_the_file_runs() {
    for (labels, latest) in [
        (["2025-03-01", "2025-02-01", "2024-12-31"], 0),
        (["13/01/2025", "02/03/2025", "03/02/2025"], 1),
        (["01/13/2025", "02/03/2025", "03/02/2025"], 2),
        (["02.03.2025", "03.02.2025", "01.01.2025"], 0),
        (["Feb 2025", "Dec 2024", "Jan 2025"], 0),
        (["Week 51", "Week 52", "Week 1"], 2),
        (["2025", "2024", "2023"], 0),
        (["dry", "wet", "usual"], 2),
    ] {
        let text = labels.iter().fold(HEADER.to_owned(), |text, label| text + label + ",1.5,2,3\n");
        assert_eq!(prices(&text).unwrap().find_row(Some("last")), Ok(latest), "{labels:?}");
    }
    let read = prices(&format!("{HEADER}6 Jan 2025,1,2,3\n13 Jan 2025,4,5,6")).unwrap();
    assert_eq!([read.find_row(Some("2025-01-13")), read.find_row(Some("1"))], [Ok(1), Ok(0)]);
}

#[test]
fn day_and_month_are_asked_for_only_where_they_matter() {
    let harmless = prices(&format!("{HEADER}01/02/2025,1,2,3\n01/03/2025,4,5,6")).unwrap();
    assert_eq!((harmless.find_row(Some("last")), harmless.order_doubt()), (Ok(1), None));
    let text = format!("{HEADER}02/03/2025,1,2,3\n03/02/2025,4,5,6\n01/01/2025,7,8,9");
    assert_refused(prices(&text).unwrap().find_row(Some("last")), &["02/03/2025", "--dates"]);
    let gappy = prices_with(
        &text.replace('5', "5 ").replace(",5 ,", ",,"),
        &dialect(|d| d.fill_gaps = true),
    );
    assert_refused(gappy, &["--dates"]);
    for (order, latest) in [(DateOrder::DayFirst, 0), (DateOrder::MonthFirst, 1)] {
        let read = prices_with(&text, &dialect(|d| d.dates = Some(order))).unwrap();
        assert_eq!(read.find_row(Some("last")), Ok(latest));
    }
}

#[test]
fn a_gap_is_filled_from_the_date_before_or_else_from_the_first() {
    let text = format!("{HEADER}2025-03-01,,8,9\n2025-01-01,1,.,3\n2025-02-01,4,5,ND");
    let read = prices_with(&text, &dialect(|d| d.fill_gaps = true)).unwrap();
    assert_eq!(read.rows, [[4.0, 8.0, 9.0], [1.0, 5.0, 3.0], [4.0, 5.0, 3.0]]);
    assert_eq!(read.chronological(), [1, 2, 0]);
    let never = prices_with(&format!("{HEADER}2025-01-01,1,,3"), &dialect(|d| d.fill_gaps = true));
    assert_refused(never, &["south", "no price at all"]);
}

#[test]
fn a_negative_price_needs_its_flag() {
    let text = format!("{HEADER}2025-01-06,1,-2,3\n2025-01-13,-4,-5,-6");
    assert_refused(prices(&text), &["line 2", "south", "--negative-as-zero"]);
    let read = prices_with(&text, &dialect(|d| d.negative_as_zero = true)).unwrap();
    assert_eq!(read.rows, [[1.0, 0.0, 3.0], [0.0; 3]]);
    assert_warned(&read.warnings, &["4 negative prices"]);
}

#[test]
fn long_and_turned_histories_leave_out_what_is_no_price() {
    for text in [
        "name,Loads,2025-01-06,2025-01-13,Average\nwest,5,7,7,7\nnorth,50,1,4,2.5\nsouth,9,2,5,3.5\neast,8,3,6,4.5\nTotal,72,13,22,17",
        ",price,price\ndate,2025-01-06,2025-01-13\nlane,,\nnorth,1,4\nsouth,2,5\neast,3,6",
        "region,2024,2025\nnorth,1,4\nsouth,2,5\neast,3,6",
        ",week,lane,loads,rate\n0,2,east,7,6\n1,1,east,7,3\n2,1,north,7,1\n3,2,north,7,4\n4,1,south,7,2\n5,2,south,7,5",
    ] {
        assert_eq!(prices(text).unwrap().rows, ROWS, "{text}");
    }
    for list in ["south,2\nnorth,1\neast,3", "Lane;Loads;Today\nnorth;9;1\nsouth;9;2\neast;9;3"] {
        assert_eq!(prices(list).unwrap().rows, ROWS[..1], "{list}");
    }
}

#[test]
fn a_long_history_that_is_in_doubt_is_refused() {
    let long =
        "date,name,low,high\n2025-01-06,north,1,4\n2025-01-06,south,2,5\n2025-01-06,east,3,6\n";
    assert_refused(prices(long), &["--price-column", "low", "high"]);
    let high = dialect(|d| d.price_column = Some("High".into()));
    assert_eq!(prices_with(long, &high).unwrap().rows, ROWS[1..]);
    let twice = prices_with(&format!("{long}2025-01-06,east,3,7"), &high);
    assert_refused(twice, &["line 5", "east", "line 4"]);
    let gap = prices_with(&format!("{long}2025-01-13,east,3,7"), &high);
    assert_refused(gap, &["\"north\" on 2025-01-13", "--fill-gaps"]);
}

#[test]
fn a_date_may_be_spread_over_columns() {
    for (text, latest) in [
        ("Year,Month,north,south,east\n2025,1,1,2,3\n2025,Total,1,2,3\n2024,12,4,5,6", 0),
        ("Year,Month,north,south,east\n2024,Nov,1,2,3\n,Dec,4,5,6\n,Average,2,3,4", 1),
        ("Week,Year,north,south,east\n2,2025,1,2,3\n50,2024,4,5,6", 0),
        ("date,hour,north,south,east\n2025-01-06,10,1,2,3\n2025-01-06,9,4,5,6", 0),
        ("YYYYMM,north,south,east\n202412,1,2,3\n202413,9,9,9\n202501,4,5,6", 1),
        (",north,south,east\n202412,1,2,3\n202414,4,5,6", 1),
        ("month,north,south,east\nJan,1,2,3\nFeb,4,5,6\nQ1,5,7,9", 1),
        (
            "year,month,hub,price\n2025,1,north,4\n2025,1,south,5\n2025,1,east,6\n2024,2,north,1\n2024,2,south,2\n2024,2,east,3",
            1,
        ),
    ] {
        let read = prices(text).unwrap();
        assert_eq!(
            (read.find_row(Some("last")), read.rows),
            (Ok(latest), ROWS.map(Vec::from).to_vec()),
            "{text}"
        );
    }
}

#[test]
fn other_figures_beside_or_below_the_prices_are_left_out_or_refused() {
    let long = "date,name,price\n2025-01-06,north,1\n2025-01-06,south,2\n2025-01-06,east,3\n";
    let turned = "name,2025-01-06\nnorth,1\nsouth,2\neast,3\n";
    for (text, named) in [
        (format!("{long}\ndate,name,loads\n2025-02-03,north,50"), "another table"),
        (format!("{turned}\nVolumes\n{}", turned.replace(",3", ",70")), "another table"),
        (
            "date,kind,north,south,east\n2025-01-06,bid,1,2,3\n2025-01-06,volume,5,5,5".into(),
            "volume",
        ),
    ] {
        let read = prices(&text).unwrap();
        assert_eq!(read.rows, ROWS[..1], "{text}");
        assert_warned(&read.warnings, &[named]);
    }
    assert_refused(
        prices("north,south,east\n1,2,3\n\nnorth,south,east\n5,5,5"),
        &["line 4", "second table"],
    );
    assert_refused(
        prices("date,north,south,date,east\n2025-01-06,1,2,2025-01-07,3"),
        &["two dates"],
    );
    let stand_in = prices(&format!("{HEADER}{BODY}2025-01-20,9999,5,6")).unwrap();
    assert_warned(&stand_in.warnings, &["north", "line 4", "9999"]);
}
