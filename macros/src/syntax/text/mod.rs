//! The text notation: rules as textbooks print them.

use std::ops::Range;

/// Whether brackets are operators or literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Bnf,
    Ebnf,
}

/// Names that the token notation declares beside the text.
#[derive(Debug, Default)]
pub struct Declared {
    pub rules: Vec<String>,
    pub tokens: Vec<String>,
}

/// What one string literal or included file holds. Ranges are bytes of its text.
#[derive(Debug, Default)]
pub struct Parsed {
    pub rules: Vec<Rule>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

#[derive(Debug)]
pub struct Problem {
    pub message: String,
    pub range: Range<usize>,
}

#[derive(Debug)]
pub struct Rule {
    /// Without angle brackets, and with every prime as `'`.
    pub name: String,
    pub name_range: Range<usize>,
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
    /// A rule or a declared token. An `<angle name>` that is neither is reported by a later stage.
    Name(String),
    Literal(String),
    Group(Vec<Alternative>),
    Optional(Vec<Alternative>),
    Repeat(Vec<Alternative>),
}
