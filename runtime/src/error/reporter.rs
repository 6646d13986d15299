//! Words the errors about tokens.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::borrow::Borrow;

use super::{Error, ErrorKind, Place};
use crate::Grammar;
use crate::lexer::{Fault, Lexeme, Overrun};
use crate::tables::Symbol;

/// The terminals that could continue the input.
#[derive(Default)]
pub(crate) struct Expected {
    pub(crate) terminals: Vec<u16>,
    /// What a message lists for them.
    pub(crate) words: Vec<String>,
}

/// Makes the errors of one input. It remembers its last place, so lines are counted once.
pub(crate) struct Reporter<'input> {
    grammar: &'static Grammar,
    input: &'input str,
    last: Place,
}

impl<'input> Reporter<'input> {
    pub(crate) fn new(grammar: &'static Grammar, input: &'input str) -> Self {
        Self { grammar, input, last: Place::START }
    }

    /// The error for a token, or bad text, that is not among the expected ones.
    pub(crate) fn error(
        &mut self,
        token: Lexeme,
        expected: &Expected,
        fault: &mut dyn FnMut() -> Fault,
    ) -> Error {
        let start = self.place(token.start);
        let found = self.grammar.terminal(token.kind as usize);
        let (kind, message) = if found.is_some() {
            (ErrorKind::Syntax, mismatch(expected, &self.found(token)))
        } else {
            (ErrorKind::Lexical, self.lexical(token, fault(), expected))
        };
        let mut error = Error::new(kind, self.input, start, token.end, message);
        let terminal = |&kind: &u16| self.grammar.terminal(kind as usize);
        error.0.expected = expected.terminals.iter().filter_map(terminal).collect();
        error.0.found = found;
        error
    }

    /// The error for a token that is only a piece of a longer one, which has failed. It is an error
    /// of syntax like any other, but its message tells the cause.
    pub(crate) fn overrun(
        &mut self,
        token: Lexeme,
        expected: &Expected,
        overrun: Overrun,
    ) -> Error {
        let mut error = self.error(token, expected, &mut || Fault::Stray);
        if self.is_pattern(overrun.long) {
            let mut name = String::from(self.noun_or_comment(overrun.long));
            if overrun.short.start != token.start {
                name += &format!(" at {}", self.last.moved_to(self.input, overrun.short.start));
            }
            error.0.message = self.unfinished(&name, overrun.at);
        }
        error
    }

    /// The token's text in quotes, or its name if it has nothing to show.
    pub(crate) fn spelling(&self, token: Lexeme) -> String {
        let text = self.text(token);
        match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inner) if quote(inner) == text => text.into(),
            _ if text.trim().is_empty() => self.noun(token.kind).into(),
            _ => quote(text),
        }
    }

    /// A labelled token is worded for people, who also want to see it: `name "x"`.
    fn found(&self, token: Lexeme) -> String {
        let (tables, symbol) = (self.grammar.tables, Symbol::Terminal(token.kind));
        if tables.label(symbol).is_none() || self.text(token).trim().is_empty() {
            return tables.describe(symbol).into();
        }
        format!("{} {}", self.noun(token.kind), self.spelling(token))
    }

    /// The terminal's label without an article, or else its name.
    fn noun(&self, kind: u16) -> &'static str {
        let words = self.grammar.tables.describe(Symbol::Terminal(kind));
        ["a ", "an ", "the "]
            .iter()
            .find_map(|article| words.strip_prefix(article))
            .unwrap_or(words)
    }

    fn text(&self, token: Lexeme) -> &'input str {
        self.input.get(token.start..token.end).unwrap_or("")
    }

    pub(crate) fn place(&mut self, offset: usize) -> Place {
        self.last = self.last.moved_to(self.input, offset);
        self.last
    }

    /// `None` is trivia.
    fn noun_or_comment(&self, kind: Option<u16>) -> &'static str {
        kind.map_or("comment", |kind| self.noun(kind))
    }

    /// An unfinished literal is not worth naming: that `nope` starts like `null` says nothing of
    /// what was meant.
    fn is_pattern(&self, kind: Option<u16>) -> bool {
        kind.is_none_or(|kind| self.grammar.tables.terminals[kind as usize].literal.is_none())
    }

    /// For a token that could not go on at this offset.
    fn unfinished(&self, name: &str, at: usize) -> String {
        match self.input[at..].chars().next() {
            None => format!("unterminated {name}: the input ends inside it"),
            Some('\n' | '\r') => format!("unterminated {name}: the line ends inside it"),
            Some(c) => {
                let place = self.last.moved_to(self.input, at);
                format!("invalid {name}: unexpected {} at {place}", character(c))
            }
        }
    }

    fn lexical(&self, bad: Lexeme, fault: Fault, expected: &Expected) -> String {
        let name = |kind| self.noun_or_comment(kind);
        match fault {
            Fault::Unfinished { kind, at } if self.is_pattern(kind) => {
                self.unfinished(name(kind), at)
            }
            Fault::Stray | Fault::Unfinished { .. } => {
                let mut chars = self.text(bad).chars();
                let found = match (chars.next(), chars.next()) {
                    (Some(c), None) => character(c),
                    _ => format!("the text {}", quote(self.text(bad))),
                };
                mismatch(expected, &found)
            }
            Fault::Scanner { kind, length: None } => {
                format!("unterminated or invalid {}", name(kind))
            }
            Fault::Scanner { kind, length: Some(length) } => {
                format!("the scanner of {} gave the impossible length {length}", name(kind))
            }
            Fault::Extern(message) => message,
        }
    }
}

fn mismatch(expected: &Expected, found: &str) -> String {
    match list(&expected.words, "or") {
        Some(words) => format!("expected {words}, found {found}"),
        None => format!("unexpected {found}"),
    }
}

/// `a, b or c`, unless there are no words.
pub(crate) fn list<T: Borrow<str>>(words: &[T], conjunction: &str) -> Option<String> {
    let (last, rest) = words.split_last()?;
    Some(match rest {
        [] => last.borrow().into(),
        _ => format!("{} {conjunction} {}", rest.join(", "), last.borrow()),
    })
}

/// Beyond ASCII it has its code point too, which tells look-alikes apart.
fn character(c: char) -> String {
    let text = quote(c.encode_utf8(&mut [0; 4]));
    if c.is_ascii() || text.contains("\\u") {
        format!("character {text}")
    } else {
        format!("character {text} (U+{:04X})", c as u32)
    }
}

/// The start of some text, quoted and escaped.
pub(crate) fn quote(text: &str) -> String {
    const MAX_CHARS: usize = 24;
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
