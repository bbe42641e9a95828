//! Where the words of an LP file end, and which of them open a section.
//!
//! The format bars signs and keywords from names, but tools write users' names as they are.

use std::collections::HashSet;

use crate::lines::lines;

/// The characters that end a name, outside its brackets.
const OPERATORS: [char; 8] = ['+', '-', '<', '>', '=', ':', '*', '^'];

/// The most bytes between a name's brackets. The format allows a whole name 255.
const LONGEST_INDEX: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Section {
    Minimize,
    Maximize,
    Constraints,
    Bounds,
    Generals,
    Binaries,
    /// One that no 0-1 program has anything in.
    Foreign,
    End,
}

const HEADINGS: [(Section, &[&str]); 8] = [
    (Section::Minimize, &["minimize", "minimise", "minimum", "min"]),
    (Section::Maximize, &["maximize", "maximise", "maximum", "max"]),
    (
        Section::Constraints,
        &["subject to", "such that", "s.t.", "st.", "st", "lazy constraints", "user cuts"],
    ),
    (Section::Bounds, &["bounds", "bound"]),
    (Section::Generals, &["generals", "general", "gen", "integers", "integer"]),
    (Section::Binaries, &["binaries", "binary", "bin"]),
    (Section::Foreign, &["semi-continuous", "semis", "semi", "sos", "pwl", "general constraints"]),
    (Section::End, &["end"]),
];

/// A line without its comment.
pub(super) fn uncommented(line: &str) -> &str {
    line.split('\\').next().unwrap_or_default().trim()
}

/// The section that `line` seems to open, and the rest of the line.
pub(super) fn heading(line: &str, is_first: bool) -> Option<(Section, &str)> {
    let spellings =
        HEADINGS.iter().flat_map(|(section, all)| all.iter().map(|word| (*section, word)));
    let fitting = spellings.filter_map(|(section, word)| {
        let (start, rest) = line.split_at_checked(word.len())?;
        let stands_alone = rest.is_empty() || rest.starts_with(char::is_whitespace);
        // A variable or a row may be called like a section. Only an objective follows with a sign.
        let operators = if is_first { &OPERATORS[2..6] } else { &OPERATORS[..6] };
        let is_heading = stands_alone && !rest.trim_start().starts_with(operators);
        // Gurobi adds how lazy the rows are.
        let has_level = *word == "lazy constraints" && rest.trim().parse::<i8>().is_ok();
        let rest = if has_level { "" } else { rest };
        (is_heading && start.eq_ignore_ascii_case(word)).then_some((section, rest))
    });
    fitting.min_by_key(|(_, rest)| rest.len())
}

pub(super) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

/// The length of the name that `text` starts with. Its brackets may hold anything: `x[St-Louis]`.
pub(super) fn name_length(text: &str) -> usize {
    let (mut depth, mut plain_end) = (0_usize, None);
    for (at, character) in text.char_indices() {
        match character {
            // One that starts a word groups a sum, which the format does not allow.
            '[' | '(' | '{' if at > 0 => depth += 1,
            ']' | ')' | '}' if depth > 0 => {
                depth -= 1;
                plain_end = plain_end.filter(|_| depth > 0);
            }
            _ if !character.is_whitespace() && !OPERATORS.contains(&character) => {}
            _ if depth == 0 => return at,
            _ if at - *plain_end.get_or_insert(at) > LONGEST_INDEX => break,
            _ => {}
        }
    }
    // A bracket that never closes is a character like any other.
    plain_end.unwrap_or(text.len())
}

/// The names in the lists of integers that would not be read as one word, as `3rd` or `St-Louis`.
///
/// Only blanks part the names of such a list, so it settles how they are read in the rows before it.
pub(super) fn odd_names(text: &str) -> HashSet<&str> {
    let is_odd = |word: &&str| {
        let seems_a_number =
            word.starts_with(|c: char| c.is_ascii_digit() || c == '.') || is_infinity(word);
        (seems_a_number || name_length(word) < word.len()) && word.contains(char::is_alphabetic)
    };
    let (mut names, mut has_begun, mut is_list) = (HashSet::new(), false, false);
    for (_, line) in lines(text) {
        let line = uncommented(line);
        if let Some((section, _)) = heading(line, false) {
            is_list = matches!(section, Section::Generals | Section::Binaries);
            has_begun |= is_list;
        }
        // What seemed to end a list may have been a name in it. A bound or a row compares.
        if is_list || (has_begun && !line.contains(&OPERATORS[2..6])) {
            names.extend(line.split_whitespace().filter(is_odd));
        }
    }
    names
}
