//! One number as people write it: `1,234.50`, `1.234,50 €`, `CHF 1'234`, `(12)`, `12%`.

use std::borrow::Cow;

use super::unit;
use crate::dialect::Decimal;
use crate::grid::Cell;

/// What stands for a value that is not there.
const GAPS: [&str; 28] = [
    "", "-", "--", "–", "—", ".", "..", "...", "…", ":", "?", "na", "n/a", "n.a.", "#n/a", "#na",
    "<na>", "nan", "nat", "nd", "n/d", "n.d.", "null", "none", "missing", "k.a.", "no bid",
    "no quote",
];

/// What a cell says under either decimal mark.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Reading<'a> {
    point: Option<f64>,
    comma: Option<f64>,
    /// What stands beside the number, such as `€` or `%`.
    pub(super) unit: &'a str,
}

impl<'a> Reading<'a> {
    pub(super) fn of(cell: Cell<'a>) -> Self {
        if cell.is_typed {
            let (digits, unit) = cell.text.split_once(' ').unwrap_or((cell.text, ""));
            let number = digits.parse().ok().filter(|number: &f64| number.is_finite());
            return Self { point: number, comma: number, unit };
        }
        if !cell.text.contains(char::is_numeric) {
            return Self::default();
        }
        let text = narrow(cell.text);
        let (digits, sign, unit) = undress(&text);
        let under = |decimal| value(digits, decimal).map(|value| sign * value);
        let unit = unit.unwrap_or_default();
        Self { point: under(Decimal::Point), comma: under(Decimal::Comma), unit }
    }

    pub(super) fn under(self, decimal: Decimal) -> Option<f64> {
        match decimal {
            Decimal::Point => self.point,
            Decimal::Comma => self.comma,
        }
    }

    pub(super) fn is_number(self) -> bool {
        self.point.or(self.comma).is_some()
    }

    /// The decimal mark, if the cell is a number under that one alone.
    pub(super) fn reveals(self) -> Option<Decimal> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(Decimal::Point),
            (None, Some(_)) => Some(Decimal::Comma),
            _ => None,
        }
    }

    /// Its values under a point and under a comma, if it has both and they differ.
    pub(super) fn doubt(self) -> Option<(f64, f64)> {
        self.point.zip(self.comma).filter(|(point, comma)| point != comma)
    }
}

/// The value of a cell of digits and at most a decimal point, which is most cells of most tables.
#[inline]
pub(super) fn plain(text: &str, decimal: Decimal) -> Option<f64> {
    let is_plain = |byte: u8| byte.is_ascii_digit() || (byte == b'.' && decimal == Decimal::Point);
    (text.len() < 100 && text.bytes().all(is_plain)).then(|| text.parse().ok()).flatten()
}

/// Whether `cell` is a number under either decimal mark.
pub(super) fn is_number(cell: Cell) -> bool {
    plain(cell.text, Decimal::Point).is_some() || Reading::of(cell).is_number()
}

/// Whether `text` is empty, or says that there is no value.
pub(super) fn is_gap(text: &str) -> bool {
    GAPS.iter().any(|mark| text.eq_ignore_ascii_case(mark)) || is_dashed_out(text)
}

/// Whether `cell` holds words: no number, and nothing that stands where one should be, as a gap, a
/// formula or Excel's `#REF!` does.
pub(super) fn is_words(cell: Cell) -> bool {
    !is_gap(cell.text) && !cell.text.starts_with(['#', '=']) && !is_number(cell)
}

/// Whether `text` is a currency and a dash. Excel shows zero so, and people write it for no price.
pub(super) fn is_dashed_out(text: &str) -> bool {
    text.contains('-') && matches!(undress(text), ("", _, Some(_)))
}

/// The text with ASCII in place of the full-width forms that East Asian keyboards type.
fn narrow(text: &str) -> Cow<'_, str> {
    let ascii = |c: char| matches!(c, '！'..='～').then(|| char::from((c as u32 - 0xfee0) as u8));
    if text.chars().all(|c| ascii(c).is_none()) {
        return text.into();
    }
    text.chars().map(|c| ascii(c).unwrap_or(c)).collect()
}

/// Takes off brackets, a sign and a unit, in whichever order they come.
fn undress(text: &str) -> (&str, f64, Option<&'static str>) {
    let bracketed = text.strip_prefix('(').and_then(|inside| inside.strip_suffix(')'));
    let (mut digits, mut sign) = (bracketed.unwrap_or(text), bracketed.map(|_| -1.0));
    let mut currency = None;
    for _ in 0..2 {
        if let Some(rest) = digits.strip_prefix(['-', '−', '+', '±']).filter(|_| sign.is_none())
        {
            (sign, digits) =
                (Some(if digits.starts_with(['+', '±']) { 1.0 } else { -1.0 }), rest.trim());
        }
        let is_digit = |c: char| c.is_ascii_digit();
        if currency.is_none() && !(digits.starts_with(is_digit) && digits.ends_with(is_digit)) {
            let beside = |symbol| Some((unit::beside(digits, symbol)?.trim(), Some(symbol)));
            (digits, currency) = unit::symbols().find_map(beside).unwrap_or((digits, None));
        }
    }
    // A whole amount may end in a dash, as in `1.200,-`.
    let undashed = digits.strip_suffix(['-', '–']).filter(|rest| rest.ends_with(['.', ',']));
    (undashed.unwrap_or(digits), sign.unwrap_or(1.0), currency)
}

/// The value of `digits`, if their marks fit `decimal`.
fn value(digits: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouping) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (mantissa, exponent) = digits.split_at(digits.find(['e', 'E']).unwrap_or(digits.len()));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let separator = whole.chars().find(|&c| c == grouping || " '’".contains(c));
    let is_whole = match separator {
        None => is_digits(whole),
        Some(separator) => exponent.is_empty() && is_grouped(whole, separator),
    };
    if !is_whole || !is_digits(fraction) {
        return None;
    }
    let mut text = String::with_capacity(digits.len() + 1);
    text.extend(whole.chars().filter(char::is_ascii_digit));
    text.extend([".", fraction, exponent]);
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Whether `separator` cuts `whole` into thousands, or into lakhs as in 12,34,567.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut groups = whole.split(separator);
    let (first, last) = (groups.next().unwrap_or(""), groups.next_back().unwrap_or(""));
    let has = |group: &str, size| group.len() == size && group.bytes().all(|b| b.is_ascii_digit());
    let fits = |size| {
        (1..=size).any(|size| has(first, size)) && groups.clone().all(|group| has(group, size))
    };
    !first.starts_with('0') && has(last, 3) && (fits(3) || (separator == ',' && fits(2)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn both(text: &str) -> (Option<f64>, Option<f64>) {
        let reading = Reading::of(Cell::of(text));
        (reading.point, reading.comma)
    }

    #[test]
    fn marks_that_fit_one_convention_give_one_value() {
        for text in ["1,234.5", "$1,234.50", "CHF 1'234.5", "1 234.5 USD", "1.2345e3", "+1234.5"] {
            assert_eq!(both(text), (Some(1234.5), None), "{text}");
        }
        for text in ["1.234,5", "1 234,50 €", "R$ 1.234,50", "1234,5 zł", "1,2345E+03"] {
            assert_eq!(both(text), (None, Some(1234.5)), "{text}");
        }
        assert_eq!(both("12,34,567"), (Some(1_234_567.0), None));
        assert_eq!(both("１２．５円"), (Some(12.5), None));
        assert_eq!(both("1.200,- €"), (None, Some(1200.0)));
        assert_eq!(both("0,125"), (None, Some(0.125)));
    }

    #[test]
    fn three_digits_after_one_mark_give_two_values() {
        assert_eq!(both("1,234"), (Some(1234.0), Some(1.234)));
        assert_eq!(both("1.234"), (Some(1.234), Some(1234.0)));
    }

    #[test]
    fn every_way_to_write_a_loss_is_negative() {
        for text in ["-12", "−12", "(12)", "-$12", "$-12", "($12)", "-12 €"] {
            assert_eq!(both(text), (Some(-12.0), Some(-12.0)), "{text}");
        }
    }

    #[test]
    fn dates_words_and_broken_groups_are_no_numbers() {
        let texts = ["", "-", "$", ".", "n/a", "NaN", "inf", "1e999", "31.01.2024", "2024-01-31"];
        for text in texts.into_iter().chain(["12 34", "1,2,3", "12%%", "about 12", "--1", "1e"]) {
            assert_eq!(both(text), (None, None), "{text}");
        }
    }
}
