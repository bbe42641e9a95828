//! The flags that settle how a table is read, where the file itself does not.

use clap::ValueEnum;
use rtst::io::{DateOrder, Decimal, Dialect, Totals};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading tables")]
pub(crate) struct DialectFlags {
    /// Your own heading for one of name, now, nominal, deviation, worst, from and to
    #[arg(long, value_name = "ROLE=HEADING", value_parser = assignment)]
    pub(crate) column: Vec<(String, String)>,

    /// The workbook's sheet that lists the items
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// The workbook's sheet that holds the rows of --observed or --costs
    #[arg(long, value_name = "NAME")]
    prices_sheet: Option<String>,

    /// The mark before a number's decimals
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,

    /// What comes first in a date like 01/02/2025
    #[arg(long, value_name = "ORDER")]
    dates: Option<Order>,

    /// The heading of the prices in --observed or --costs, where several columns could be
    #[arg(long, value_name = "HEADING")]
    price_column: Option<String>,

    /// The character between cells, or tab or space
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    delimiter: Option<u8>,

    /// The encoding of text that marks none, such as windows-1251
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,

    /// What to do with a row that looks like a total, or like something else than prices
    #[arg(long, value_name = "ACTION")]
    totals: Option<Action>,

    /// Leave out rows of prices in which one is missing
    #[arg(long)]
    skip_gaps: bool,

    /// Take a missing past price to be the last one before it, or else the first
    #[arg(long, conflicts_with = "skip_gaps")]
    fill_gaps: bool,

    /// Read a negative price in --observed or --costs as zero
    #[arg(long)]
    negative_as_zero: bool,

    /// Leave out a workbook's hidden rows
    #[arg(long)]
    skip_hidden: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mark {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    #[value(alias = "dmy")]
    DayFirst,
    #[value(alias = "mdy")]
    MonthFirst,
}

#[derive(Clone, Copy, ValueEnum)]
enum Action {
    Skip,
    Keep,
}

impl DialectFlags {
    pub(crate) fn dialect(&self) -> Dialect {
        let mut dialect = Dialect::default();
        dialect.sheet.clone_from(&self.sheet);
        dialect.prices_sheet.clone_from(&self.prices_sheet);
        dialect.encoding.clone_from(&self.encoding);
        dialect.delimiter = self.delimiter;
        dialect.skip_gaps = self.skip_gaps;
        dialect.fill_gaps = self.fill_gaps;
        dialect.negative_as_zero = self.negative_as_zero;
        dialect.skip_hidden = self.skip_hidden;
        dialect.price_column.clone_from(&self.price_column);
        dialect.dates = self.dates.map(|order| match order {
            Order::DayFirst => DateOrder::DayFirst,
            Order::MonthFirst => DateOrder::MonthFirst,
        });
        dialect.decimal = self.decimal.map(|mark| match mark {
            Mark::Point => Decimal::Point,
            Mark::Comma => Decimal::Comma,
        });
        dialect.totals = self.totals.map(|action| match action {
            Action::Skip => Totals::Skip,
            Action::Keep => Totals::Keep,
        });
        dialect
    }
}

fn assignment(text: &str) -> Result<(String, String), String> {
    let (role, heading) = text.split_once('=').ok_or("it must be like now=Quote")?;
    Ok((role.into(), heading.into()))
}

fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] => Ok(byte),
        _ => Err("it must be one ASCII character, or tab or space".into()),
    }
}
