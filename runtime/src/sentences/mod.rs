//! Random sentences of a grammar.

mod derive;
mod random;
mod spell;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use random::Random;
use spell::Speller;

use crate::{Grammar, Rule, Terminal};

/// How many sentences in a row may fail, because a guard or the lexer would read them otherwise.
const ATTEMPTS: usize = 1000;

/// An iterator of random sentences, from [`Grammar::sentences`].
pub struct Sentences {
    grammar: Grammar,
    /// An index into the entries of the tables.
    entry: usize,
    max_terminals: usize,
    random: Random,
    speller: Speller,
}

/// A sentence of a grammar. It displays as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    terminals: Vec<Terminal>,
    text: String,
}

impl Grammar {
    /// Random sentences of the start rule, with at most `max_terminals` terminals each. With one
    /// version of this crate, the same seed gives the same sentences on every platform.
    ///
    /// The iterator goes on for ever, unless it finds no sentence that short. Each text parses, but
    /// for what only the parser knows: scanners, actions that fail, and the nesting limit.
    ///
    /// # Example
    ///
    /// ```
    /// ll1::grammar! {
    ///     token NAME = r"[a-z]+";
    ///     Value -> NAME | "nil" | "[" Value* % "," "]";
    /// }
    ///
    /// for sentence in GRAMMAR.sentences(7, 30).take(100) {
    ///     assert!(sentence.terminals().len() <= 30);
    ///     assert!(parse(sentence.text()).is_ok());
    /// }
    /// ```
    pub fn sentences(&self, seed: u64, max_terminals: usize) -> Sentences {
        Sentences {
            grammar: Grammar { tables: self.tables },
            entry: 0,
            max_terminals: max_terminals.min(i32::MAX as usize),
            random: Random(seed),
            speller: Speller::new(self.tables),
        }
    }
}

impl Sentences {
    /// Sentences of another entry point. `None` if the rule is neither the start nor `pub`.
    pub fn of(self, rule: Rule) -> Option<Self> {
        let tables = self.grammar.tables;
        let is_rule = |index: u32| self.grammar.written_rule(index as usize) == rule;
        let mut entries = tables.entries.iter();
        let entry = entries.position(|&id| tables.nonterminal(id).rule.is_some_and(is_rule))?;
        Some(Self { entry, ..self })
    }
}

impl Iterator for Sentences {
    type Item = Sentence;

    fn next(&mut self) -> Option<Sentence> {
        let tables = self.grammar.tables;
        let shortest = tables.nonterminal(tables.entries[self.entry]).min_length as usize;
        let room = self.max_terminals.checked_sub(shortest)?;
        for attempt in 0..ATTEMPTS {
            // A short sentence has fewer ways to fail, but some grammars have no short ones.
            let slack = self.random.below((room >> (attempt / 2 % 16)) + 1);
            let Some(kinds) = self.derive(slack) else { continue };
            // A scanner may refuse whatever we write, and its token may be in every sentence.
            let is_hopeless = attempt >= ATTEMPTS / 20 && self.speller.has_scanned;
            if is_hopeless || self.speller.reads_as(self.entry, &kinds) {
                let terminals = kinds.iter().filter_map(|&kind| self.grammar.terminal(kind.into()));
                let text = core::mem::take(&mut self.speller.text);
                return Some(Sentence { terminals: terminals.collect(), text });
            }
        }
        None
    }
}

impl Sentence {
    /// Its terminals, without the end of input.
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// A text that lexes as those terminals. For `extern` tokens, which have no pattern, it holds
    /// each literal's text and each token's name.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Display for Sentence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl Debug for Sentences {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Sentences { .. }")
    }
}
