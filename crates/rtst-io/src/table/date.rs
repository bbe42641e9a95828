//! One date as people and programs write it: `2025-01-31`, `31/01/25`, `Jan 31, 2025 2:00 PM`,
//! `2025Q1`, `Week 5`.

use jiff::ToSpan;
use jiff::civil::{self, DateTime, ISOWeekDate, Time, Weekday};

use super::number;
use super::unit::without_unit;
use crate::dialect::DateOrder;
use crate::grid::Cell;
use crate::names::words;

/// The months in English, German, French, Spanish, Italian, Portuguese and Dutch. Their first three
/// letters or more stand for them too.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
];

/// Words of a date that say nothing more than its numbers do.
const FILLERS: &str = "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu \
                       thur thurs fri sat sun mo di mi do fr sa so st nd rd th of de ending e t \
                       fy cy year day period 年 月 日 년 월 일";

const HEADINGS: [&str; 17] = [
    "date",
    "datum",
    "fecha",
    "datetime",
    "timestamp",
    "day",
    "week",
    "month",
    "quarter",
    "year",
    "time",
    "hour",
    "period",
    "scenario",
    "woche",
    "monat",
    "jahr",
];

/// The length of time that a label stands for. The dates of one history share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grain {
    /// A bare number. This and the next four have no year, and may start over.
    Count,
    NthQuarter,
    NthMonth,
    NthWeek,
    NthDay,
    Year,
    Quarter,
    Month,
    Week,
    Day,
}

/// A place in time. Those of one grain compare as time runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Date {
    Nth(Grain, i64),
    At(Grain, DateTime),
}

/// The pieces of a label.
#[derive(Default)]
struct Pieces<'a> {
    numbers: Vec<&'a str>,
    month: Option<i8>,
    /// The grain that a letter or word names, as in `Q1`, and how many numbers came before it.
    marker: Option<(Grain, usize)>,
}

/// Whether `text` heads a column of dates.
pub(super) fn is_heading(text: &str) -> bool {
    let after = ["ending", "starting", "beginning", "of", "no", "number", "start", "end", "period"];
    match words(without_unit(text)).split(' ').collect::<Vec<_>>()[..] {
        [only] => HEADINGS.contains(&only),
        [first, second] if HEADINGS.contains(&first) && after.contains(&second) => true,
        [first, second] => {
            [first, second].iter().any(|word| HEADINGS[..5].contains(word))
                && !text.contains(char::is_numeric)
        }
        _ => false,
    }
}

impl Date {
    /// The date in `label`. The `order` matters only where both readings are possible.
    pub(super) fn parse(label: &str, order: DateOrder) -> Option<Self> {
        if label.is_empty() || label.len() > 60 {
            return None;
        }
        if let Ok(number) = crate::names::whole_number(label).parse() {
            return Some(Self::stamp(number).unwrap_or(Self::Nth(Grain::Count, number)));
        }
        let label = label.to_lowercase();
        // A span of days goes by its first.
        let first = [" to ", " - ", " – "].iter().find_map(|word| label.split_once(word));
        let spanned = first.filter(|(_, last)| last.contains(char::is_numeric));
        let spanned = spanned.and_then(|(first, _)| Self::parse(first, order));
        if let Some(date @ Self::At(Grain::Day, _)) = spanned {
            return Some(date);
        }
        match split_time(&label)? {
            ("", Some(time)) => {
                Some(Self::Nth(Grain::NthDay, time.duration_since(Time::MIN).as_secs()))
            }
            (day, time) => Some(match Pieces::of(day)?.date(day, order)? {
                Self::At(grain, at) => {
                    Self::At(grain, at.date().to_datetime(time.unwrap_or_default()))
                }
                counted => counted,
            }),
        }
    }

    /// Whether `label` is a date under either order.
    pub(super) fn is_possible(label: &str) -> bool {
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        orders.into_iter().any(|order| Self::parse(label, order).is_some())
    }

    /// Whether `cell` is a date, and could not be a price.
    pub(super) fn is_written(cell: Cell) -> bool {
        !number::is_number(cell) && Self::is_possible(cell.text)
    }

    pub(super) fn grain(self) -> Grain {
        match self {
            Self::Nth(grain, _) | Self::At(grain, _) => grain,
        }
    }

    /// A year, `yyyymm`, `yyyymmdd`, or the day's number in a spreadsheet.
    fn stamp(number: i64) -> Option<Self> {
        match number {
            1900..2200 => at(Grain::Year, number as i16, 1, 1),
            20_000..70_000 => {
                let day = civil::date(1899, 12, 30).checked_add(number.days()).ok()?;
                Some(Self::At(Grain::Day, day.into()))
            }
            190_000..220_000 => at(Grain::Month, (number / 100) as i16, (number % 100) as i8, 1),
            19_000_000..22_000_000 => {
                let (month, day) = (number / 100 % 100, number % 100);
                at(Grain::Day, (number / 10_000) as i16, month as i8, day as i8)
            }
            _ => None,
        }
    }
}

fn at(grain: Grain, year: i16, month: i8, day: i8) -> Option<Date> {
    Some(Date::At(grain, civil::Date::new(year, month, day).ok()?.into()))
}

/// The text before a time of day, and that time. A zone after it is left out.
fn split_time(label: &str) -> Option<(&str, Option<Time>)> {
    let Some((before, after)) = label.split_once(':') else { return Some((label, None)) };
    let day = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let two_digits = |at: usize| after.get(at..at + 2).and_then(|digits| digits.parse().ok());
    let second = after.get(2..3).filter(|&mark| mark == ":").and_then(|_| two_digits(3));
    let hour = match before[day.len()..].parse::<i8>().ok()? {
        24 => return Some((day.trim(), Some(Time::MAX))),
        hour if after.contains("pm") => hour % 12 + 12,
        hour if after.contains("am") => hour % 12,
        hour => hour,
    };
    Some((day.trim(), Some(Time::new(hour, two_digits(0)?, second.unwrap_or(0), 0).ok()?)))
}

impl<'a> Pieces<'a> {
    /// There is `None` if a word is no part of a date, as in `Average 2024`.
    fn of(mut text: &'a str) -> Option<Self> {
        let mut pieces = Self::default();
        while let Some(first) = text.chars().next() {
            let class = |c: char| (c.is_ascii_digit(), c.is_alphabetic());
            let piece;
            (piece, text) =
                text.split_at(text.find(|c| class(c) != class(first)).unwrap_or(text.len()));
            let marked = |grain| Some((grain, pieces.numbers.len()));
            match piece {
                _ if first.is_ascii_digit() => pieces.numbers.push(piece),
                _ if piece.contains(['%', '+', '=', '$', '>']) => return None,
                _ if !first.is_alphabetic() => {}
                "q" | "qtr" | "quarter" => pieces.marker = marked(Grain::Quarter),
                "m" | "month" => pieces.marker = marked(Grain::Month),
                "w" | "wk" | "week" | "kw" | "cw" => pieces.marker = marked(Grain::Week),
                _ if FILLERS.split(' ').any(|filler| filler == piece) => {}
                _ => {
                    let fits = |name: &str| piece.len() > 2 && name.starts_with(piece);
                    let month = MONTHS.iter().position(|names| names.split(' ').any(fits))?;
                    pieces.month = Some(month as i8 + 1);
                }
            }
        }
        Some(pieces)
    }

    fn date(&self, text: &str, order: DateOrder) -> Option<Date> {
        let small = |digits: &str| digits.parse::<i8>().ok().filter(|_| digits.len() < 3);
        let year = |digits: &str| match (digits.len(), digits.parse::<i16>().ok()?) {
            (2, year) => Some(year + if year < 70 { 2000 } else { 1900 }),
            (4, year @ 1000..2300) => Some(year),
            _ => None,
        };
        let day = |y, month, d| at(Grain::Day, year(y)?, month, small(d)?);
        match (self.month, &self.numbers[..]) {
            (None, &[y, m, d]) if y.len() == 4 => day(y, small(m)?, d),
            (None, &[d, m, y]) if order == DateOrder::DayFirst => day(y, small(m)?, d),
            (None, &[m, d, y]) => day(y, small(m)?, d),
            (Some(month), &[y, d]) if y.len() == 4 => day(y, month, d),
            (Some(month), &[d, y]) => day(y, month, d),
            // Excel shows a month as `Jan-24`, and a day as `24-Jan`.
            (Some(month), &[y])
                if y.len() == 4 || (text.contains(['-', '\'']) && text.ends_with(y)) =>
            {
                at(Grain::Month, year(y)?, month, 1)
            }
            (Some(month), &[d]) => {
                Some(Date::Nth(Grain::NthDay, i64::from(month) * 100 + i64::from(small(d)?)))
            }
            (Some(month), &[]) => Some(Date::Nth(Grain::NthMonth, i64::from(month))),
            (None, &[a, b]) if self.marker.is_some() || a.len() == 4 || b.len() == 4 => {
                let (grain, before) = self.marker.unwrap_or((Grain::Month, 0));
                let is_year_first = a.len() == 4 || (before == 1 && a.len() == 2 && b.len() < 4);
                let (y, nth) =
                    if is_year_first { (year(a)?, small(b)?) } else { (year(b)?, small(a)?) };
                match grain {
                    Grain::Quarter => at(grain, y, nth.checked_mul(3)?, 1),
                    Grain::Week => {
                        // Some calendars have a 53rd week in any year.
                        let first = ISOWeekDate::new(y, 1, Weekday::Monday).ok()?.date();
                        let days =
                            (nth <= 53).then(|| 7 * (i64::from(nth) - 1) - i64::from(nth / 53))?;
                        Some(Date::At(grain, first.checked_add(days.days()).ok()?.into()))
                    }
                    _ => at(grain, y, nth, 1),
                }
            }
            (None, &[only]) if text.contains(char::is_alphabetic) => {
                let number = only.parse().ok()?;
                let grain = match self.marker {
                    Some((Grain::Quarter, _)) => Grain::NthQuarter,
                    Some((Grain::Week, _)) => Grain::NthWeek,
                    Some(_) => Grain::NthMonth,
                    None => Grain::Count,
                };
                Some(
                    year(only)
                        .filter(|_| only.len() == 4)
                        .and_then(|y| at(Grain::Year, y, 1, 1))
                        .unwrap_or(Date::Nth(grain, number)),
                )
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(label: &str) -> Option<Date> {
        Date::parse(label, DateOrder::DayFirst)
    }

    #[test]
    fn every_way_to_write_a_day_gives_that_day() {
        let labels = "2025-03-06|2025/3/6|6.3.25|06/03/2025|6-Mar-25|Mar 06, 2025|20250306|45722|\
                      Thu, 6th March 2025|6. März 2025|2025年3月6日|2025-03-06T00:00:00+01:00|\
                      week ending 6 Mar 2025|2025 Mar- 6 to Mar-10|6 de marzo de 2025|6/3/25 12:00 AM";
        for label in labels.split('|') {
            assert_eq!(read(label), at(Grain::Day, 2025, 3, 6), "{label}");
        }
        assert_eq!(Date::parse("3/6/2025", DateOrder::MonthFirst), read("2025-03-06"));
    }

    #[test]
    fn periods_and_times_compare_as_time_runs() {
        for pair in [
            ["Dec-24", "2025M01"],
            ["12/2024", "2025-01"],
            ["Q4 2024", "2025Q1"],
            ["4Q24", "Q1 25"],
            ["2024-W52", "KW 1 2025"],
            ["Week 9", "Week 10"],
            ["1/2/2025 11:00 AM", "1/2/2025 1:00 PM"],
        ] {
            let [early, late] = pair.map(|label| read(label).unwrap());
            assert!(early < late && early.grain() == late.grain(), "{pair:?}");
        }
    }

    #[test]
    fn statistics_and_days_that_do_not_exist_are_no_dates() {
        for label in
            ["", "Average 2024", "Total Jan", "25%", "12.5", "2025-02-30", "max", "Note: 1"]
        {
            assert_eq!(read(label), None, "{label}");
        }
    }
}
