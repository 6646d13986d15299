//! Compiles the literals and patterns to one deterministic automaton.

mod alphabet;
mod checks;
mod dfa;
mod fragments;
mod keywords;
mod nfa;
mod plan;
mod regex;
#[cfg(test)]
mod tests;

pub use alphabet::Alphabet;
pub use dfa::{Dfa, StateId};
use nfa::Nfa;
pub use plan::{Plan, Route};

use crate::base::{IdVec, id};
use crate::grammar::{Grammar, TerminalId, TerminalKind};
use crate::syntax::{Case, Code, Literal, Loc, Report};

id! {
    /// Of two matches of one length, that of the lower id wins.
    MatcherId
}

/// What is skipped unless the grammar says otherwise: the set of `char::is_ascii_whitespace`.
const WHITESPACE: [char; 5] = [' ', '\t', '\r', '\n', '\x0c'];

/// A literal, a token's pattern, or trivia.
pub struct Matcher {
    text: Text,
    /// Trivia has none.
    pub terminal: Option<TerminalId>,
    pub scanner: Option<Code>,
    /// The default whitespace has none.
    loc: Option<Loc>,
}

enum Text {
    Literal(Literal),
    Regex(String),
}

/// It has no states if the tokens are `extern`, or if a pattern is in error.
#[derive(Default)]
pub struct Lexer {
    pub matchers: IdVec<MatcherId, Matcher>,
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    nfa: Nfa,
}

impl Lexer {
    pub fn new(grammar: &Grammar, report: &mut Report) -> Self {
        if grammar.options.lexer.is_some() {
            return Self::default();
        }
        let Some(patterns) = fragments::expand(grammar, report) else { return Self::default() };
        let matchers = matchers(grammar, patterns);
        let Some(nfa) = Nfa::new(&matchers, report) else { return Self::default() };
        let alphabet = Alphabet::new(&nfa.sets);
        match Dfa::new(&nfa, &alphabet, &Vec::from_iter(matchers.ids())) {
            Ok(dfa) => {
                let lexer = Self { matchers, alphabet, dfa, nfa };
                checks::check(&lexer, grammar, report);
                lexer
            }
            Err((culprit, limit)) => {
                checks::too_large(&matchers, culprit, limit, report);
                Self::default()
            }
        }
    }
}

/// `regexes` are those of the patterns, with their fragments written out.
fn matchers(grammar: &Grammar, regexes: Vec<String>) -> IdVec<MatcherId, Matcher> {
    let mut matchers = IdVec::default();
    for case in [Case::Exact, Case::Ignore] {
        for (id, terminal) in grammar.terminals.entries() {
            if let TerminalKind::Literal(literal) = &terminal.kind
                && literal.case == case
            {
                let text = Text::Literal(literal.clone());
                matchers.push(Matcher {
                    text,
                    terminal: Some(id),
                    scanner: None,
                    loc: terminal.loc,
                });
            }
        }
    }
    for (pattern, regex) in grammar.patterns.iter().zip(regexes) {
        matchers.push(Matcher {
            text: Text::Regex(regex),
            terminal: pattern.terminal,
            scanner: pattern.scanner.clone(),
            loc: Some(pattern.loc),
        });
    }
    if grammar.options.skip_none.is_none() && grammar.patterns.iter().all(|p| p.terminal.is_some())
    {
        let text = Text::Regex(format!("[{}]+", String::from_iter(WHITESPACE)));
        matchers.push(Matcher { text, terminal: None, scanner: None, loc: None });
    }
    matchers
}

impl Matcher {
    pub fn is_literal(&self) -> bool {
        self.literal().is_some()
    }

    pub fn literal(&self) -> Option<&Literal> {
        match &self.text {
            Text::Literal(literal) => Some(literal),
            Text::Regex(_) => None,
        }
    }
}
