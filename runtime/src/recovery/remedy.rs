//! Says what recovery did about an error.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{Reporter, list};
use crate::lexer::Lexeme;
use crate::{Error, ErrorKind};

#[derive(Default)]
pub(super) struct Remedy {
    unexpected: Few<Lexeme>,
    missing: Few<&'static str>,
    /// The offset of the first change.
    start: Option<usize>,
}

/// The first few of any number.
struct Few<T> {
    first: Vec<T>,
    more: usize,
}

impl Remedy {
    pub(super) fn skipped(&mut self, token: Lexeme) {
        self.unexpected.push(token);
        self.start.get_or_insert(token.start);
    }

    pub(super) fn missing(&mut self, name: &'static str, before: usize) {
        self.missing.push(name);
        self.start.get_or_insert(before);
    }

    /// What stands in for bad text would be a guess of no use to the reader.
    pub(super) fn add_to(&self, error: &mut Error, reporter: &mut Reporter) {
        let Some(start) = self.start.filter(|_| error.kind() == ErrorKind::Syntax) else { return };
        let parts = [
            self.unexpected.text("unexpected", |token| reporter.spelling(token)),
            self.missing.text("missing", String::from),
        ];
        let mut text = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if start != error.span().start {
            text += &format!(" at {}", reporter.line_and_column(start));
        }
        error.add_remedy(&text);
    }
}

impl<T> Default for Few<T> {
    fn default() -> Self {
        Self { first: Vec::new(), more: 0 }
    }
}

impl<T: Copy> Few<T> {
    const MAX_LISTED: usize = 4;

    fn push(&mut self, item: T) {
        if self.first.len() < Self::MAX_LISTED { self.first.push(item) } else { self.more += 1 }
    }

    fn text(&self, heading: &str, spell: impl Fn(T) -> String) -> Option<String> {
        let mut words: Vec<_> = self.first.iter().map(|&item| spell(item)).collect();
        words.extend((self.more > 0).then(|| format!("{} more", self.more)));
        list(&words, "and").map(|words| format!("{heading} {words}"))
    }
}
