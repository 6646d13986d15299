//! Finds out how each text is written, before it is read.
//!
//! Whether `#` starts a comment, or `:` is an arrow, depends on the rest of the text. So `survey`
//! first cuts it into rough rules, leaving out all that may be a comment. For
//!
//! ```text
//! list : item (',' item)* ;   # one or more
//! ```
//!
//! those show that the arrow is `:` and that terminals are quoted, and hence that the brackets
//! are EBNF. `mismatch` then says if a text looks like another dialect than the one in force.

mod survey;

mod vocabulary;

mod evidence;

mod mismatch;

pub use survey::OWN_ARROWS;
pub use vocabulary::Vocabulary;

use super::model::{Dialect, Problems, Settings};
use evidence::Commas;
use survey::Survey;

#[derive(Debug)]
pub struct Style {
    pub dialect: Dialect,
    /// Whether an attribute chose the dialect.
    pub is_declared: bool,
    /// The arrow of a text that has none of the usual ones, such as `:`.
    pub own_arrow: Option<&'static str>,
    /// Whether the author quotes terminals even where there is no need.
    pub quotes_terminals: bool,
    /// Whether all rules end in `;` or `.`.
    pub has_terminators: bool,
    /// The brackets of which both halves stand after a backslash somewhere.
    pub escaped_brackets: Vec<char>,
    /// The signs with which whole lines are made comments.
    pub comment_signs: Vec<&'static str>,
    /// At most one error or warning, which says that the text looks like another dialect.
    pub mismatch: Problems,
}

impl Style {
    pub fn has_colons(&self) -> bool {
        self.own_arrow == Some(":")
    }

    /// Whether it follows a standard in which every bare word is a name.
    pub fn is_standard(&self) -> bool {
        matches!(self.dialect, Dialect::Iso | Dialect::W3c)
    }

    /// Whether bare punctuation is never a terminal.
    pub fn is_strict(&self) -> bool {
        self.is_standard() || (self.has_colons() && self.quotes_terminals)
    }
}

pub fn find(sources: &[&str], settings: &Settings) -> (Vec<Style>, Vocabulary) {
    let surveys: Vec<_> = sources.iter().map(|source| Survey::new(source, settings)).collect();
    let vocabulary = Vocabulary::new(&surveys, settings);
    let styles = surveys.iter().map(|survey| style(survey, &vocabulary, settings)).collect();
    (styles, vocabulary)
}

fn style(survey: &Survey, vocabulary: &Vocabulary, settings: &Settings) -> Style {
    let mut dialect = settings.dialect;
    let mut quotes_terminals = evidence::quotes_terminals(survey, vocabulary, dialect);
    if survey.own_arrow == Some(":") && dialect == Dialect::Bnf {
        let has_postfix = evidence::postfix(survey, vocabulary, quotes_terminals).is_some();
        let has_brackets = survey.tokens().any(|token| token.is_any(&["(", "["]));
        if has_postfix || (quotes_terminals && has_brackets) {
            dialect = Dialect::Ebnf;
        }
        // ANTLR's rules may name all their tokens, and so have nothing to quote.
        quotes_terminals |= has_postfix && evidence::bare_marks(survey) == 0;
    }
    let mismatch = mismatch::find(survey, vocabulary, dialect, quotes_terminals);
    if dialect == Dialect::Ebnf
        && quotes_terminals
        && matches!(evidence::commas(survey, vocabulary), Commas::Join(_))
    {
        dialect = Dialect::Iso;
    }
    Style {
        dialect,
        is_declared: settings.dialect != Dialect::Bnf,
        own_arrow: survey.own_arrow,
        quotes_terminals,
        has_terminators: survey.has_terminators(dialect),
        escaped_brackets: evidence::escaped_brackets(survey),
        comment_signs: survey.comment_signs.clone(),
        mismatch,
    }
}
