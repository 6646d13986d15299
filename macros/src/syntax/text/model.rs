//! What the reader is given beside the texts, and what it gives back. Ranges are bytes of a text.

use std::ops::Range;

/// What brackets and other signs mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// They are literals.
    #[default]
    Bnf,
    /// Wirth's brackets, and postfix operators where the text shows that it uses them.
    Ebnf,
    /// ISO 14977.
    Iso,
    /// The notation of the XML specification.
    W3c,
}

impl Dialect {
    /// The attribute that selects any dialect but BNF.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Bnf | Self::Ebnf => "#![ebnf]",
            Self::Iso => "#![ebnf(iso)]",
            Self::W3c => "#![ebnf(w3c)]",
        }
    }
}

/// What the grammar says outside its texts.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub dialect: Dialect,
    /// The spellings of ε that `#![empty]` adds.
    pub empty: Vec<String>,
    pub start: Option<String>,
    /// The rules in the token notation.
    pub rules: Vec<String>,
    pub tokens: Vec<String>,
    /// The names that those rules mention.
    pub mentions: Vec<String>,
    /// The indices of the texts whose first rule is `pub`.
    pub public_texts: Vec<usize>,
}

/// What one string literal or included file holds.
#[derive(Debug, Default)]
pub struct Parsed {
    /// The dialect in which it was read.
    pub dialect: Dialect,
    pub rules: Vec<Rule>,
    /// The rules that were left out because `#![start]` does not reach them.
    pub unreached: Vec<Rule>,
    pub problems: Problems,
}

#[derive(Debug)]
pub struct Rule {
    /// Without angle brackets, and with every prime as `'`.
    pub name: String,
    pub name_range: Range<usize>,
    pub range: Range<usize>,
    /// Whether it is the rule that the attributes before the text apply to.
    pub is_first: bool,
    /// The names on its right side, also those in a part that could not be read.
    pub mentions: Vec<String>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub struct Alternative {
    pub symbols: Vec<Symbol>,
    pub range: Range<usize>,
}

#[derive(Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub range: Range<usize>,
}

#[derive(Debug)]
pub enum SymbolKind {
    /// A rule or a declared token. A name that is neither is reported by a later stage.
    Name(String),
    Literal(String),
    Group(Vec<Alternative>),
    Repeat(Vec<Alternative>, Count),
}

/// How often something stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub min: usize,
    pub max: Option<usize>,
}

impl Count {
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const ANY: Self = Self { min: 0, max: None };
    pub const SOME: Self = Self { min: 1, max: None };
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub message: String,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Problems {
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

impl Problems {
    pub fn error(&mut self, range: Range<usize>, message: impl Into<String>) {
        self.errors.push(Problem { message: message.into(), range });
    }

    pub fn warn(&mut self, range: Range<usize>, message: impl Into<String>) {
        self.warnings.push(Problem { message: message.into(), range });
    }

    /// Puts `cause` in the place of the problems that follow from it, and sorts what is left.
    pub fn explain(&mut self, cause: Self) {
        if !cause.errors.is_empty() {
            *self = cause;
        } else if !cause.warnings.is_empty() {
            self.warnings = cause.warnings;
        }
        self.errors.sort_by_key(|problem| problem.range.start);
        self.warnings.sort_by_key(|problem| problem.range.start);
        // Two steps may doubt the same words.
        self.warnings.dedup_by(|later, earlier| later.range.start < earlier.range.end);
    }
}
