//! Why a file could not be read.

use std::fmt;

use rtst_core::{Halt, Invalid};

/// A file that cannot be used: which one, where in it, and why.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct BadFile {
    /// The file's name.
    pub file: String,
    /// The line, field or setting at fault. It is empty if the whole file is.
    pub place: String,
    /// What is wrong.
    pub cause: String,
}

impl BadFile {
    /// The fault `invalid` in `file`, with the item's name if there are `names`.
    pub fn of(file: &str, invalid: Invalid, names: Option<&[String]>) -> Self {
        Fault::of(invalid, names).in_file(file)
    }
}

impl fmt::Display for BadFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place.as_str() {
            "" => write!(f, "{}: {}", self.file, self.cause),
            place => write!(f, "{}: {place}: {}", self.file, self.cause),
        }
    }
}

/// Why no instance was read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is bad.
    #[error(transparent)]
    Bad(#[from] BadFile),
    /// The solver that checks a polytope was stopped, or failed.
    #[error(transparent)]
    Halted(Halt),
}

/// A fault as a parser sees it, without the file's name.
#[derive(Debug)]
pub(crate) struct Fault {
    place: String,
    cause: String,
}

impl Fault {
    pub(crate) fn at(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { place: place.into(), cause: cause.into() }
    }

    pub(crate) fn whole(cause: impl Into<String>) -> Self {
        Self::at("", cause)
    }

    pub(crate) fn on_line(line: usize, cause: impl Into<String>) -> Self {
        Self::at(format!("line {line}"), cause)
    }

    pub(crate) fn of(invalid: Invalid, names: Option<&[String]>) -> Self {
        Self::of_one("item", invalid, names)
    }

    pub(crate) fn of_variable(invalid: Invalid, names: Option<&[String]>) -> Self {
        Self::of_one("variable", invalid, names)
    }

    fn of_one(noun: &str, invalid: Invalid, names: Option<&[String]>) -> Self {
        let item = match invalid.item.map(|item| (item, names.and_then(|names| names.get(item)))) {
            Some((item, Some(name))) => format!(" ({noun} {item}, {})", quoted(name)),
            Some((item, None)) => format!(" ({noun} {item})"),
            None => String::new(),
        };
        Self::at(invalid.place + &item, invalid.cause)
    }

    pub(crate) fn in_file(self, file: &str) -> BadFile {
        BadFile { file: file.into(), place: self.place, cause: self.cause }
    }
}

/// Each of `warnings` with the name of its `file` in front.
pub(crate) fn in_file(file: &str, warnings: Vec<String>) -> Vec<String> {
    warnings.into_iter().map(|warning| format!("{file}: {warning}")).collect()
}

/// Text from a file as a message shows it: in quotes, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// `1 row`, or `2 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of `texts`, quoted, and how many more there are.
pub(crate) fn some_of<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> String {
    let mut texts = texts.into_iter();
    let shown: Vec<String> = texts.by_ref().take(8).map(|text| quoted(text.as_ref())).collect();
    match texts.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
