//! The text notation: rules as books, lecture notes and standards print them.
//!
//! | Step | Gives | For `S → aS \| ε  # a list` |
//! |---|---|---|
//! | `decode` | the text of a file | |
//! | `dialect` | its style, from a rough first look | BNF, with bare terminals |
//! | `scan` | tokens, without comments | `S` `→` `aS` `\|` `ε` |
//! | `rules` | names, each with the tokens of its right side | `S`: `aS` `\|` `ε` |
//! | `build` | alternatives and symbols | `S -> "a" S \| ()` |
//! | `prune` | the rules that the grammar needs | |
//!
//! The modules below are in order, and each imports only earlier ones.
//!
//! Where a text has one sensible reading, it is taken. Where it has two, the signs are literals,
//! and a warning names the cause. Its fixes are worded alike, so that the tests can apply them:
//! "write `x`" replaces the marked text, "remove it" deletes it, and "add `#![x]`" is an attribute.

mod chars;

mod model;

mod quote;

mod token;

mod locate;

mod decode;

mod token_notation;

mod yacc;

mod dialect;

mod scan;

mod rules;

mod build;

mod prune;

mod spelling;

#[cfg(test)]
mod tests;

pub use decode::decode;
pub use locate::locate;
pub use model::{Alternative, Count, Dialect, Parsed, Settings, Symbol, SymbolKind};
pub use quote::{plain_rule_name, quote_symbol, spell_name};
pub use spelling::Spelling;
pub use token_notation::first_token_notation_line;

/// Reads the texts of one grammar, and gives one result for each.
pub fn parse(sources: &[&str], settings: &Settings) -> Vec<Parsed> {
    let (styles, vocabulary) = dialect::find(sources, settings);
    let mut scanned = Vec::new();
    for (source, style) in sources.iter().zip(&styles) {
        scanned.push(scan::scan(source, style, &vocabulary));
    }
    let texts = rules::find(&scanned, &vocabulary, settings);
    let mut parsed = build::build(texts, settings);
    prune::prune(&mut parsed, settings);
    for (parsed, style) in parsed.iter_mut().zip(styles) {
        parsed.problems.explain(style.mismatch);
    }
    parsed
}
