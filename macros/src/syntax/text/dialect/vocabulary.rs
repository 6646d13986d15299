//! Tells prose from symbols, by the words that the rules use.

use std::collections::HashSet;

use super::survey::Survey;
use crate::syntax::text::chars::{self, is_common_terminal, means_empty, plain_primes};
use crate::syntax::text::model::Settings;
use crate::syntax::text::token::{Cursor, Kind, Token};

pub struct Vocabulary {
    names: HashSet<String>,
    /// The bare words and marks on the lines that surely belong to rules.
    bare: HashSet<String>,
}

/// What some text is made of. Single letters, numbers and marks tell nothing, and do not count.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wording {
    /// Names, quoted literals, and words that the rules use.
    pub symbols: usize,
    /// Of those, the names.
    pub names: usize,
    /// Words that no rule has.
    pub others: usize,
}

impl Wording {
    pub fn is_symbols(self) -> bool {
        self.symbols > 0 && self.others <= self.names && !self.is_prose()
    }

    pub fn is_prose(self) -> bool {
        self.others >= 2 && self.others >= self.symbols
    }
}

impl Vocabulary {
    pub(super) fn new(surveys: &[Survey], settings: &Settings) -> Self {
        let mut names: HashSet<_> =
            settings.rules.iter().chain(&settings.tokens).cloned().collect();
        let mut bare = HashSet::new();
        for rule in surveys.iter().flat_map(|survey| &survey.rules) {
            names.insert(rule.name.clone());
            let mut is_sure = true;
            for token in &rule.body {
                if token.starts_line() {
                    is_sure = token.kind == Kind::Bar;
                }
                if is_sure && matches!(token.kind, Kind::Word | Kind::Mark) {
                    bare.insert(token.text.to_owned());
                }
            }
        }
        Self { names, bare }
    }

    pub fn is_name(&self, word: &str) -> bool {
        self.names.contains(word) || (!word.is_ascii() && self.names.contains(&plain_primes(word)))
    }

    /// Whether a rule has it as a bare word or mark.
    pub fn uses(&self, word: &str) -> bool {
        self.bare.contains(word)
    }

    pub fn wording_of(&self, text: &str) -> Wording {
        let mut cursor = Cursor::new(text);
        while cursor.advance() {
            let (kind, len) = cursor.peek();
            cursor.take(kind, len);
        }
        self.wording(&cursor.tokens)
    }

    pub fn wording(&self, tokens: &[Token]) -> Wording {
        let mut wording = Wording::default();
        for token in tokens {
            let word = token.text;
            match token.kind {
                Kind::Quoted(_) | Kind::Class(_) => wording.symbols += 1,
                Kind::Angle(_) => wording.names += 1,
                Kind::Word if self.is_name(word) || self.is_unspaced(word) => wording.names += 1,
                Kind::Word if self.uses(word) || means_empty(word) => wording.symbols += 1,
                Kind::Word if is_common_terminal(word) || word.starts_with(char::is_numeric) => {}
                // Chinese and Japanese have no spaces, so one run of letters is several words.
                Kind::Word if word.contains(|c| c >= '\u{2e80}') => wording.others += 2,
                Kind::Word if word.chars().count() > 1 => wording.others += 1,
                _ => {}
            }
        }
        wording.symbols += wording.names;
        wording
    }

    /// `aSb` or `TE'`: every capital is a rule, and they do not just start a word.
    fn is_unspaced(&self, word: &str) -> bool {
        let mut capitals = word.matches(char::is_uppercase);
        let has_inner = word.chars().skip(1).any(|c| c.is_uppercase() || chars::is_prime(c));
        has_inner && word.contains(char::is_uppercase) && capitals.all(|name| self.is_name(name))
    }
}
