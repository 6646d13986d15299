//! The text notation: rules as textbooks print them.
//!
//! `scan` cuts each source into tokens, `layout` finds where rules begin and `terminator` where
//! they end. Once every name is known, `spacing` decides whether words are to be split, and
//! `build` makes the alternatives.

mod build;
mod chars;
mod decode;
mod layout;
mod letters;
mod names;
mod problems;
mod quote;
mod scan;
mod spacing;
mod split;
mod terminator;
#[cfg(test)]
mod tests;
mod words;

use std::ops::Range;

pub use decode::decode;
pub use quote::{quote_symbol, spell_name};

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

/// Reads the text sources of one grammar, and gives one result for each.
pub fn parse(sources: &[&str], dialect: Dialect, declared: &Declared) -> Vec<Parsed> {
    let mut sheets = layout::lay_out(sources, dialect, declared);
    terminator::strip(&mut sheets, dialect);
    sheets.iter_mut().for_each(words::join);
    let names = names::Names::gather(&sheets, declared);
    let reader = spacing::Reader::new(&sheets, &names);
    sheets.into_iter().map(|sheet| build::rules(sheet, &reader)).collect()
}
