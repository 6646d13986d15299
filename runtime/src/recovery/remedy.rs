//! Says what recovery did about an error.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::Reporter;
use crate::lexer::Lexeme;
use crate::tables::{Symbol, Tables};
use crate::{Error, ErrorKind};

#[derive(Default)]
pub(super) struct Remedy {
    unexpected: Words,
    missing: Words,
    /// The offset of the first change.
    start: Option<usize>,
}

/// The first few of any number.
#[derive(Default)]
struct Words {
    first: Vec<&'static str>,
    more: usize,
}

impl Remedy {
    pub(super) fn skipped(&mut self, tables: &Tables, token: Lexeme) {
        self.unexpected.push(tables.describe(Symbol::Terminal(token.kind)));
        self.start.get_or_insert(token.start);
    }

    pub(super) fn missing(&mut self, name: &'static str, before: usize) {
        self.missing.push(name);
        self.start.get_or_insert(before);
    }

    /// What stands in for bad text would be a guess of no use to the reader.
    pub(super) fn add_to(&self, error: &mut Error, reporter: &mut Reporter) {
        let Some(start) = self.start.filter(|_| error.kind() == ErrorKind::Syntax) else { return };
        let parts = [self.unexpected.text("unexpected"), self.missing.text("missing")];
        let mut text = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if start != error.span().start {
            text += &format!(" at {}", reporter.line_and_column(start));
        }
        error.add_remedy(&text);
    }
}

impl Words {
    const MAX_LISTED: usize = 5;

    fn push(&mut self, word: &'static str) {
        if self.first.len() < Self::MAX_LISTED { self.first.push(word) } else { self.more += 1 }
    }

    fn text(&self, heading: &str) -> Option<String> {
        let words = self.first.join(" ");
        (!words.is_empty()).then(|| match self.more {
            0 => format!("{heading} {words}"),
            more => format!("{heading} {words} and {more} more"),
        })
    }
}
