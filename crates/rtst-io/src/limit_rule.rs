//! A limit on what is bought now, in a user's words.

use std::fmt;
use std::str::FromStr;

use rtst_core::Sense;

use crate::Source;

const FORM: &str = "it must be like \"cost <= 50000\", \"Loads per Carrier <= 900\" or \
                    \"items where Carrier=Birch >= 2\"";

/// `MEASURE [per COLUMN | where COLUMN=VALUE] SENSE AMOUNT`, as `--limit` takes it.
///
/// MEASURE is `items`, `cost` or a column of numbers. With `per`, AMOUNT may name a table that has a
/// number for each value of the column. The caller opens that [`file`](Self::file).
#[derive(Clone, Debug, serde::Deserialize, serde::Serialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub struct LimitRule {
    /// What stands before the sense. A heading may itself hold a `per`, so only the table can tell
    /// its parts.
    pub(crate) subject: String,
    pub(crate) sense: Sense,
    pub(crate) amount: String,
    /// The table that AMOUNT names.
    pub table: Option<Source>,
}

impl LimitRule {
    /// The name of the table of amounts, if AMOUNT is one.
    pub fn file(&self) -> Option<&str> {
        let is_table = ["csv", "tsv", "tab", "txt", "xlsx", "xlsm"]
            .contains(&&*crate::extension(&self.amount));
        (is_table || self.table.is_some()).then_some(&self.amount)
    }

    /// Takes the amounts from `table`, whatever AMOUNT was.
    #[must_use]
    pub fn with_table(self, table: Source) -> Self {
        Self { amount: table.name().into(), table: Some(table), ..self }
    }
}

impl FromStr for LimitRule {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let senses = [
            ("<=", Sense::AtMost),
            ("≤", Sense::AtMost),
            (">=", Sense::AtLeast),
            ("≥", Sense::AtLeast),
            ("==", Sense::Equal),
            ("=", Sense::Equal),
        ];
        let split = senses.iter().find_map(|&(sign, sense)| Some((text.rsplit_once(sign)?, sense)));
        match split.map(|((subject, amount), sense)| (subject.trim(), amount.trim(), sense)) {
            Some((subject, amount, sense))
                if !subject.is_empty() && !amount.is_empty() && !amount.contains(['<', '>']) =>
            {
                Ok(Self { subject: subject.into(), sense, amount: amount.into(), table: None })
            }
            _ => Err(format!("{FORM}, with <=, >= or =")),
        }
    }
}

impl fmt::Display for LimitRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.subject, crate::view::symbol(self.sense), self.amount)
    }
}

impl TryFrom<String> for LimitRule {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<LimitRule> for String {
    fn from(rule: LimitRule) -> Self {
        rule.to_string()
    }
}
