//! Any table of items or history reads back the same, however it is written.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rtst_core::{Context, Instance};
use rtst_io::{Datum, Dialect, Frame, Goal, Prices, Source};

use crate::model_dialects::{edits, mutated, seeded};
use crate::support::*;

const NAMES: [&str; 5] = ["ash", "Köln, Süd", "the \"big\" one", "L-07", "a;b|c"];
const MONTHS: [&str; 4] = ["Jan", "Feb", "Mar", "Apr"];

/// How a table is saved.
#[derive(Clone, Debug)]
struct Style {
    delimiter: &'static str,
    has_decimal_comma: bool,
    is_grouped: bool,
    currency: (&'static str, &'static str),
    ending: &'static str,
    title: &'static str,
    notes: &'static str,
    /// Whether it is no file, but a frame.
    is_frame: bool,
}

#[derive(Clone)]
enum Entry {
    Text(String),
    Cents(u32),
}

fn styles() -> impl Strategy<Value = Style> {
    (
        select(&[",", ";", "\t", "|"][..]),
        any::<[bool; 2]>(),
        select(&[("", ""), ("$", ""), ("", " €"), ("CHF ", "")][..]),
        select(&["\n", "\r\n", "\r"][..]),
        select(&["", "\u{feff}", "Made-up prices\n\n"][..]),
        select(&["", "\n\n", "\nSource: made up\n", "\nNotes:\nNone\n"][..]),
        prop::bool::weighted(0.2),
    )
        .prop_map(
            |(
                delimiter,
                [has_decimal_comma, is_grouped],
                currency,
                ending,
                title,
                notes,
                is_frame,
            )| Style {
                delimiter,
                has_decimal_comma,
                is_grouped,
                currency,
                ending,
                title,
                notes,
                is_frame,
            },
        )
}

impl Style {
    fn text(&self, rows: &[Vec<Entry>]) -> String {
        let (mark, group) = if self.has_decimal_comma { (",", ".") } else { (".", ",") };
        let cell = |entry: &Entry| {
            let text = match *entry {
                Entry::Text(ref text) => text.clone(),
                Entry::Cents(cents) => {
                    let whole = match cents / 100 {
                        whole @ 1000.. if self.is_grouped => {
                            format!("{}{group}{:03}", whole / 1000, whole % 1000)
                        }
                        whole => whole.to_string(),
                    };
                    format!("{}{whole}{mark}{:02}{}", self.currency.0, cents % 100, self.currency.1)
                }
            };
            let is_plain = !text.contains(self.delimiter) && !text.contains('"');
            if is_plain { text } else { format!("\"{}\"", text.replace('"', "\"\"")) }
        };
        let line =
            |row: &Vec<Entry>| Vec::from_iter(row.iter().map(cell)).join(self.delimiter) + "\n";
        let body: String = rows.iter().map(line).collect();
        [self.title, &body, self.notes].concat().replace('\n', self.ending)
    }

    fn source(&self, rows: &[Vec<Entry>]) -> Source {
        fn datum(entry: &Entry) -> Datum<'_> {
            match entry {
                Entry::Text(text) => Datum::Text(text),
                Entry::Cents(cents) => Datum::Number(price(cents)),
            }
        }
        if !self.is_frame {
            return Source::new("t.csv", self.text(rows)).unwrap();
        }
        let headings =
            rows[0].iter().map(|entry| if let Entry::Text(text) = entry { &**text } else { "" });
        let mut frame = Frame::with_header("frame", headings).unwrap();
        rows[1..].iter().for_each(|row| frame.push_row(row.iter().map(datum)).unwrap());
        frame.into()
    }
}

fn price(cents: &u32) -> f64 {
    f64::from(*cents) / 100.0
}

fn text(text: impl Into<String>) -> Entry {
    Entry::Text(text.into())
}

/// Rows of as many prices each as there are names.
fn matrices(rows: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Vec<u32>>> {
    (1..=NAMES.len()).prop_flat_map(move |items| vec(vec(1..90_000_000_u32, items), rows.clone()))
}

/// A table of items whose columns are in this `order`.
fn items(prices: &[Vec<u32>], order: &[usize]) -> Vec<Vec<Entry>> {
    let header = ["Name", "NOW", " nominal", "Deviation", "remark"].map(text);
    let row = |item: usize| {
        let price = |column: usize| Entry::Cents(prices[column][item]);
        [text(NAMES[item]), price(0), price(1), price(2), text("by phone")]
    };
    let rows = [header].into_iter().chain((0..prices[0].len()).map(row));
    rows.map(|row| order.iter().map(|&column| row[column].clone()).collect()).collect()
}

/// A history in one of three shapes and five ways to write a date, which may run backward.
fn history(prices: &[Vec<u32>], (shape, form, is_reversed): (u8, u8, bool)) -> Vec<Vec<Entry>> {
    let date = |at: usize| {
        let (month, day) = (at / 2 + 1, 13 + at % 2 * 7);
        text(match form {
            0 => format!("2025-{month:02}-{day}"),
            1 => format!("{day}.{month}.2025"),
            2 => format!("{month}/{day}/25"),
            3 => format!("{} {day}, 2025", MONTHS[month - 1]),
            _ => format!("2025-{month:02}-{day} 00:00:00+01:00"),
        })
    };
    let mut dates = Vec::from_iter(0..prices.len());
    if is_reversed {
        dates.reverse();
    }
    let (items, price) =
        (0..prices[0].len(), |at: usize, item: usize| Entry::Cents(prices[at][item]));
    let led = |first: Entry, rest: Vec<Entry>| [vec![first], rest].concat();
    let mut rows = Vec::new();
    match shape {
        0 => {
            rows.push(led(text("Date"), items.clone().map(|item| text(NAMES[item])).collect()));
            rows.extend(
                dates
                    .iter()
                    .map(|&at| led(date(at), items.clone().map(|item| price(at, item)).collect())),
            );
        }
        1 => {
            rows.push(led(text("Lane"), dates.iter().map(|&at| date(at)).collect()));
            rows.extend(items.map(|item| {
                led(text(NAMES[item]), dates.iter().map(|&at| price(at, item)).collect())
            }));
        }
        _ => {
            rows.push(["Lane", "When", "Paid"].map(text).to_vec());
            for item in items.rev() {
                rows.extend(
                    dates.iter().map(|&at| vec![text(NAMES[item]), date(at), price(at, item)]),
                );
            }
        }
    }
    rows
}

fn read_items(source: Source) -> Result<Instance, rtst_io::Error> {
    Ok(rtst_io::read(source, select_one(), &Context::new())?.instance)
}

fn read_history(source: Source, items: usize) -> Result<Prices, rtst_io::BadFile> {
    let names = NAMES[..items].iter().map(|&name| name.into()).collect();
    let table = format!("nominal\n{}", "1\n".repeat(items));
    let instance = read("t.csv", table, priced(Some(Goal::All))).unwrap().instance;
    rtst_io::read_prices(source, &instance.with_names(names).unwrap(), &Dialect::default())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, ..seeded() })]

    #[test]
    fn a_table_of_items_reads_back_the_same(
        prices in matrices(3..4),
        order in Just(Vec::from_iter(0..5)).prop_shuffle(),
        style in styles(),
    ) {
        let instance = read_items(style.source(&items(&prices, &order))).unwrap();
        prop_assert_eq!(instance.names().unwrap(), &NAMES[..prices[0].len()]);
        for (read, written) in figures(&instance).iter().zip(&prices) {
            prop_assert_eq!(read.to_vec(), Vec::from_iter(written.iter().map(price)));
        }
    }

    #[test]
    fn a_history_reads_back_the_same(
        prices in matrices(1..9),
        layout in (0..3_u8, 0..5_u8, any::<bool>()),
        style in styles(),
    ) {
        let read = read_history(style.source(&history(&prices, layout)), prices[0].len()).unwrap();
        let rows = Vec::from_iter(read.chronological().into_iter().map(|row| read.rows[row].clone()));
        prop_assert_eq!(rows, Vec::from_iter(prices.iter().map(|row| Vec::from_iter(row.iter().map(price)))));
    }

    #[test]
    fn a_mutated_table_is_read_whole_or_refused(
        prices in matrices(3..6),
        layout in (0..3_u8, 0..5_u8, any::<bool>()),
        style in styles(),
        edits in edits(),
    ) {
        let damaged = |rows: Vec<Vec<Entry>>| Source::new("t.csv", mutated(&style.text(&rows), &edits));
        if let Ok(Err(error)) = damaged(items(&prices, &[0, 1, 2, 3, 4])).map(read_items) {
            prop_assert!(error.to_string().starts_with("t.csv: "));
        }
        let count = prices[0].len();
        if let Ok(read) = damaged(history(&prices, layout)).and_then(|source| read_history(source, count)) {
            prop_assert!(read.rows.iter().all(|row| rtst_core::check::costs("row", row, count).is_ok()));
            prop_assert_eq!(read.chronological().len(), read.labels.len());
            let _ = read.find_row(Some("last"));
        }
    }
}
