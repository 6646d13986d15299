//! The names that a bare word can refer to.

use std::collections::{BTreeSet, HashSet};

use crate::syntax::text::chars::plain_primes;
use crate::syntax::text::model::Settings;
use crate::syntax::text::rules::RawText;
use crate::syntax::text::token::{Kind, Token};

pub struct Names {
    known: HashSet<String>,
    /// Also those that are names only in angle brackets.
    defined: HashSet<String>,
    /// In bytes, so that a search inside a word tries only lengths that can match.
    lengths: BTreeSet<usize>,
}

impl Names {
    pub fn gather(texts: &[RawText], settings: &Settings) -> Self {
        let rules = || texts.iter().flat_map(|text| &text.rules);
        let is_angle = |token: &Token| matches!(token.kind, Kind::Angle(_));
        // Where brackets mark the nonterminals, `<while> ::= while <test>` starts with a keyword.
        let uses_angles = rules().flat_map(|rule| &rule.body).any(is_angle);
        let known: HashSet<String> = rules()
            .filter(|rule| !(uses_angles && is_angle(&rule.head)))
            .map(|rule| &rule.name)
            .chain(&settings.rules)
            .chain(&settings.tokens)
            .cloned()
            .collect();
        let lengths = known.iter().map(String::len).collect();
        let defined = rules().map(|rule| &rule.name).chain(&known).cloned().collect();
        Self { known, defined, lengths }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    /// The name that `word` spells, with any kind of prime.
    pub fn get(&self, word: &str) -> Option<&str> {
        let name = if word.is_ascii() {
            self.known.get(word)
        } else {
            self.known.get(&plain_primes(word))
        };
        name.map(String::as_str)
    }

    /// The names that `text` starts with. Its primes must be plain.
    pub fn prefixes<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        self.lengths
            .range(1..text.len() + 1)
            .filter_map(|&len| text.get(..len))
            .filter(|prefix| self.known.contains(*prefix))
    }
}
