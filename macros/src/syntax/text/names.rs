//! The names that a bare word can refer to.

use std::collections::{BTreeSet, HashSet};

use super::Declared;
use super::chars::plain_primes;
use super::layout::Sheet;
use super::scan::{Kind, Token};

pub struct Names {
    known: HashSet<String>,
    /// In bytes, so that a search inside a word tries only lengths that can match.
    lengths: BTreeSet<usize>,
}

impl Names {
    pub fn gather(sheets: &[Sheet], declared: &Declared) -> Self {
        let drafts = || sheets.iter().flat_map(|sheet| &sheet.drafts);
        let is_angle = |token: &Token| matches!(token.kind, Kind::Angle(_));
        // Where brackets mark the nonterminals, `<while> ::= while <test>` starts with a keyword.
        let uses_angles = drafts().flat_map(|draft| &draft.body).any(is_angle);
        let known: HashSet<String> = drafts()
            .filter(|draft| !(uses_angles && is_angle(&draft.head)))
            .map(|draft| &draft.name)
            .chain(&declared.rules)
            .chain(&declared.tokens)
            .cloned()
            .collect();
        let lengths = known.iter().map(String::len).collect();
        Self { known, lengths }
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
