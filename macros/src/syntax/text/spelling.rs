//! Writes rules in the dialect of a text, so that a suggested one can be pasted there.

use super::chars::{ARROWS, may_mean_empty, means_empty, sign_len};
use super::dialect::OWN_ARROWS;
use super::model::Dialect;
use super::quote::quote_symbol;

pub struct Spelling {
    dialect: Dialect,
    pub arrow: &'static str,
}

impl Spelling {
    /// `after_name` is the text after the name of one of its rules.
    pub fn new(dialect: Dialect, after_name: &str) -> Self {
        let is_next = |arrow: &&str| sign_len(after_name.trim_start(), arrow).is_some();
        let is_usual = ARROWS.iter().any(is_next) || is_next(&"=") && !is_next(&"==>");
        let own = OWN_ARROWS.into_iter().find(is_next).filter(|_| !is_usual);
        let usual = match dialect {
            Dialect::Bnf | Dialect::Ebnf => "->",
            Dialect::Iso => "=",
            Dialect::W3c => "::=",
        };
        Self { dialect, arrow: own.unwrap_or(usual) }
    }

    /// What stands between the symbols of an alternative.
    pub fn separator(&self) -> &'static str {
        if self.dialect == Dialect::Iso { ", " } else { " " }
    }

    pub fn option(&self, inner: &str) -> String {
        if self.is_postfix() { format!("( {inner} )?") } else { format!("[ {inner} ]") }
    }

    pub fn repetition(&self, inner: &str) -> String {
        if self.is_postfix() { format!("( {inner} )*") } else { format!("{{ {inner} }}") }
    }

    /// Beside colons, braces would be an action.
    fn is_postfix(&self) -> bool {
        self.dialect == Dialect::W3c || self.arrow == ":"
    }

    /// As it was `written`, unless a new place could give that another meaning.
    pub fn literal(&self, literal: &str, written: Option<&str>) -> String {
        let is_unsafe = [";", ".", "'", "\"", "=", "...", "//", "--", self.arrow]
            .contains(&literal)
            || ARROWS.contains(&literal)
            || means_empty(literal)
            || may_mean_empty(literal);
        // It may also have been written as part of a class or a range.
        let is_same = |written: &&str| {
            let mut inner = written.chars();
            let is_quoted = inner.next().is_some() && inner.next_back().is_some();
            (is_quoted && inner.as_str() == literal) || (*written == literal && !is_unsafe)
        };
        if let Some(written) = written.filter(is_same) {
            return written.to_owned();
        }
        if literal.chars().all(|c| c.is_ascii_graphic() && !"'\"\\".contains(c)) {
            return format!("'{literal}'");
        }
        match (self.dialect, literal.chars().next()) {
            (Dialect::Bnf | Dialect::Ebnf, _) => quote_symbol(literal),
            (Dialect::W3c, Some(c)) if c.len_utf8() == literal.len() => {
                format!("#x{:X}", u32::from(c))
            }
            _ if literal.contains('\'') => format!("\"{literal}\""),
            _ => format!("'{literal}'"),
        }
    }
}
