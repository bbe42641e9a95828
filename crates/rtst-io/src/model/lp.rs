//! The LP format of CPLEX, as Gurobi, SCIP, HiGHS, GLPK and PuLP also write it.
//!
//! The format forbids a name that is a number, but HiGHS and SCIP write one where an MPS file had it.

use rtst_core::Sense;

use super::lp_tokens::{Token, Tokens};
use super::lp_words::Section;
use super::program::{Constraint, Program, unsupported};
use crate::error::Fault;

pub(crate) fn read_lp<'a>(text: &'a str, warnings: &mut Vec<String>) -> Result<Program<'a>, Fault> {
    let mut parser = Parser { tokens: Tokens::new(text)?, program: Program::default() };
    parser.objective()?;
    let mut binaries = Vec::new();
    loop {
        let section = match parser.tokens.next {
            Token::Heading(Section::End) => {
                if !parser.tokens.is_on_last_line() {
                    warnings.push(format!(
                        "what follows `End` on line {} is left out",
                        parser.tokens.line
                    ));
                }
                break;
            }
            Token::EndOfFile => {
                warnings.push("the file ends without `End`, so it may be cut short".into());
                break;
            }
            Token::Heading(section) => section,
            _ => return Err(parser.tokens.expected("a sign or a new section")),
        };
        parser.tokens.take()?;
        while parser.goes_on(section)? {
            match section {
                Section::Constraints => parser.constraint()?,
                Section::Bounds => parser.bound()?,
                Section::Generals => parser.integer().map(drop)?,
                Section::Binaries => binaries.push(parser.integer()?),
                _ => return Err(unsupported(parser.tokens.line, "this section")),
            }
        }
    }
    for item in binaries {
        let variable = &mut parser.program.variables[item];
        (variable.lower, variable.upper) = (variable.lower.max(0.0), variable.upper.min(1.0));
    }
    Ok(parser.program)
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    program: Program<'a>,
}

#[derive(Default)]
struct Sum {
    terms: Vec<(usize, f64)>,
    constant: f64,
}

/// Narrows `range` by the condition `sense value`.
fn limit(range: &mut (f64, f64), sense: Sense, value: f64) {
    match sense {
        Sense::AtMost => range.1 = value,
        Sense::AtLeast => range.0 = value,
        Sense::Equal => *range = (value, value),
    }
}

fn mirrored(sense: Sense) -> Sense {
    match sense {
        Sense::AtMost => Sense::AtLeast,
        Sense::AtLeast => Sense::AtMost,
        Sense::Equal => Sense::Equal,
    }
}

impl<'a> Parser<'a> {
    /// Whether `section` has more in it. A line may start with a variable that is called like a heading.
    fn goes_on(&mut self, section: Section) -> Result<bool, Fault> {
        let Token::Heading(_) = self.tokens.next else {
            return Ok(self.tokens.next != Token::EndOfFile);
        };
        let name = self.tokens.text;
        if !self.program.has_variable(name) {
            return Ok(false);
        }
        let item = self.program.variable(name, self.tokens.line)?;
        let is_variable = match section {
            Section::Bounds => self.tokens.rest().eq_ignore_ascii_case("free"),
            // A list has a name once, so after that the word is a heading.
            Section::Generals | Section::Binaries => {
                !self.program.variables[item].is_integer && !self.tokens.stands_out()
            }
            _ => false,
        };
        if is_variable {
            self.tokens.reread_as_name()?;
        }
        Ok(is_variable)
    }

    fn objective(&mut self) -> Result<(), Fault> {
        match self.tokens.next {
            Token::Heading(_) if self.tokens.rest().starts_with("multi-objectives") => {
                return Err(unsupported(self.tokens.line, "a list of objectives"));
            }
            Token::Heading(Section::Minimize) => {}
            Token::Heading(Section::Maximize) => self.program.maximized_on = Some(self.tokens.line),
            _ => {
                let cause = "an LP file starts with `Minimize`, in the format of CPLEX";
                return Err(Fault::on_line(self.tokens.line, cause));
            }
        }
        self.tokens.take()?;
        self.label()?;
        let sum = self.sum(false)?;
        sum.terms.iter().for_each(|&(item, cost)| self.program.variables[item].cost += cost);
        self.program.constant = sum.constant;
        Ok(())
    }

    /// Reads `sum ≤ number`, `number ≤ sum`, or `number ≤ sum ≤ number`.
    fn constraint(&mut self) -> Result<(), Fault> {
        let line = self.tokens.line;
        let mut range = (f64::NEG_INFINITY, f64::INFINITY);
        let name = self.label()?;
        let mut sum = self.sum(false)?;
        let sense = self.comparison()?;
        if sum.terms.is_empty() {
            limit(&mut range, mirrored(sense), sum.constant);
            sum = self.sum(true)?;
            if let Token::Comparison(_) = self.tokens.next {
                limit(&mut range, self.comparison()?, self.number()?);
            }
        } else {
            limit(&mut range, sense, self.number()?);
            let goes_on = matches!(self.tokens.next, Token::Sign(_) | Token::Name(_));
            if goes_on && self.tokens.line == self.tokens.last_line {
                return Err(self.tokens.expected("the end of the row"));
            }
        }
        let (lower, upper) = (range.0 - sum.constant, range.1 - sum.constant);
        self.program.constrain(Constraint { name, line, terms: sum.terms, lower, upper })
    }

    /// Reads `x free`, `x ≤ number`, `number ≤ x`, or `number ≤ x ≤ number`.
    fn bound(&mut self) -> Result<(), Fault> {
        let first = self.tokens.text;
        let mut before = match self.tokens.next {
            Token::Name(_) => None,
            _ => Some((self.number()?, mirrored(self.comparison()?))),
        };
        let is_last_number =
            !matches!(self.tokens.next, Token::Name(_)) && !self.tokens.is_compared();
        let item = match before {
            Some((_, sense)) if is_last_number && self.program.has_variable(first) => {
                before = Some((self.number()?, mirrored(sense)));
                self.program.variable(first, self.tokens.last_line)?
            }
            _ => self.variable()?,
        };
        let mut range = (self.program.variables[item].lower, self.program.variables[item].upper);
        if let Some((value, sense)) = before {
            limit(&mut range, sense, value);
        }
        match self.tokens.next {
            Token::Name(word) if word.eq_ignore_ascii_case("free") => {
                self.tokens.take()?;
                range = (f64::NEG_INFINITY, f64::INFINITY);
            }
            Token::Comparison(_) => limit(&mut range, self.comparison()?, self.number()?),
            _ if before.is_some() => {}
            _ => return Err(self.tokens.expected("a comparison")),
        }
        (self.program.variables[item].lower, self.program.variables[item].upper) = range;
        Ok(())
    }

    fn integer(&mut self) -> Result<usize, Fault> {
        let item = self.variable()?;
        self.program.variables[item].is_integer = true;
        Ok(item)
    }

    /// The name of the row that starts here, which is empty if it has none.
    fn label(&mut self) -> Result<&'a str, Fault> {
        let Token::Label(name) = self.tokens.next else { return Ok("") };
        self.tokens.take().map(|_| name)
    }

    /// Reads terms while signs join them. The `last` sum of a row ends with its line.
    fn sum(&mut self, last: bool) -> Result<Sum, Fault> {
        let mut sum = Sum::default();
        let mut is_first = true;
        loop {
            let is_new_line = self.tokens.line > self.tokens.last_line;
            match self.tokens.next {
                Token::Sign(_) if is_first || !(last && is_new_line && sum.terms.is_empty()) => {}
                Token::Name(_) | Token::Number(_) if is_first => {}
                _ => return Ok(sum),
            }
            is_first = false;
            self.program.count_terms(1, self.tokens.line)?;
            let mut coefficient = self.sign()?;
            if let Token::Number(number) = self.tokens.next {
                self.tokens.take()?;
                coefficient *= number;
                let is_beside = self.tokens.line == self.tokens.last_line;
                let has_variable = match self.tokens.next {
                    Token::Name(_) => is_beside || !last,
                    Token::Number(_) => is_beside,
                    _ => false,
                };
                if !has_variable {
                    sum.constant += coefficient;
                    continue;
                }
            }
            sum.terms.push((self.variable()?, coefficient));
        }
    }

    fn sign(&mut self) -> Result<f64, Fault> {
        let mut product = 1.0;
        while let Token::Sign(sign) = self.tokens.next {
            self.tokens.take()?;
            product *= sign;
        }
        Ok(product)
    }

    fn number(&mut self) -> Result<f64, Fault> {
        let sign = self.sign()?;
        let Token::Number(number) = self.tokens.next else {
            return Err(self.tokens.expected("a number"));
        };
        self.tokens.take().map(|_| sign * number)
    }

    fn comparison(&mut self) -> Result<Sense, Fault> {
        let Token::Comparison(sense) = self.tokens.next else {
            return Err(self.tokens.expected("a sign or a comparison"));
        };
        self.tokens.take().map(|_| sense)
    }

    fn variable(&mut self) -> Result<usize, Fault> {
        // A sum that is wrapped after a sign may leave any name at the start of a line.
        if matches!(self.tokens.next, Token::Heading(_))
            && !self.tokens.text.contains(' ')
            && !self.tokens.stands_out()
        {
            self.tokens.reread_as_name()?;
        }
        if !matches!(self.tokens.next, Token::Name(_) | Token::Number(_)) {
            return Err(self.tokens.expected("a variable"));
        }
        let name = self.tokens.text;
        self.tokens.take()?;
        self.program.variable(name, self.tokens.last_line)
    }
}
