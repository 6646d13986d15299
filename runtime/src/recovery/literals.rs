//! What a literal is for, as far as its spelling tells. No grammar says which tokens are brackets.

use super::spelling::is_word;
use crate::tables::Tables;

pub(super) fn literal(tables: &Tables, kind: u16) -> Option<&'static str> {
    tables.terminals.get(kind as usize)?.literal
}

pub(super) fn is_keyword(text: &str) -> bool {
    is_word(text.trim_start_matches(['\\', '#', '@', '%', '.']))
}

pub(super) fn is_separator(text: &str) -> bool {
    matches!(text, "," | ";")
}

pub(super) fn is_opening_bracket(text: &str) -> bool {
    text.contains(['(', '[', '{']) || text == "<"
}

pub(super) fn is_closing_bracket(text: &str) -> bool {
    text.contains([')', ']', '}']) || text == ">"
}

/// Whether the closer has the mirror image of a bracket in the opener.
pub(super) fn are_a_pair(opener: &str, closer: &str) -> bool {
    let pairs = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
    pairs.iter().any(|&(left, right)| opener.contains(left) && closer.contains(right))
}

pub(super) fn starts_a_rule(tables: &Tables, kind: u16) -> bool {
    tables.rules.iter().any(|rule| tables.contains(rule.first, kind))
}
