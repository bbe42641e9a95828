//! The rows that a user's limits make of a table's columns.

use rtst_core::{Instance, Limit, Row, Sense};

use crate::error::{Fault, in_file, quoted};
use crate::names::{Directory, whole_number};
use crate::table::{ItemTable, read_amount, read_amounts};
use crate::view::symbol;
use crate::{BadFile, Dialect, LimitRule};

/// What is summed over the items that are bought now.
#[derive(Clone, Copy)]
enum Measure {
    Items,
    Cost,
    Column(usize),
}

/// The items that one row covers, and the words that say so.
type Scope = (String, Vec<usize>);

/// Turns rules into the limits of one instance.
pub(super) struct Limiter<'a> {
    pub(super) file: &'a str,
    pub(super) instance: &'a Instance,
    pub(super) table: Option<&'a ItemTable>,
    pub(super) dialect: &'a Dialect,
}

impl Limiter<'_> {
    /// A limit for each value of the rule's `per` column, or else one.
    pub(super) fn limits(
        &self,
        rule: &LimitRule,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Limit>, BadFile> {
        let flag = format!("--limit {}", quoted(&rule.to_string()));
        let located = |fault: Fault| fault.in_file(self.file);
        let mut own = Vec::new();
        let (words, measure, clause) = self.split(&rule.subject, &flag).map_err(located)?;
        let (heading, scopes) = self.scopes(clause, &flag, &mut own).map_err(located)?;
        let amounts = match (&rule.table, read_amount(&rule.amount, self.dialect.decimal)) {
            (Some(source), _) if clause.is_some_and(|(word, _)| word == "per") => {
                let names: Vec<String> = scopes.iter().map(|scope| scope.0.clone()).collect();
                let side = match rule.sense {
                    Sense::AtLeast => "min minimum least",
                    _ => "max maximum most cap capacity limit",
                };
                let (hints, mut said) = (format!("{words} {side}"), Vec::new());
                let amounts = read_amounts(source.clone(), &names, &hints, self.dialect, &mut said);
                warnings.extend(in_file(source.name(), said));
                amounts.map_err(|fault| fault.in_file(source.name()))?
            }
            (None, Some(amount)) => vec![amount; scopes.len()],
            (table, _) => {
                let cure = match table {
                    Some(_) => "a table of amounts needs `per COLUMN`",
                    None => "give a number, or with `per` a table in .csv or .xlsx",
                };
                return Err(located(Fault::at(
                    flag,
                    format!("{} is no number: {cure}", quoted(&rule.amount)),
                )));
            }
        };
        let limit = |((value, mut items), amount): (Scope, f64)| {
            // What cannot be bought now needs no figure.
            items.retain(|item| self.instance.not_now().binary_search(item).is_err());
            let weights = match (measure, self.table) {
                (Measure::Column(column), Some(table)) => {
                    table.numbers(column, &items, &mut own)?
                }
                (Measure::Cost, _) => {
                    items.iter().map(|&item| self.instance.first_stage_costs()[item]).collect()
                }
                _ => vec![1.0; items.len()],
            };
            let scope =
                heading.map(|heading| format!(" where {heading}={value}")).unwrap_or_default();
            let name = format!("{words}{scope} {} {amount}", symbol(rule.sense));
            Ok(Limit::new(Row::new(items.into_iter().zip(weights), rule.sense, amount)).named(name))
        };
        let limits: Result<_, Fault> = scopes.into_iter().zip(amounts).map(limit).collect();
        own.truncate(1);
        warnings.extend(
            in_file(self.file, own)
                .into_iter()
                .filter(|new| !warnings.contains(new))
                .collect::<Vec<_>>(),
        );
        limits.map_err(located)
    }

    /// The measure in words and in meaning, and the `per` or `where` after it with what follows that.
    /// The longest heading wins, as in `Loads per week per Carrier`.
    fn split<'t>(
        &self,
        subject: &'t str,
        flag: &str,
    ) -> Result<(&'t str, Measure, Clause<'t>), Fault> {
        let lower = subject.to_ascii_lowercase();
        let mut cuts = vec![(subject, None)];
        for (at, _) in lower.rmatch_indices(' ') {
            for word in ["per", "where"] {
                if let Some(rest) =
                    lower[at + 1..].strip_prefix(word).filter(|rest| rest.starts_with(' '))
                {
                    cuts.push((
                        subject[..at].trim(),
                        Some((word, subject[subject.len() - rest.len()..].trim())),
                    ));
                }
            }
        }
        let measure = |words: &str| match &*words.to_ascii_lowercase() {
            "items" => Some(Measure::Items),
            "cost" => Some(Measure::Cost),
            _ => self.table?.column(words).map(Measure::Column),
        };
        let found = cuts.iter().find_map(|&(words, clause)| Some((words, measure(words)?, clause)));
        found.ok_or_else(|| {
            let words = cuts.last().map_or(subject, |cut| cut.0);
            let columns = self.table.map(|table| crate::error::some_of(table.headings()));
            let columns = columns.map(|all| format!(", or a column of numbers among {all}"));
            let cause = format!(
                "{} is no measure: give items or cost{}",
                quoted(words),
                columns.unwrap_or_default()
            );
            Fault::at(flag, cause)
        })
    }

    /// The heading that `clause` names, and the values in that column that each get a row.
    fn scopes(
        &self,
        clause: Clause,
        flag: &str,
        warnings: &mut Vec<String>,
    ) -> Result<(Option<&str>, Vec<Scope>), Fault> {
        let Some((word, rest)) = clause else {
            return Ok((None, vec![(String::new(), (0..self.instance.items()).collect())]));
        };
        let table = self.table.ok_or_else(|| Fault::at(flag, format!("`{word}` needs a table")))?;
        if word == "per" {
            let column = table.required(rest, flag)?;
            return Ok((Some(table.headings()[column]), table.partition(column, warnings)?));
        }
        let form = "it must be like \"items where Carrier=Birch >= 2\"";
        let (heading, value) = rest.split_once('=').ok_or_else(|| Fault::at(flag, form))?;
        let column = table.required(heading.trim(), flag)?;
        let value = value.trim_start_matches('=').trim().trim_matches(['"', '\'']);
        let mut groups = table.groups(column);
        let names: Vec<String> = groups.iter().map(|group| whole_number(&group.0).into()).collect();
        let directory = Directory::new(&names);
        let found = directory.find(&whole_number(value));
        let at = found.and_then(|at| at.ok_or_else(|| directory.unknown(heading.trim(), value)));
        let at = at.map_err(|cause| Fault::at(flag, cause))?;
        let is_twin = |other: &&String| {
            crate::names::folded(other) == crate::names::folded(&names[at]) && **other != names[at]
        };
        warnings.extend(names.iter().find(is_twin).map(|twin| {
            format!("{flag} does not cover {}, which is spelt differently", quoted(twin))
        }));
        Ok((Some(table.headings()[column]), vec![groups.swap_remove(at)]))
    }
}

/// The word `per` or `where`, and what follows it.
type Clause<'a> = Option<(&'static str, &'a str)>;
