//! Says what recovery did about an error: in words, and as an edit of the text.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::layout::Closer;
use super::lines::Indent;
use super::literals::{is_closing_bracket, is_separator, literal, starts_a_rule};
use super::spacing::Spacing;
use crate::error::{Repair, Reporter, list};
use crate::lexer::Lexeme;
use crate::machine::Window;
use crate::tables::Tables;
use crate::{Error, ErrorKind};

/// The tokens that were skipped at one place, and those that were made up there.
#[derive(Default)]
pub(super) struct Changes {
    unexpected: Few<Lexeme>,
    missing: Few<&'static str>,
    /// The kind of each missing token. It is `None` where there was a choice of text.
    literals: Vec<Option<u16>>,
    /// From the first skipped token to the last.
    skipped: Option<Range<usize>>,
    /// Whether one of those has no text, as an INDENT has none. No removal of text removes it.
    skips_layout: bool,
    /// The gap between tokens where the changes start.
    gap: Option<Range<usize>>,
    /// What the innermost construct owed there.
    closer: Option<Closer>,
    /// Whether the skipped text is a misspelling of the missing literal.
    pub(super) is_respelling: bool,
}

/// The first few of any number.
struct Few<T> {
    first: Vec<T>,
    more: usize,
}

impl Changes {
    /// Notes that the window's next token is skipped.
    pub(super) fn skip(&mut self, tables: &Tables, window: &mut Window) {
        let token = window.get(0);
        self.gap.get_or_insert(window.previous_end()..token.start);
        self.skipped.get_or_insert(token.start..token.end).end = token.end;
        self.skips_layout |= token.start == token.end;
        if token.kind != tables.bad() {
            self.unexpected.push(token);
        }
    }

    /// Notes that something is made up before the window's next token.
    pub(super) fn add(&mut self, name: &'static str, literal: Option<u16>, window: &mut Window) {
        self.gap.get_or_insert(window.previous_end()..window.get(0).start);
        self.missing.push(name);
        self.literals.push(literal);
    }

    pub(super) fn with_closer(self, closer: Option<Closer>) -> Self {
        Self { closer, ..self }
    }

    pub(super) fn add_to(
        mut self,
        error: &mut Error,
        tables: &'static Tables,
        input: &str,
        reporter: &mut Reporter,
    ) {
        let Some(gap) = self.gap.clone() else { return };
        // What stands in for bad text would be a guess of no use to the reader.
        if error.kind() != ErrorKind::Syntax && !self.is_respelling {
            return;
        }
        let first = self.literals.first().copied().flatten();
        self.closer = self.closer.filter(|closer| Some(closer.kind) == first);
        let (span, replacement) = self.edit_text(gap.clone(), tables, input);
        let opener = self.closer.and_then(|closer| closer.opener);

        let is_at_error = if self.skipped.is_some() { span.start } else { gap.end }
            == error.span().start
            && !input[span.start.min(gap.end)..gap.end].contains('\n');
        let place =
            if is_at_error { String::new() } else { format!(" at {}", reporter.place(span.start)) };
        let mut unexpected = self.unexpected.text(|token| reporter.spelling(token));
        let mut missing = self.missing.text(String::from);
        let mut note;
        if self.is_respelling {
            let word = reporter.spelling(Lexeme { kind: 0, start: span.start, end: span.end });
            let keyword = format!("{:?}", replacement.as_deref().unwrap_or("").trim());
            note = format!("did you mean {keyword}?");
            if span != error.span() {
                note = format!("unexpected {word}{place}, {note}");
            }
            unexpected = Some(word);
            missing = Some(keyword);
        } else {
            let parts = [("unexpected", &unexpected), ("missing", &missing)];
            let word = |(heading, list): (&str, &Option<String>)| {
                Some(format!("{heading} {}", list.as_ref()?))
            };
            note = parts.into_iter().filter_map(word).collect::<Vec<_>>().join(", ") + &place;
            // An opener on the line of the error is in plain sight.
            let is_out_of_sight = |opener: &Lexeme| {
                input.get(opener.start..error.span().start).is_some_and(|text| text.contains('\n'))
            };
            if let Some(opener) = opener.filter(is_out_of_sight) {
                let text = reporter.spelling(opener);
                note += &format!(", for the {text} at {}", reporter.place(opener.start));
            }
        }
        let advice = match (unexpected, missing) {
            (Some(old), Some(new)) => format!("replace {old} with {new}"),
            (Some(old), None) => format!("remove {old}"),
            (None, Some(new)) => format!("insert {new}"),
            (None, None) => return,
        };
        let opener = opener.map(|opener| opener.start..opener.end);
        error.add_repair(&note, Repair::new(span, replacement, opener, advice));
    }

    /// The bytes to replace, and the text to put there if every missing token has one.
    fn edit_text(
        &self,
        gap: Range<usize>,
        tables: &'static Tables,
        input: &str,
    ) -> (Range<usize>, Option<String>) {
        let spacing = Spacing::new(tables, input);
        let literals: Option<Vec<&str>> =
            self.literals.iter().map(|&kind| literal(tables, kind?)).collect();
        if let Some(mut span) = self.skipped.clone() {
            // What follows a line end that goes would become a part of the comment before it.
            let ends_comment =
                input[span.clone()].starts_with(['\r', '\n']) && !input[gap].trim().is_empty();
            if self.skips_layout || ends_comment {
                return (span, None);
            }
            // The space after a line's first word would add to its indentation.
            let before = input[..span.start].trim_end_matches([' ', '\t']);
            let starts_line = before.is_empty() || before.ends_with(['\r', '\n']);
            let has_indent = tables.lexer.modes.is_some_and(|modes| modes.layout.is_some());
            if has_indent && starts_line && self.literals.is_empty() {
                span.end = input.len() - input[span.end..].trim_start_matches([' ', '\t']).len();
            }
            let text = match (literals, &self.literals[..]) {
                (_, &[Some(kind)]) if self.is_respelling => {
                    Some(spacing.in_place_of(&span, &[&spacing.in_case_of(&span, kind)]))
                }
                (literals, _) => literals.map(|literals| spacing.in_place_of(&span, &literals)),
            };
            return (span, text);
        }
        let own_line: Option<Indent> = self.closer.and_then(|closer| closer.own_line);
        if let (Some(indent), Some(literals)) = (own_line, &literals)
            && let Some((offset, text)) = spacing.on_own_line(&gap, indent, literals)
        {
            return (offset..offset, Some(text));
        }
        // Only what starts something belongs with the token after it.
        let starts_something = |kind: u16| {
            let ends_something = |text| is_separator(text) || is_closing_bracket(text);
            starts_a_rule(tables, kind) && !literal(tables, kind).is_some_and(ends_something)
        };
        let is_opening = self.closer.is_none() && self.literals[0].is_some_and(starts_something);
        let offset = if is_opening || gap.start == 0 { gap.end } else { gap.start };
        let span = offset..offset;
        let text = literals.map(|literals| spacing.in_place_of(&span, &literals));
        (span, text)
    }
}

impl<T> Default for Few<T> {
    fn default() -> Self {
        Self { first: Vec::new(), more: 0 }
    }
}

impl<T: Copy> Few<T> {
    const MAX_LISTED: usize = 4;

    fn push(&mut self, item: T) {
        if self.first.len() < Self::MAX_LISTED { self.first.push(item) } else { self.more += 1 }
    }

    fn text(&self, spell: impl Fn(T) -> String) -> Option<String> {
        let mut words: Vec<_> = self.first.iter().map(|&item| spell(item)).collect();
        words.extend((self.more > 0).then(|| format!("{} more", self.more)));
        list(&words, "and")
    }
}
