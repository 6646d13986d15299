//! Cuts a source into small tokens. Those that touch are joined again once the rules are found.

use std::ops::Range;

use super::chars::{self, is_bar, is_letter, is_line_end, is_space};
use super::{Dialect, Problem, problems, quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// Punctuation.
    Mark,
    Arrow,
    Bar,
    Open,
    Close,
    Quoted(String),
    Angle(String),
}

/// What separates a token from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// A tab or several spaces, as between columns.
    Wide,
    Line {
        indent: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: Range<usize>,
    pub gap: Gap,
}

impl Token<'_> {
    pub fn starts_line(&self) -> bool {
        matches!(self.gap, Gap::Line { .. })
    }

    /// The rule name that this token could be.
    pub fn name(&self) -> Option<String> {
        match &self.kind {
            Kind::Angle(name) => Some(name.clone()),
            Kind::Word if !self.text.starts_with(char::is_numeric) => {
                Some(chars::plain_primes(self.text))
            }
            _ => None,
        }
    }
}

pub fn scan(source: &str, dialect: Dialect) -> (Vec<Token<'_>>, Vec<Problem>) {
    let mut tokens: Vec<Token> = Vec::new();
    let mut errors = Vec::new();
    let last_comment_end = source.rfind("*)").filter(|_| dialect == Dialect::Ebnf);
    let mut gap = Gap::Line { indent: 0 };
    let mut at = 0;
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        if is_space(c) {
            gap = widen(gap, c);
            at += c.len_utf8();
        } else if rest.starts_with("//") && admits_comment(&tokens, gap, dialect) {
            at += rest.find(is_line_end).unwrap_or(rest.len());
        } else if last_comment_end.is_some_and(|end| end > at) && opens_comment(rest) {
            at += rest.find("*)").map_or(rest.len(), |end| end + 2);
            gap = widen(gap, ' ');
        } else {
            let (kind, len) = token(rest, gap, dialect);
            let (text, range) = (&rest[..len], at..at + len);
            let is_unclosed = matches!(text, "\"" | "“") && !quote::ends_word(&rest[len..]);
            if is_unclosed && gap != Gap::None {
                errors.push(problems::unclosed_quote(range.clone()));
            }
            tokens.push(Token { kind, text, range, gap });
            gap = Gap::None;
            at += len;
        }
    }
    (tokens, errors)
}

fn widen(gap: Gap, space: char) -> Gap {
    match gap {
        _ if is_line_end(space) => Gap::Line { indent: 0 },
        _ if !space.is_whitespace() => gap,
        Gap::Line { indent } => Gap::Line { indent: indent + 1 },
        Gap::None if space != '\t' => Gap::Space,
        _ => Gap::Wide,
    }
}

/// `//` is an operator in some languages, so it is a comment only where a rule cannot go on.
fn admits_comment(before: &[Token], gap: Gap, dialect: Dialect) -> bool {
    let ends_rule = |last: &Token| {
        (last.text == ";" && last.gap == Gap::None)
            || (last.text == "." && dialect == Dialect::Ebnf)
    };
    matches!(gap, Gap::Line { .. }) || (gap != Gap::None && before.last().is_some_and(ends_rule))
}

/// `(* a comment *)`, but not the group `(* | /)`.
fn opens_comment(text: &str) -> bool {
    text.strip_prefix("(*").is_some_and(|rest| {
        rest.starts_with(is_space) && !rest.trim_start_matches(is_space).starts_with(is_bar)
    })
}

fn token(text: &str, gap: Gap, dialect: Dialect) -> (Kind, usize) {
    if text.starts_with(is_letter) {
        return (Kind::Word, chars::name_len(text));
    }
    if let Some(arrow) = chars::ARROWS.iter().find(|&arrow| text.starts_with(arrow)) {
        return (Kind::Arrow, arrow.len());
    }
    if let Some((literal, len)) = quote::read_quoted(text) {
        return (Kind::Quoted(literal), len);
    }
    if let Some((name, len)) = quote::read_angle(text) {
        return (Kind::Angle(name), len);
    }
    if let Some(len) = operator_len(text, gap) {
        return (Kind::Mark, len);
    }
    let c = text.chars().next().unwrap_or(' ');
    let kind = match (c, dialect) {
        _ if is_bar(c) => Kind::Bar,
        ('(' | '[' | '{', Dialect::Ebnf) => Kind::Open,
        (')' | ']' | '}', Dialect::Ebnf) => Kind::Close,
        ('=', Dialect::Ebnf) => Kind::Arrow,
        _ => Kind::Mark,
    };
    (kind, c.len_utf8())
}

/// Operators whose parts would otherwise be taken for a bar, an arrow, a quote or a terminator.
fn operator_len(text: &str, gap: Gap) -> Option<usize> {
    let stands_alone = |operator: &&str| {
        matches!(gap, Gap::Space | Gap::Wide)
            && text.strip_prefix(operator).is_some_and(|rest| rest.starts_with(is_space))
    };
    ["||", "==", "...", "\\\"", "\\'"]
        .into_iter()
        .find(|operator| text.starts_with(operator))
        .or_else(|| ["|=", "|>", "<|", "<|>"].into_iter().find(stands_alone))
        .map(str::len)
}
