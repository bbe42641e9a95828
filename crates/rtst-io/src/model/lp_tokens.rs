//! The tokens of an LP file.

use std::collections::HashSet;
use std::iter::Peekable;

use rtst_core::Sense;

use super::lp_words::{Section, heading, is_infinity, name_length, odd_names, uncommented};
use super::program::unsupported;
use crate::error::{Fault, quoted};
use crate::lines::{lines, number};

/// The format allows a name this many characters.
const LONGEST_NAME: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Heading(Section),
    /// A name with a colon after it.
    Label(&'a str),
    Name(&'a str),
    Number(f64),
    /// 1 or −1.
    Sign(f64),
    Comparison(Sense),
    EndOfFile,
}

/// Reads tokens one at a time, with one in view.
pub(super) struct Tokens<'a> {
    lines: Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    odd_names: HashSet<&'a str>,
    /// The line in view, and what is left of it.
    content: &'a str,
    rest: &'a str,
    /// The token in view.
    pub(super) next: Token<'a>,
    /// Its text.
    pub(super) text: &'a str,
    /// Its line.
    pub(super) line: usize,
    /// The line of the token before it.
    pub(super) last_line: usize,
    /// Whether the line before the one in view was indented.
    was_indented: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, Fault> {
        let lines: Box<dyn Iterator<Item = _>> =
            Box::new(lines(text).filter(|(_, line)| !uncommented(line).is_empty()));
        let mut tokens = Self {
            lines: lines.peekable(),
            odd_names: odd_names(text),
            content: "",
            rest: "",
            next: Token::EndOfFile,
            text: "",
            line: 1,
            last_line: 1,
            was_indented: false,
        };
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

    /// What follows the token in view on its line.
    pub(super) fn rest(&self) -> &'a str {
        self.rest.trim_start()
    }

    /// Whether its place alone shows the heading in view to be one: it ends the file, or stands to
    /// the left of the line before.
    pub(super) fn stands_out(&mut self) -> bool {
        (self.was_indented && !self.content.starts_with(char::is_whitespace))
            || self.is_on_last_line()
    }

    pub(super) fn is_on_last_line(&mut self) -> bool {
        self.lines.peek().is_none()
    }

    /// Takes the heading in view for a name after all.
    pub(super) fn reread_as_name(&mut self) -> Result<(), Fault> {
        self.rest = uncommented(self.content);
        self.next = self.scan()?;
        Ok(())
    }

    /// The fault of finding the token in view where `wanted` should be.
    pub(super) fn expected(&self, wanted: &str) -> Fault {
        let (line, found) = match self.next {
            Token::Heading(_) => (self.last_line, "the section ends".into()),
            Token::EndOfFile => (self.last_line, "the file ends".into()),
            Token::Label(_) => (self.last_line, "a new row starts".into()),
            Token::Name(name) => (self.line, format!("there is {}", quoted(name))),
            Token::Number(number) => (self.line, format!("there is {number}")),
            Token::Sign(_) => (self.line, "there is a sign".into()),
            Token::Comparison(_) => (self.line, "there is a comparison".into()),
        };
        Fault::on_line(line, format!("{found} where {wanted} should be"))
    }

    fn scan(&mut self) -> Result<Token<'a>, Fault> {
        self.rest = self.rest.trim_start();
        let starts_line = self.rest.is_empty();
        if starts_line {
            let Some((line, content)) = self.lines.next() else { return Ok(Token::EndOfFile) };
            let is_first = self.content.is_empty();
            self.was_indented = self.content.starts_with(char::is_whitespace);
            (self.line, self.content, self.rest) = (line, content, uncommented(content));
            if let Some((section, rest)) = heading(self.rest, is_first) {
                (self.text, self.rest) = self.rest.split_at(self.rest.len() - rest.len());
                return Ok(Token::Heading(section));
            }
        }
        let (token, length) = self.unbroken(starts_line).map_or_else(|| self.plain(), Ok)?;
        (self.text, self.rest) = self.rest.split_at(length);
        Ok(token)
    }

    /// A row's label or a declared name that reaches to the next blank, whatever it holds.
    fn unbroken(&self, starts_line: bool) -> Option<(Token<'a>, usize)> {
        if !starts_line && self.odd_names.is_empty() {
            return None;
        }
        let length = self
            .rest
            .bytes()
            .take(LONGEST_NAME)
            .take_while(|byte| !byte.is_ascii_whitespace())
            .count();
        let word = self.rest.get(..length)?;
        match word.strip_suffix(':') {
            Some(label) => starts_line.then_some((Token::Label(label), length)),
            None => (self.odd_names.contains(word) && name_length(self.rest) <= length)
                .then_some((Token::Name(word), length)),
        }
    }

    fn plain(&self) -> Result<(Token<'a>, usize), Fault> {
        Ok(match self.rest.as_bytes() {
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
        })
    }

    /// A number, which a name may follow without a blank, or the label of a numbered row.
    fn numeral(&self) -> Result<(Token<'a>, usize), Fault> {
        let bytes = self.rest.as_bytes();
        let digits = |from: usize| {
            from + bytes[from..].iter().take_while(|&&b| b.is_ascii_digit() || b == b'.').count()
        };
        let mantissa = digits(0);
        let length = match bytes[mantissa..] {
            [b':', ..] => return Ok((Token::Label(&self.rest[..mantissa]), mantissa + 1)),
            [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
            _ => mantissa,
        };
        Ok((Token::Number(number(self.line, "value", &self.rest[..length])?), length))
    }

    fn word(&self) -> (Token<'a>, usize) {
        let (word, rest) = self.rest.split_at(name_length(self.rest));
        match rest.trim_start().strip_prefix(':') {
            Some(after) => (Token::Label(word), self.rest.len() - after.len()),
            None if is_infinity(word) => (Token::Number(f64::INFINITY), word.len()),
            None => (Token::Name(word), word.len()),
        }
    }
}
