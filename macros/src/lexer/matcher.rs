//! The things that the lexer looks for, in the order that breaks ties.

use super::alphabet::Classes;
use crate::base::{IdVec, id};
use crate::grammar::{Grammar, TerminalId, TerminalKind};
use crate::syntax::{Case, Code, Lexing, Literal, Loc};

id! {
    /// Of two matches of one length, that of the lower id wins.
    MatcherId
}

pub type Matchers = IdVec<MatcherId, Matcher>;

/// What is skipped unless the grammar says otherwise: the set of `char::is_ascii_whitespace`.
pub const WHITESPACE: [char; 5] = [' ', '\t', '\r', '\n', '\x0c'];

/// A literal, a token's pattern, trivia, or the line end of `indent`.
pub struct Matcher {
    pub(super) text: Text,
    /// Trivia has none.
    pub terminal: Option<TerminalId>,
    pub lexing: Lexing,
    pub scanner: Option<Code>,
    /// The default whitespace and the line end have none.
    pub(super) loc: Option<Loc>,
    /// The characters that a match can start with. It is empty until there is an alphabet.
    pub(super) first: Classes,
}

pub enum Text {
    Literal(Literal),
    Regex(String),
}

/// `regexes` are those of the patterns, with their fragments written out.
pub fn matchers(grammar: &Grammar, regexes: Vec<String>) -> Matchers {
    let matcher = |text, terminal: Option<TerminalId>, loc| {
        let lexing = terminal.map_or(Lexing::Ordinary, |id| grammar.terminals[id].lexing);
        Matcher { text, terminal, lexing, scanner: None, loc, first: Classes::default() }
    };
    let mut matchers = Matchers::default();
    if let Some(layout) = &grammar.layout {
        matchers.push(matcher(Text::Regex(r"\r\n?|\n".to_owned()), Some(layout.newline), None));
    }
    for case in [Case::Exact, Case::Ignore] {
        for (id, terminal) in grammar.terminals.entries() {
            if let TerminalKind::Literal(literal) = &terminal.kind
                && literal.case == case
            {
                matchers.push(matcher(Text::Literal(literal.clone()), Some(id), terminal.loc));
            }
        }
    }
    for (pattern, regex) in grammar.patterns.iter().zip(regexes) {
        let plain = matcher(Text::Regex(regex), pattern.terminal, Some(pattern.loc));
        matchers.push(Matcher { scanner: pattern.scanner.clone(), ..plain });
    }
    if grammar.options.skip_none.is_none() && grammar.patterns.iter().all(|p| p.terminal.is_some())
    {
        let mut blanks = String::from_iter(WHITESPACE);
        blanks.retain(|c| grammar.layout.is_none() || !matches!(c, '\r' | '\n'));
        matchers.push(matcher(Text::Regex(format!("[{blanks}]+")), None, None));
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

    pub fn is_contextual(&self) -> bool {
        self.lexing == Lexing::Contextual
    }

    /// Whether it is trivia or a line end. Those come before a contextual terminal.
    pub(super) fn separates_tokens(&self) -> bool {
        self.terminal.is_none() || self.lexing == Lexing::Layout
    }
}
