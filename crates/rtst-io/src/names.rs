//! Finding items by the names that people type, and keeping names apart.

use std::borrow::Cow;
use std::collections::HashMap;

use rtst_core::Instance;
use unicode_normalization::UnicodeNormalization;
use xxhash_rust::xxh3::xxh3_64;

use crate::error::quoted;

/// Looks names up: as they are spelt, or else whatever their case and spacing.
pub(crate) struct Directory<'a> {
    names: &'a [String],
    /// `None` stands for a name that several share.
    exact: HashMap<&'a str, Option<usize>>,
    loose: std::cell::OnceCell<HashMap<String, Option<usize>>>,
}

/// A name without the differences that a reader overlooks.
pub(crate) fn folded(name: &str) -> String {
    let spaced = name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    if spaced.is_ascii() { spaced } else { spaced.nfkc().collect() }
}

/// The words of a name, without what other programs change: punctuation, which R turns into full
/// stops, the `X` that it puts before a digit, and the zeros in front of a number.
pub(crate) fn words(name: &str) -> String {
    let name = folded(&whole_number(name));
    let unmarked = name.strip_prefix('x').filter(|rest| rest.starts_with(char::is_numeric));
    let parts = unmarked.unwrap_or(&name).split(|c: char| !c.is_alphanumeric());
    let unpadded = parts.filter(|part| !part.is_empty()).map(|part| {
        let zeros = part.bytes().take(part.len() - 1).take_while(|&byte| byte == b'0').count();
        if part.bytes().all(|byte| byte.is_ascii_digit()) { &part[zeros..] } else { part }
    });
    unpadded.collect::<Vec<_>>().join(" ")
}

/// `2` for `2.0` or `2.000e+00`, as programs write a label that they have held as a float. Other
/// text stays, and so does `2.000`, which may be two thousand.
pub(crate) fn whole_number(text: &str) -> Cow<'_, str> {
    let Some((whole, fraction)) = text.split_once(['.', ',']) else { return text.into() };
    if whole.is_empty() || !whole.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.into();
    }
    if fraction.contains("e+") || fraction.contains("E+") {
        let number = text.parse().ok().filter(|n: &f64| n.fract() == 0.0 && *n < 1e15);
        return number.map_or(text.into(), |number| number.to_string().into());
    }
    let is_zero = !matches!(fraction.len(), 0 | 3) && fraction.bytes().all(|byte| byte == b'0');
    if is_zero { whole.into() } else { text.into() }
}

/// The position of each key, or `None` for one that occurs several times.
pub(crate) fn positions<K: Eq + std::hash::Hash>(
    keys: impl Iterator<Item = K>,
) -> HashMap<K, Option<usize>> {
    let mut positions = HashMap::with_capacity(keys.size_hint().0);
    for (at, key) in keys.enumerate() {
        positions.entry(key).and_modify(|shared| *shared = None).or_insert(Some(at));
    }
    positions
}

impl<'a> Directory<'a> {
    pub(crate) fn new(names: &'a [String]) -> Self {
        let exact = positions(names.iter().map(String::as_str));
        Self { names, exact, loose: std::cell::OnceCell::new() }
    }

    /// The position of `name`, if it has one. It is an error if it has several.
    pub(crate) fn find(&self, name: &str) -> Result<Option<usize>, String> {
        let loose = || self.loose.get_or_init(|| positions(self.names.iter().map(|n| folded(n))));
        match self.exact.get(name).or_else(|| loose().get(&folded(name))) {
            Some(None) => Err(format!("{} is the name of more than one", quoted(name))),
            found => Ok(found.copied().flatten()),
        }
    }

    /// The cause for a `name` that no `noun` has, with the likeliest name meant.
    pub(crate) fn unknown(&self, noun: &str, name: &str) -> String {
        let typed = folded(name);
        let likeness = |known: &'a String| (strsim::jaro(&typed, &folded(known)), known);
        let short = self.names.iter().take(100_000).filter(|known| known.len() + name.len() < 200);
        let best = short.map(likeness).reduce(|a, b| if b.0 > a.0 { b } else { a });
        let meant = best.filter(|&(likeness, _)| likeness > 0.8 && name.parse::<u64>().is_err());
        let hint = meant.map(|(_, known)| format!("; did you mean {}?", quoted(known)));
        format!("there is no {noun} {}{}", quoted(name), hint.unwrap_or_default())
    }
}

/// Numbers texts from 0, in the order in which they first occur.
#[derive(Default)]
pub(crate) struct Numbering<'a> {
    numbers: HashMap<Cow<'a, str>, usize>,
    texts: Vec<Cow<'a, str>>,
}

impl<'a> Numbering<'a> {
    pub(crate) fn number(&mut self, text: impl Into<Cow<'a, str>>) -> usize {
        *self.numbers.entry(text.into()).or_insert_with_key(|text| {
            self.texts.push(text.clone());
            self.texts.len() - 1
        })
    }

    pub(crate) fn has(&self, text: &str) -> bool {
        self.numbers.contains_key(text)
    }

    /// A warning if two of these `things` differ only in case, spacing, a final full stop or
    /// zeros in front.
    pub(crate) fn lookalikes(&self, things: &str) -> Option<String> {
        let mut seen = HashMap::new();
        let mut words = self.texts.iter().filter(|text| text.contains(char::is_alphabetic));
        let spelt = words.find_map(|text| {
            Some((&**seen.insert(folded(text.trim_end_matches('.')), text)?, &**text))
        });
        let mut padded = self.texts.iter().filter(|text| text.starts_with('0'));
        let (a, b) = spelt.or_else(|| {
            let twin = padded.find(|text| self.has(text.trim_start_matches('0')))?;
            Some((twin.trim_start_matches('0'), twin))
        })?;
        Some(format!(
            "{} and {} are spelt differently, so they are two {things}",
            quoted(a),
            quoted(b)
        ))
    }

    pub(crate) fn into_names(self) -> Vec<String> {
        self.texts.into_iter().map(String::from).collect()
    }
}

/// Adds `#2`, `#3` and so on to names that repeat an earlier one, and returns their positions.
pub(crate) fn number_repeats(names: &mut [String]) -> Vec<usize> {
    let shared = shared_hashes(names);
    if shared.is_empty() {
        return Vec::new();
    }
    let may_repeat = |name: &str| shared.binary_search(&xxh3_64(name.as_bytes())).is_ok();
    // Each name's latest number, which is 0 until the name has occurred.
    let in_the_way = names.iter().filter(|name| name.contains('#') || may_repeat(name));
    let mut latest: HashMap<&str, u32> = in_the_way.map(|name| (name.as_str(), 0)).collect();
    let mut renamed = Vec::new();
    for (at, name) in names.iter().enumerate().filter(|(_, name)| may_repeat(name)) {
        let mut number = latest[name.as_str()] + 1;
        if number > 1 {
            while latest.contains_key(&*format!("{name}#{number}")) {
                number += 1;
            }
            renamed.push((at, number));
        }
        latest.insert(name, number);
    }
    for &(at, number) in &renamed {
        names[at] = format!("{}#{number}", names[at]);
    }
    renamed.into_iter().map(|(at, _)| at).collect()
}

/// The hashes that several of `names` have, ascending. Sorting needs less room than a map.
fn shared_hashes(names: &[String]) -> Vec<u64> {
    let mut hashes: Vec<u64> = names.iter().map(|name| xxh3_64(name.as_bytes())).collect();
    hashes.sort_unstable();
    hashes.chunk_by(u64::eq).filter_map(|same| same.get(1).copied()).collect()
}

/// What a link with no name of its own is called.
pub(crate) fn link_name(from: &str, to: &str) -> String {
    [from, "->", to].concat()
}

/// The items in `list`, ascending: names or numbers, with commas between.
///
/// A name wins over a number, and may itself hold commas. The error says what is not an item.
pub fn find_items(instance: &Instance, list: &str) -> Result<Vec<usize>, String> {
    if list.trim().is_empty() {
        return Ok(Vec::new());
    }
    let names = instance.names().unwrap_or_default();
    let directory = Directory::new(names);
    let most_parts = names.iter().map(|name| name.split(',').count()).max().unwrap_or(1);
    let parts: Vec<&str> = list.split(',').collect();
    let (mut items, mut rest) = (Vec::new(), &parts[..]);
    'list: while let Some(first) = rest.first().map(|part| part.trim()) {
        for length in (1..=most_parts.min(rest.len())).rev() {
            if let Some(item) = directory.find(rest[..length].join(",").trim())? {
                items.push(item);
                rest = &rest[length..];
                continue 'list;
            }
        }
        match first.parse() {
            Ok(item) if item < instance.items() => items.push(item),
            Ok(item) => {
                let count = instance.items();
                return Err(format!("there is no item {item}: there are {count}, numbered from 0"));
            }
            Err(_) if first.is_empty() => {}
            Err(_) => return Err(directory.unknown("item", first)),
        }
        rest = &rest[1..];
    }
    items.sort_unstable();
    items.dedup();
    Ok(items)
}
