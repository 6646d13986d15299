//! Writes made-up tokens into the text, so that they stay apart and look as a person's would.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::lines::Indent;
use super::literals::literal;
use super::spelling::is_word_character;
use crate::lexer::{Lexer, Tokens};
use crate::tables::Tables;

pub(super) struct Spacing<'input> {
    tables: &'static Tables,
    input: &'input str,
}

impl<'input> Spacing<'input> {
    pub(super) fn new(tables: &'static Tables, input: &'input str) -> Self {
        Self { tables, input }
    }

    /// The literals, with the spaces that they need between the text before and after the span.
    pub(super) fn in_place_of(&self, span: &Range<usize>, literals: &[&str]) -> String {
        let before = self.input[..span.start].chars().next_back();
        self.join(before, literals, self.input[span.end..].chars().next())
    }

    /// Where to put the literals in a gap, and their text, if they can have a line to themselves.
    pub(super) fn on_own_line(
        &self,
        gap: &Range<usize>,
        indent: Indent,
        literals: &[&str],
    ) -> Option<(usize, String)> {
        let trivia = &self.input[gap.clone()];
        let (first_line, _) = trivia.split_once('\n')?;
        let line_end = if first_line.ends_with('\r') { "\r\n" } else { "\n" };
        let line = format!("{}{}", indent.text(self.input), self.join(None, literals, None));
        if first_line.trim().is_empty() {
            return Some((gap.start, format!("{line_end}{line}")));
        }
        // A comment ends the line, and only the line of the next token is sure to be outside it.
        let before_next = trivia.trim_end_matches([' ', '\t']);
        before_next.ends_with('\n').then(|| (gap.start + before_next.len(), line + line_end))
    }

    /// The literal in capitals, if the text of the span is and the grammar allows it.
    pub(super) fn in_case_of(&self, span: &Range<usize>, kind: u16) -> String {
        let text = literal(self.tables, kind).unwrap_or("");
        let capitals = text.to_uppercase();
        let is_in_capitals = !self.input[span.clone()].contains(char::is_lowercase);
        if is_in_capitals && self.first_kind(&capitals) == Some(kind) {
            capitals
        } else {
            text.into()
        }
    }

    fn join(&self, mut before: Option<char>, literals: &[&str], after: Option<char>) -> String {
        let skips_spaces = self.first_kind(" ").is_none_or(|kind| kind == self.tables.end());
        let mut text = String::new();
        for literal in literals {
            if skips_spaces && needs_space(before, literal.chars().next()) {
                text.push(' ');
            }
            text += literal;
            before = literal.chars().next_back();
        }
        if skips_spaces && needs_space(before, after) {
            text.push(' ');
        }
        text
    }

    /// Nothing is known of a lexer that is the user's own.
    fn first_kind(&self, text: &str) -> Option<u16> {
        let tables = &self.tables.lexer;
        (tables.states() > 0).then(|| Lexer::new(tables, text).next().kind)
    }
}

fn needs_space(left: Option<char>, right: Option<char>) -> bool {
    let (Some(left), Some(right)) = (left, right) else { return false };
    let is_operator = |c: char| c.is_ascii_punctuation() && !"()[]{},;_".contains(c);
    let ends_operand = is_word_character(left) || ")]}\"'".contains(left);
    ends_operand && is_word_character(right) || is_operator(left) && is_operator(right)
}
