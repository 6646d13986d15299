//! Reads a pattern, and words what is wrong with it.

use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

use super::alphabet::CharSet;
use crate::syntax::{Case, Literal};

pub const ANCHOR: &str = "a pattern cannot have anchors or word boundaries, such as `^`, `$` and `\\b`\n\
    help: a token starts where the last one ended, and takes the longest match; \
    to mean the character, write `\\^` or `\\$`";

const LOOK_AROUND: &str =
    "help: a scanner function can look at any text: `token NAME = r\"start\" => scan;`";

pub fn parse(pattern: &str) -> Result<Hir, String> {
    regex_syntax::parse(pattern).map_err(|error| {
        let (cause, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
            _ => return format!("this pattern is not valid: {error}"),
        };
        let line = pattern.lines().nth(span.start.line - 1).unwrap_or("");
        let width = if span.is_one_line() { span.end.column - span.start.column } else { 1 };
        let marks = " ".repeat(span.start.column - 1) + &"^".repeat(width.max(1));
        let mut message = format!("this pattern is not valid: {cause}\n    {line}\n    {marks}");
        if let regex_syntax::Error::Parse(error) = &error
            && let ErrorKind::UnsupportedLookAround | ErrorKind::UnsupportedBackreference =
                error.kind()
        {
            message = format!("{message}\n{LOOK_AROUND}");
        } else if let Some(help) = meant_literally(pattern) {
            message = format!("{message}\nhelp: {help}");
        }
        message
    })
}

/// Help for a faulty pattern such as `+` or `||`, whose author did not mean a regex.
pub fn meant_literally(pattern: &str) -> Option<String> {
    let is_operator = (1..=3).contains(&pattern.len())
        && pattern.chars().all(|c| c.is_ascii_punctuation() && !"\\\"".contains(c))
        && ![".*", ".+", ".?"].contains(&pattern);
    is_operator.then(|| {
        format!(
            "a pattern is a regex; to match this text, write `{pattern:?}` in a rule, with no \
             declaration, or escape it: `r\"{}\"`",
            regex_syntax::escape(pattern)
        )
    })
}

pub fn class_set(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => class.iter().map(|r| (r.start() as u32, r.end() as u32)).collect(),
        Class::Bytes(class) => class.iter().map(|r| (r.start() as u32, r.end() as u32)).collect(),
    }
}

/// What may stand for a character of a literal. Unicode's folding would let the Kelvin sign
/// spell a `k`, which no language with ASCII keywords wants.
pub fn spellings(c: char, literal: &Literal) -> CharSet {
    let one = |c: char| (c as u32, c as u32);
    match literal.case {
        Case::Ignore if !literal.text.is_ascii() => {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            class.case_fold_simple();
            class_set(&Class::Unicode(class))
        }
        Case::Ignore if c.is_ascii_alphabetic() => {
            vec![one(c.to_ascii_uppercase()), one(c.to_ascii_lowercase())]
        }
        _ => vec![one(c)],
    }
}
