//! A short mark by which a result knows its instance.
//!
//! Stored results carry it, so what is hashed, and in which order, must never change.

use rtst_core::{Instance, Row};
use xxhash_rust::xxh3::Xxh3Default;

use crate::view::{Part, Value, symbol};

/// A hash of an instance's problem, prices, set, commitments and limits, as 16 hexadecimal digits.
///
/// It is the same on every platform and in every version. Names do not enter it. It guards against
/// mix-ups, not against forgery. A user's own problem or set has none.
pub fn fingerprint(instance: &Instance) -> Option<String> {
    let mut words = Words { hash: Xxh3Default::new(), block: [[0; 8]; BLOCK], filled: 0 };
    words.part(&Part::problem(instance)?);
    words.value(Value::Numbers(instance.first_stage_costs()));
    match instance.set().factors().filter(|_| instance.is_signed()) {
        Some((exposure, set)) => {
            words.text("program");
            words.part(&Part::of_set(set)?);
            words.number(instance.cost_now(&[]));
            (0..exposure.items()).for_each(|item| words.number(exposure.offset(item)));
        }
        None => words.part(&Part::set(instance)?),
    }
    words.items(instance.buy_now());
    words.items(instance.not_now());
    // What an instance does not have adds nothing, so that its fingerprint is what it always was.
    if !instance.not_later().is_empty() {
        words.text("not_later");
        words.items(instance.not_later());
    }
    if !instance.limits().is_empty() {
        words.text("limits");
        words.list(instance.limits().iter().map(|limit| &limit.row), Words::row);
    }
    if let Some((exposure, _)) = instance.set().factors() {
        words.text("exposure");
        (0..exposure.items()).for_each(|item| words.terms(exposure.of(item)));
    }
    words.flush();
    Some(format!("{:016x}", words.hash.digest()))
}

const BLOCK: usize = 512;

/// XXH3 over little-endian 64-bit words. A list is its length, then its entries.
struct Words {
    hash: Xxh3Default,
    block: [[u8; 8]; BLOCK],
    filled: usize,
}

impl Words {
    #[inline]
    fn word(&mut self, word: u64) {
        if self.filled >= BLOCK {
            self.flush();
        }
        self.block[self.filled] = word.to_le_bytes();
        self.filled += 1;
    }

    fn flush(&mut self) {
        self.hash.update(self.block[..self.filled].as_flattened());
        self.filled = 0;
    }

    fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    fn number(&mut self, number: f64) {
        // Adding zero turns −0 into 0.
        self.word((number + 0.0).to_bits());
    }

    fn list<T>(&mut self, list: impl ExactSizeIterator<Item = T>, each: impl Fn(&mut Self, T)) {
        self.count(list.len());
        list.for_each(|entry| each(self, entry));
    }

    fn text(&mut self, text: &str) {
        self.list(text.bytes().map(u64::from), Self::word);
    }

    fn items(&mut self, items: &[usize]) {
        self.list(items.iter().copied(), Self::count);
    }

    fn terms(&mut self, terms: &[(usize, f64)]) {
        self.list(terms.iter(), |words, &(index, coefficient)| {
            words.count(index);
            words.number(coefficient);
        });
    }

    fn row(&mut self, row: &Row) {
        self.terms(&row.terms);
        self.text(symbol(row.sense));
        self.number(row.rhs);
    }

    fn part(&mut self, part: &Part) {
        self.text(part.kind);
        self.list(part.fields.iter(), |words, &(name, value)| {
            words.text(name);
            words.value(value);
        });
    }

    fn value(&mut self, value: Value) {
        match value {
            Value::Yes => {}
            Value::Count(count) => self.count(count),
            Value::Number(number) => self.number(number),
            Value::Numbers(numbers) => self.list(numbers.iter().copied(), Self::number),
            Value::Table(table) => self.list(table.iter().copied(), Self::number),
            Value::Links(links) => self.list(links.iter(), |words, &(from, to)| {
                words.count(from);
                words.count(to);
            }),
            Value::Groups(groups) => self.list(groups.iter().map(Vec::as_slice), Self::items),
            Value::BudgetGroups(groups) => self.list(groups.iter(), |words, group| {
                words.items(&group.items);
                words.number(group.budget);
            }),
            Value::Rows(rows) => self.list(rows.iter(), Self::row),
        }
    }
}
