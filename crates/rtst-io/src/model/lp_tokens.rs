//! The words of an LP file.

use rtst_core::Sense;

use super::program::unsupported;
use crate::error::{Fault, quoted};
use crate::lines::{lines, number};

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Heading(Section),
    /// A name with a colon after it.
    Label,
    Name(&'a str),
    Number(f64),
    /// 1 or −1.
    Sign(f64),
    Comparison(Sense),
    EndOfFile,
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

/// The section that `line` opens, and the rest of the line.
fn heading(line: &str) -> Option<(Section, &str)> {
    let spellings =
        HEADINGS.iter().flat_map(|(section, all)| all.iter().map(|word| (*section, word)));
    let fitting = spellings.filter_map(|(section, word)| {
        let (start, rest) = line.split_at_checked(word.len())?;
        let stands_alone = rest.is_empty() || rest.starts_with(char::is_whitespace);
        // A variable or a row may be called like a section.
        let is_sense = matches!(section, Section::Minimize | Section::Maximize);
        let operators: &[char] =
            if is_sense { &[':', '<', '>', '='] } else { &[':', '<', '>', '=', '+', '-'] };
        let is_heading = stands_alone && !rest.trim_start().starts_with(operators);
        (is_heading && start.eq_ignore_ascii_case(word)).then_some((section, rest))
    });
    fitting.min_by_key(|(_, rest)| rest.len())
}

/// Reads tokens one at a time, with one in view.
pub(super) struct Tokens<'a> {
    lines: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    rest: &'a str,
    /// The token in view.
    pub(super) next: Token<'a>,
    /// Its text.
    pub(super) text: &'a str,
    /// Its line.
    pub(super) line: usize,
    /// The line of the token before it.
    pub(super) last_line: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, Fault> {
        let lines = Box::new(lines(text));
        let mut tokens =
            Self { lines, rest: "", next: Token::EndOfFile, text: "", line: 1, last_line: 1 };
        tokens.take()?;
        Ok(tokens)
    }

    /// Takes the token in view.
    pub(super) fn take(&mut self) -> Result<Token<'a>, Fault> {
        self.last_line = self.line;
        let following = self.scan()?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    /// Whether a comparison follows the token in view on its line.
    pub(super) fn is_compared(&self) -> bool {
        self.rest.trim_start().starts_with(['<', '>', '='])
    }

    /// The fault of finding the token in view where `wanted` should be.
    pub(super) fn expected(&self, wanted: &str) -> Fault {
        let (line, found) = match self.next {
            Token::Heading(_) => (self.last_line, "the section ends".into()),
            Token::EndOfFile => (self.last_line, "the file ends".into()),
            Token::Label => (self.last_line, "a new row starts".into()),
            Token::Name(name) => (self.line, format!("there is {}", quoted(name))),
            Token::Number(number) => (self.line, format!("there is {number}")),
            Token::Sign(_) => (self.line, "there is a sign".into()),
            Token::Comparison(_) => (self.line, "there is a comparison".into()),
        };
        Fault::on_line(line, format!("{found} where {wanted} should be"))
    }

    fn scan(&mut self) -> Result<Token<'a>, Fault> {
        self.rest = self.rest.trim_start();
        while self.rest.is_empty() {
            let Some((line, content)) = self.lines.next() else { return Ok(Token::EndOfFile) };
            (self.line, self.rest) = (line, content.split('\\').next().unwrap_or_default().trim());
            if let Some((section, rest)) = heading(self.rest) {
                self.rest = rest;
                return Ok(Token::Heading(section));
            }
        }
        let (token, length) = match self.rest.as_bytes() {
            [b'-', b'>', ..] => return Err(unsupported(self.line, "an indicator constraint")),
            [b'[' | b'^' | b'*', ..] => {
                return Err(unsupported(self.line, "a product of variables"));
            }
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Comparison(Sense::AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Comparison(Sense::AtLeast), 2),
            [b'=', b'=', ..] => (Token::Comparison(Sense::Equal), 2),
            [b'<', ..] => (Token::Comparison(Sense::AtMost), 1),
            [b'>', ..] => (Token::Comparison(Sense::AtLeast), 1),
            [b'=', ..] => (Token::Comparison(Sense::Equal), 1),
            [b'+', ..] => (Token::Sign(1.0), 1),
            [b'-', ..] => (Token::Sign(-1.0), 1),
            [b'0'..=b'9' | b'.', ..] => self.numeral()?,
            _ => self.word(),
        };
        (self.text, self.rest) = self.rest.split_at(length);
        Ok(token)
    }

    /// A number, which a name may follow without a blank, or the label of a numbered row.
    fn numeral(&self) -> Result<(Token<'a>, usize), Fault> {
        let bytes = self.rest.as_bytes();
        let digits = |from: usize| {
            from + bytes[from..].iter().take_while(|&&b| b.is_ascii_digit() || b == b'.').count()
        };
        let mantissa = digits(0);
        let length = match bytes[mantissa..] {
            [b':', ..] => return Ok((Token::Label, mantissa + 1)),
            [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
            _ => mantissa,
        };
        Ok((Token::Number(number(self.line, "value", &self.rest[..length])?), length))
    }

    fn word(&self) -> (Token<'a>, usize) {
        let is_end = |c: char| c.is_whitespace() || "+-<>=:*^".contains(c);
        let (word, rest) = self.rest.split_at(self.rest.find(is_end).unwrap_or(self.rest.len()));
        match rest.trim_start().strip_prefix(':') {
            Some(after) => (Token::Label, self.rest.len() - after.len()),
            None if ["inf", "infinity"].iter().any(|known| word.eq_ignore_ascii_case(known)) => {
                (Token::Number(f64::INFINITY), word.len())
            }
            None => (Token::Name(word), word.len()),
        }
    }
}
