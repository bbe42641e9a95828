//! What a figure counts: a currency, a scale such as thousands, or percent.

use std::fmt;

use crate::error::quoted;
use crate::names::folded;

/// Signs of currencies, longer ones first, each with the codes that it may mean, the usual first.
const SIGNS: [(&str, &str); 37] = [
    ("US$", "USD"),
    ("AU$", "AUD"),
    ("CA$", "CAD"),
    ("NZ$", "NZD"),
    ("HK$", "HKD"),
    ("MX$", "MXN"),
    ("R$", "BRL"),
    ("A$", "AUD"),
    ("C$", "CAD"),
    ("S$", "SGD"),
    ("$", "USD CAD AUD NZD SGD HKD MXN TWD ARS CLP COP"),
    ("€", "EUR"),
    ("£", "GBP"),
    ("¥", "JPY CNY"),
    ("￥", "JPY CNY"),
    ("₹", "INR"),
    ("₩", "KRW"),
    ("₽", "RUB"),
    ("₺", "TRY"),
    ("₪", "ILS"),
    ("₫", "VND"),
    ("₴", "UAH"),
    ("₦", "NGN"),
    ("₱", "PHP"),
    ("฿", "THB"),
    ("円", "JPY"),
    ("元", "CNY"),
    ("zł", "PLN"),
    ("Kč", "CZK"),
    ("Ft", "HUF"),
    ("kr.", "DKK SEK NOK ISK"),
    ("kr", "SEK NOK DKK ISK"),
    ("Fr.", "CHF"),
    ("Rs.", "INR PKR"),
    ("Rs", "INR PKR"),
    ("lei", "RON"),
    ("RMB", "CNY"),
];

/// Codes that are no words, so that they count in any case.
const CODES: [&str; 36] = [
    "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK",
    "ISK", "PLN", "CZK", "HUF", "BRL", "MXN", "ZAR", "KRW", "SGD", "HKD", "AED", "TWD", "CLP",
    "ILS", "VND", "UAH", "NGN", "THB", "PKR", "IDR", "MYR", "EGP", "BGN",
];

/// Codes that count only in capitals.
const WORDLIKE_CODES: [&str; 8] = ["RON", "TRY", "RUB", "PHP", "ARS", "COP", "PEN", "SAR"];

/// Whatever may stand before or after a number.
pub(super) fn symbols() -> impl Iterator<Item = &'static str> {
    SIGNS.iter().map(|sign| sign.0).chain(CODES).chain(WORDLIKE_CODES).chain(["%"])
}

/// What a text says about the figures that it heads or stands beside.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Unit {
    pub(super) currency: Option<&'static str>,
    /// The power of ten: 3 for thousands, −2 for cents.
    pub(super) scale: Option<i8>,
    pub(super) is_percent: bool,
    /// What a price is for, such as `mwh`.
    pub(super) per: Option<String>,
}

impl Unit {
    /// The unit among the words of `text`, as in `Quote in kUSD per load`.
    pub(super) fn within(text: &str) -> Self {
        Self::scan(text).0
    }

    /// The unit, if `text` is one and nothing else.
    pub(super) fn exactly(text: &str) -> Option<Self> {
        let (unit, other_words) = (text.len() < 60).then(|| Self::scan(text))?;
        (other_words == 0 && unit.is_stated()).then_some(unit)
    }

    /// The unit that `text` is, or ends in.
    pub(super) fn ending(text: &str) -> Self {
        Self::exactly(text).unwrap_or_else(|| Self::within(&text[without_unit(text).len()..]))
    }

    pub(super) fn is_stated(&self) -> bool {
        self.currency.is_some() || self.scale.is_some() || self.is_percent
    }

    /// This unit, with what it leaves open taken from `other`.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            currency: self.currency.or(other.currency),
            scale: self.scale.or(other.scale),
            is_percent: self.is_percent || other.is_percent,
            per: self.per.or(other.per),
        }
    }

    /// The unit in `text`, and how many words are no part of it.
    fn scan(text: &str) -> (Self, usize) {
        let split = text.split_once('/').or_else(|| text.split_once(" per "));
        let (amount, per) = split.map_or((text, None), |(amount, per)| (amount, Some(per)));
        let (mut unit, mut others) = (Self::default(), 0);
        // A letter like the m of `USD m` is a scale only beside a currency.
        let (mut letter, mut follows_number) = (None, false);
        let is_break = |c: char| c.is_whitespace() || "()[]（）,_:;".contains(c);
        for word in amount.split(is_break).filter(|word| !word.is_empty()) {
            let lower = word.to_lowercase();
            let has_digit = word.contains(|c: char| c.is_ascii_digit());
            let is_percent = ["percent", "percentage", "pct", "perc", "prozent"].contains(&&*lower);
            if (is_percent || word.contains('%')) && !has_digit && !follows_number {
                unit.is_percent = true;
            } else if let Some((currency, scale)) = money(word) {
                (unit.currency, unit.scale) = (Some(currency), scale.or(unit.scale));
            } else if let Some(scale) = scale_word(&lower) {
                unit.scale = Some(scale);
            } else if per.is_some() && matches!(word, "p" | "c") {
                unit.scale = Some(-2);
            } else if let Some(scale) = scale_letter(&lower) {
                letter = Some(scale);
            } else if !["in", "of", "us", "x", "1"].contains(&&*lower) {
                others += 1;
            }
            follows_number = has_digit;
        }
        if unit.currency.is_some() {
            (unit.scale, unit.is_percent) = (unit.scale.or(letter), false);
        }
        // In `EUR/USD` or `with/without fuel`, nothing is priced per anything.
        let per = per.and_then(|per| per.split([')', ']', ',']).next()).map(folded);
        unit.per = per.filter(|_| unit.is_stated());
        (unit, others)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = self.scale.map(|scale| match scale {
            ..0 => "cents",
            0..=3 => "thousands",
            4..=6 => "millions",
            _ => "billions",
        });
        let words = [self.currency, scale, self.is_percent.then_some("%")];
        f.write_str(&words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}

/// The currency that `word` names, with the scale that is joined to it, as in `kUSD` or `$000`.
fn money(word: &str) -> Option<(&'static str, Option<i8>)> {
    if word.len() > 10 || word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return None;
    }
    let upper = word.to_ascii_uppercase();
    match upper.trim_end_matches('S') {
        "DOLLAR" => return Some(("$", None)),
        "EURO" => return Some(("€", None)),
        "YEN" => return Some(("JPY", None)),
        "GBX" => return Some(("GBP", Some(-2))),
        _ if word == "GBp" => return Some(("GBP", Some(-2))),
        _ => {}
    }
    let spelt = SIGNS.iter().map(|sign| sign.0).chain(WORDLIKE_CODES).map(|sign| (sign, word));
    spelt.chain(CODES.map(|code| (code, &*upper))).find_map(|(symbol, word)| {
        let affix = beside(word, symbol)?.to_lowercase();
        // German writes TEUR for thousands.
        let is_thousands = affix == "t" && word.ends_with(symbol);
        let scale = scale_word(&affix).or(scale_letter(&affix)).or(is_thousands.then_some(3));
        (affix.is_empty() || scale.is_some()).then_some((symbol, scale))
    })
}

/// What remains of `text` if it starts or ends with `symbol`.
#[inline]
pub(super) fn beside<'a>(text: &'a str, symbol: &str) -> Option<&'a str> {
    // Most symbols fail at one byte, which is much cheaper than comparing strings.
    let (own, other) = (text.as_bytes(), symbol.as_bytes());
    let after = (own.first() == other.first()).then(|| text.strip_prefix(symbol)).flatten();
    after.or_else(|| (own.last() == other.last()).then(|| text.strip_suffix(symbol)).flatten())
}

fn scale_word(word: &str) -> Option<i8> {
    Some(match word.trim_matches(['\'', '’', '.']).trim_end_matches('s') {
        "cent" | "ct" | "¢" | "pence" => -2,
        "thousand" | "k" | "000" | "1000" | "x1000" | "tsd" | "tausend" => 3,
        "million" | "mio" | "mln" => 6,
        "billion" | "bn" | "mrd" => 9,
        _ => return None,
    })
}

fn scale_letter(word: &str) -> Option<i8> {
    matches!(word, "m" | "mm" | "mn").then_some(6)
}

/// A heading without the unit after it, as in `Now (per load)`, `now_usd` or `Deviation %`.
pub(super) fn without_unit(heading: &str) -> &str {
    let bracket = heading.rfind(['(', '[', '（']).filter(|_| heading.ends_with([')', ']', '）']));
    let breaks = heading.match_indices([' ', '_', '\n', '%', '$', '€', '£']).map(|(at, _)| at);
    let mut breaks = breaks.filter(|&at| at > 0).take(8);
    let end = bracket.or_else(|| breaks.find(|&at| Unit::exactly(&heading[at..]).is_some()));
    end.map_or(heading, |end| heading[..end].trim_end_matches([' ', '\n', ',', '_', '-']))
}

/// Where a unit was stated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    Cell,
    Heading,
    Column,
    OtherTable,
}

/// The one currency and scale of prices that are added up, and what showed each.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Units {
    currency: Option<(&'static str, Origin, String)>,
    scale: Option<(i8, String)>,
}

impl Units {
    /// The currency as the table writes it, unless its figures are scaled.
    pub(crate) fn currency(&self) -> Option<&'static str> {
        let is_scaled = self.scale.as_ref().is_some_and(|scale| scale.0 != 0);
        self.currency.as_ref().map(|currency| currency.0).filter(|_| !is_scaled)
    }

    /// These units as another table must keep to them.
    pub(super) fn passed_on(&self) -> Self {
        let elsewhere = |text| format!("{text} in the other table");
        Self {
            currency: self.currency.clone().map(|(c, _, t)| (c, Origin::OtherTable, elsewhere(t))),
            scale: self.scale.clone().map(|(scale, text)| (scale, elsewhere(text))),
        }
    }

    /// Notes that `text` states `unit`. The error says what it disagrees with.
    pub(super) fn agree(&mut self, unit: &Unit, origin: Origin, text: &str) -> Result<(), String> {
        let differs = |what: &str, first: &str| {
            let text = quoted(text);
            format!("{text} is in another {what} than {first}: convert all prices to one unit")
        };
        if let Some(own) = unit.currency {
            match &self.currency {
                None => self.currency = Some((own, origin, quoted(text))),
                Some((first, ..)) if codes(first).next() == codes(own).next() => {}
                // A `$` under the heading `CAD` is a Canadian dollar, but not one beside a `C$`.
                Some((first, other, _)) if *other != origin && is_sign_of(own, first) => {}
                Some((first, other, _)) if *other != origin && is_sign_of(first, own) => {
                    self.currency = Some((own, origin, quoted(text)));
                }
                Some((.., first)) => return Err(differs("currency", first)),
            }
        }
        // A heading that names a currency and no scale means whole units. A cell's sign does not.
        let whole = unit.currency.filter(|_| origin != Origin::Cell).map(|_| 0);
        if let Some(own) = unit.scale.or(whole) {
            let (scale, first) = self.scale.get_or_insert_with(|| (own, quoted(text)));
            if *scale != own {
                return Err(differs("scale", first));
            }
        }
        Ok(())
    }
}

/// The codes that a sign or code may mean.
fn codes(currency: &'static str) -> impl Iterator<Item = &'static str> {
    SIGNS.iter().find(|sign| sign.0 == currency).map_or(currency, |sign| sign.1).split(' ')
}

fn is_sign_of(sign: &'static str, currency: &'static str) -> bool {
    codes(sign).any(|code| Some(code) == codes(currency).next())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_gives_its_stem_currency_and_scale() {
        for (heading, currency, scale) in [
            ("Now (kUSD)", Some("USD"), Some(3)),
            ("Now [TEUR]", Some("EUR"), Some(3)),
            ("Now ($'000)", Some("$"), Some(3)),
            ("Now in EUR m", Some("EUR"), Some(6)),
            ("Now_usd", Some("USD"), None),
            ("Now, €/m", Some("€"), None),
            ("Now (ct/kWh)", None, Some(-2)),
            ("Now (Dollars per Barrel)", Some("$"), None),
            ("Now (m)", None, None),
            ("Now (first try)", None, None),
        ] {
            let unit = Unit::within(heading);
            assert_eq!(
                (without_unit(heading), unit.currency, unit.scale),
                ("Now", currency, scale)
            );
        }
    }

    #[test]
    fn a_percentage_in_a_remark_is_no_unit() {
        for heading in ["Rise (%)", "Rise%", "rise_pct", "Rise (% of nominal)", "Rise in percent"] {
            assert!(Unit::within(heading).is_percent && without_unit(heading).len() == 4);
        }
        for heading in ["Worst (95%)", "Now (with 19 % tax)"] {
            assert!(!Unit::within(heading).is_percent, "{heading}");
        }
    }
}
